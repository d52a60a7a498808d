/**
 * Decides whether the bot may send, embed or reply in a channel, from its permissions and from
 * Discord's recent refusals. Knowing this beforehand matters because Discord counts refused
 * requests, and bans an IP address that has too many.
 */
import { LRUCache } from "lru-cache";
import { bits } from "../../model/permissions.ts";
import { formatTime } from "../../text/date.ts";
import { type Origin, permissionsIn } from "./askers.ts";
import type { Guilds } from "./guilds.ts";

/** Sending a message at all, including an embed in it, and making it a Discord reply. */
type Ability = "send" | "embed" | "reply";

function needsOf(ability: Ability, thread: boolean): string[] {
  if (ability === "send") {
    return ["VIEW_CHANNEL", thread ? "SEND_MESSAGES_IN_THREADS" : "SEND_MESSAGES"];
  }
  return [ability === "embed" ? "EMBED_LINKS" : "READ_MESSAGE_HISTORY"];
}

export class Access {
  /**
   * What Discord has recently refused although the bot's permissions seemed to allow it, keyed by
   * channel and ability. The value is the server's `changes` count at the time. A refusal stops
   * applying when that count moves on, since the permissions may have been fixed.
   */
  #refusals = new LRUCache<string, number>({ max: 10_000, ttl: 10 * 60_000 });

  constructor(readonly guilds: Guilds, readonly botId: string) {}

  may(ability: Ability, place: Origin): boolean {
    return !this.#missing(ability, place).length && !this.#wasRefused(ability, place);
  }

  /**
   * Says, for the log, why the bot may not send in a channel and how to fix that. Returns undefined
   * if it may send.
   */
  whyNotSend(place: Origin): string | undefined {
    // A DM has no obstacle to report: when a user sends the bot a DM, the bot always tries to
    // answer, even if Discord refused an earlier DM to them.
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

  /** Forgets that Discord refused a message in this channel, so that the bot tries again. */
  reopened({ channel_id }: Origin): void {
    this.#refusals.delete(`${channel_id} send`);
  }

  /** The names of the needed permissions that the bot lacks. Empty if it can't work them out. */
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
