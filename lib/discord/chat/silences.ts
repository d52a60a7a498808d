/** Logs why a message that called a command got no answer, so that the bot's owner can find out. */
import type { DiscordMessage } from "discordeno";
import { interpret } from "../../../commands.ts";
import type { World } from "../../commands/world.ts";
import { LimitedLog } from "../../host/limited-log.ts";
import { log } from "../../host/log.ts";
import { describeSilence } from "../../host/reasons.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Command } from "../../model/command.ts";
import type { Outcome } from "../../model/outcome.ts";
import type { Access } from "../servers/access.ts";
import { MessageAsker } from "../servers/askers.ts";
import type { Guilds } from "../servers/guilds.ts";

const FROM_WEBHOOK = "a webhook sent it, as a bridge does. The bot answers only people.";

export class Silences {
  #log: LimitedLog;

  constructor(readonly world: World, readonly guilds: Guilds, readonly access: Access) {
    this.#log = new LimitedLog("unanswered calls", log, world.now);
  }

  /**
   * Logs the reason if the bot chose not to answer the command (because the user is banned, for
   * example), or if it has an answer but may not send messages in that channel.
   */
  explain(message: DiscordMessage, outcome: Outcome): void {
    if (!("command" in outcome)) return;
    const { command, replies } = outcome;
    if (outcome.type === "silent") {
      const why = (): string => describeSilence(outcome, this.#askerOf(message));
      return this.#write(message, command, outcome.reason, why);
    }
    // An answer that goes by direct message needs no permission in the channel.
    if (!replies.length || replies[0].delivery === "dm" || replies[0].delivery === "private") {
      return;
    }
    const obstacle = this.access.whyNotSend(message);
    if (obstacle) this.#write(message, command, obstacle, () => obstacle);
  }

  /** The bot never answers a webhook. This logs that reason if a webhook's message is a command. */
  async explainWebhook(message: DiscordMessage, catalog: Catalog): Promise<void> {
    const said = { text: message.content ?? "", asker: this.#askerOf(message) };
    const meant = await interpret(catalog, said, this.world);
    if (!meant || !("command" in meant)) return;
    this.#write(message, meant.command, "webhook", () => FROM_WEBHOOK);
  }

  #askerOf(message: DiscordMessage): MessageAsker {
    return new MessageAsker(this.guilds, message.author.id, message);
  }

  /**
   * Logs one line, which names the command by its configured trigger, never by what the user typed.
   * The same channel, cause and command are logged only once in 10 minutes.
   */
  #write(message: DiscordMessage, command: Command, cause: string, why: () => string): void {
    const trigger = command.trigger.trim();
    this.#log.writeOnce(
      `${message.channel_id} ${cause} ${trigger}`,
      () => `No answer to ${trigger} in ${this.#placeOf(message)}: ${why()}`,
    );
  }

  #placeOf({ channel_id: id, guild_id: guildId }: DiscordMessage): string {
    if (!guildId) return "a direct message";
    const guild = this.guilds.get(guildId);
    const name = (guild?.channels.get(id) ?? guild?.threads.get(id))?.name;
    return name ? `#${name} (${id})` : `channel ${id}`;
  }
}
