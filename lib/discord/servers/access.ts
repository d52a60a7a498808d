/** What the bot may do in a channel. Discord counts each refusal against the bot's address. */
import { LRUCache } from "lru-cache";
import { bits } from "../../model/permissions.ts";
import { formatTime } from "../../text/date.ts";
import { type Origin, permissionsIn } from "./askers.ts";
import type { Guilds } from "./guilds.ts";

/** Sending at all, and the two things that a message can do without. */
type Ability = "send" | "embed" | "reply";

function needsOf(ability: Ability, thread: boolean): string[] {
  if (ability === "send") {
    return ["VIEW_CHANNEL", thread ? "SEND_MESSAGES_IN_THREADS" : "SEND_MESSAGES"];
  }
  return [ability === "embed" ? "EMBED_LINKS" : "READ_MESSAGE_HISTORY"];
}

export class Access {
  /** Refusals that the bot's permissions did not foretell, with their server's count of changes. */
  #refusals = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  constructor(readonly guilds: Guilds, readonly botId: string) {}

  may(ability: Ability, place: Origin): boolean {
    return !this.#missing(ability, place).length && !this.#wasRefused(ability, place);
  }

  /** For the log: why the bot may not send there, and the remedy. Nothing, if it may. */
  whyNotSend(place: Origin): string | undefined {
    // A user who writes to the bot directly is tried again, whatever Discord refused before.
    if (!place.guild_id || this.may("send", place)) return;
    const until = this.guilds.get(place.guild_id)?.self?.communication_disabled_until ?? "";
    if (Date.parse(until) > Date.now()) {
      const time = formatTime(Date.parse(until));
      return `the bot is timed out in that server until ${time}. A moderator can end the time-out.`;
    }
    const missing = this.#missing("send", place).join(" and ");
    return missing
      ? `the bot may not send there. Give it the permission ${missing} in that channel.`
      : "Discord refused an earlier answer there. The bot tries again within 10 minutes.";
  }

  refused(ability: Ability, { channel_id, guild_id = "" }: Origin): void {
    this.#refusals.set(`${channel_id} ${ability}`, this.guilds.get(guild_id)?.changes ?? 0);
  }

  reopened({ channel_id }: Origin): void {
    this.#refusals.delete(`${channel_id} send`);
  }

  /** The names of the permissions that the bot lacks. None, if it knows too little to tell. */
  #missing(ability: Ability, { channel_id, guild_id }: Origin): string[] {
    const guild = this.guilds.get(guild_id ?? "");
    const origin = { channel_id, guild_id, member: guild?.self };
    const held = permissionsIn(this.guilds, this.botId, origin);
    return needsOf(ability, guild?.threads.has(channel_id) ?? false)
      .filter((name) => held !== undefined && !(held & bits(name)));
  }

  #wasRefused(ability: Ability, { channel_id, guild_id = "" }: Origin): boolean {
    const changes = this.guilds.get(guild_id)?.changes ?? 0;
    return this.#refusals.get(`${channel_id} ${ability}`) === changes;
  }
}
