/** What the bot may do in a channel. Discord counts each refusal against the bot's address. */
import { LRUCache } from "lru-cache";
import { log } from "../../host/log.ts";
import { bits } from "../../model/permissions.ts";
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
  /** By channel, what the log last named as missing. */
  #logged = new LRUCache<string, string>({ max: 10_000 });

  constructor(readonly guilds: Guilds, readonly botId: string) {}

  may(ability: Ability, { channel_id, guild_id }: Origin): boolean {
    const guild = this.guilds.get(guild_id ?? "");
    const held = permissionsIn(this.guilds, this.botId, {
      channel_id,
      guild_id,
      member: guild?.self,
    });
    const missing = needsOf(ability, guild?.threads.has(channel_id) ?? false)
      .filter((name) => held !== undefined && !(held & bits(name))).join(" and ");
    if (ability === "send" && missing !== (this.#logged.get(channel_id) ?? "")) {
      if (missing) log(`Can't answer in channel ${channel_id}: give the bot ${missing} there.`);
      this.#logged.set(channel_id, missing);
    }
    return !missing && this.#refusals.get(`${channel_id} ${ability}`) !== (guild?.changes ?? 0);
  }

  refused(ability: Ability, { channel_id, guild_id = "" }: Origin): void {
    this.#refusals.set(`${channel_id} ${ability}`, this.guilds.get(guild_id)?.changes ?? 0);
  }

  reopened({ channel_id }: Origin): void {
    this.#refusals.delete(`${channel_id} send`);
  }
}
