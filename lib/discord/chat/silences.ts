/** Tells the log why a message that called a command gets no answer. */
import type { DiscordMessage } from "discordeno";
import { interpret } from "../../../commands.ts";
import type { World } from "../../commands/world.ts";
import { LimitedLog } from "../../host/limited-log.ts";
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
    this.#log = new LimitedLog("unanswered calls", world.log, world.now);
  }

  /** Logs a line if the core was silent, or if the bot may not send what the core answered. */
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

  async explainWebhook(message: DiscordMessage, catalog: Catalog): Promise<void> {
    const said = { text: message.content ?? "", asker: this.#askerOf(message) };
    const meant = await interpret(catalog, said, this.world);
    if (!meant || !("command" in meant)) return;
    this.#write(message, meant.command, "webhook", () => FROM_WEBHOOK);
  }

  #askerOf(message: DiscordMessage): MessageAsker {
    return new MessageAsker(this.guilds, message.author.id, message);
  }

  /** The line has the command's trigger as the bot knows it, and never the text that was typed. */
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
