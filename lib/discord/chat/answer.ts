/**
 * Answers chat messages: takes Discord's events about new, edited and deleted messages, works out
 * the replies, and queues them to be sent.
 */
import type { DiscordMessage, RestManager } from "discordeno";
import { handle } from "../../../commands.ts";
import { match } from "../../commands/match.ts";
import { scopeOf, type World } from "../../commands/world.ts";
import type { LiveConfig } from "../../host/reload.ts";
import type { Reply } from "../../model/message.ts";
import { Access } from "../servers/access.ts";
import { MessageAsker } from "../servers/askers.ts";
import { messageDirectory } from "../servers/directory.ts";
import type { Guilds } from "../servers/guilds.ts";
import type { Trust } from "../servers/trust.ts";
import { Following } from "./follow.ts";
import { Outbox } from "./outbox.ts";
import { isFromPerson, toMessage } from "./payload.ts";
import { type Sending, sendReplies } from "./send.ts";
import { Silences } from "./silences.ts";
import { Turns } from "./turns.ts";
import type { Question } from "./versions.ts";

export class Chat {
  turns = new Turns();
  outbox = new Outbox();
  silences: Silences;
  #access: Access;
  #following?: Following;

  constructor(
    readonly live: LiveConfig,
    readonly world: World & { botId: string; bot: { rest: RestManager } },
    readonly guilds: Guilds,
    readonly trust: Trust,
  ) {
    this.#access = new Access(guilds, world.botId);
    this.silences = new Silences(world, guilds, this.#access);
  }

  /** Handles an event from Discord's gateway whose type starts with "MESSAGE_". */
  on(type: string, message: DiscordMessage & { ids?: string[] }): Promise<void> | undefined {
    const { followEdits, followDeletes } = this.live.catalog.config;
    const following = followEdits || followDeletes ? this.#following ??= new Following(this) : null;
    if (type === "MESSAGE_CREATE" && isFromPerson(message)) {
      return following ? following.sent(message) : this.#answerOnce(message);
    }
    // Webhook messages are never answered, but a command in one is logged. The bot's own answers to
    // slash commands also arrive as webhook messages, so those are left out.
    if (type === "MESSAGE_CREATE" && message.webhook_id && message.author.id !== this.world.botId) {
      following?.sentByWebhook(message);
      return this.silences.explainWebhook(message, this.live.catalog);
    }
    if (type === "MESSAGE_UPDATE" && followEdits && isFromPerson(message)) {
      return following?.edited(message);
    }
    if (!type.startsWith("MESSAGE_DELETE")) return;
    for (const id of message.ids ?? [message.id]) {
      following?.deleted(id);
      if (followDeletes) following?.deleteAnswer(id, message.channel_id);
    }
  }

  /**
   * Calls `decide` to work out the answer to a message, and returns its result in the message's
   * turn: after the results for the channel's earlier messages, unless those take too long.
   */
  inTurn<T>(message: DiscordMessage, decide: (question: Question) => Promise<T>): Promise<T> {
    const { live: { catalog }, world, guilds } = this;
    const asker = new MessageAsker(guilds, message.author.id, message);
    asker.directory = messageDirectory(guilds, message);
    this.trust.vouchFor(asker);
    const said = toMessage(message, asker, guilds.get(message.guild_id ?? "")?.botRoleId);
    const called = catalog.hasCode &&
      match(catalog.index, said.text, scopeOf(catalog, said, world));
    return this.turns.take(
      message.channel_id,
      () => decide({ catalog, said, world }),
      Boolean(world.hooks) || called && called.command.response.type === "code",
    );
  }

  send(message: DiscordMessage, replies: Reply[], sending?: Sending): Promise<void> {
    const sender = { rest: this.world.bot.rest, access: this.#access, say: this.live.catalog.say };
    return sendReplies(sender, message, replies, sending);
  }

  /** Answers a message without remembering it, for a config that follows no edits or deletions. */
  async #answerOnce(message: DiscordMessage): Promise<void> {
    const outcome = await this.inTurn(
      message,
      ({ catalog, said, world }) => handle(catalog, said, world),
    );
    this.silences.explain(message, outcome);
    const { replies } = outcome;
    if (replies.length) this.outbox.add(message.channel_id, () => this.send(message, replies));
  }
}
