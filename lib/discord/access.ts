/** What the bot may do in a channel. Discord counts each refusal against the bot's address. */
import { log } from "../host/log.ts";
import { setBounded } from "../model/bounded.ts";
import { bits } from "../model/permissions.ts";
import { permissionsIn } from "./askers.ts";
import type { Guilds } from "./guilds.ts";

/** Sending at all, and the two things that a message can do without. */
export type Ability = "send" | "embed" | "reply";

export interface Access {
  may(ability: Ability): boolean;
  /** Remembers a refusal that the bot's permissions did not foretell. */
  refused(ability: Ability): void;
  /** Forgets a refusal to send. */
  reopened(): void;
}

const REMEMBERED_FOR = 10 * 60_000;
const MOST_REMEMBERED = 10_000;

function needsOf(ability: Ability, thread: boolean): string[] {
  if (ability === "send") {
    return ["VIEW_CHANNEL", thread ? "SEND_MESSAGES_IN_THREADS" : "SEND_MESSAGES"];
  }
  return [ability === "embed" ? "EMBED_LINKS" : "READ_MESSAGE_HISTORY"];
}

/** Returns a function that gives the access to one channel. */
export function createAccess(
  guilds: Guilds,
  botId: string,
): (channelId: string, guildId?: string) => Access {
  const refusals = new Map<string, { end: number; changes?: number }>();
  /** By channel, what the log last named as missing. */
  const logged = new Map<string, string>();

  return (channel_id, guild_id) => ({
    may(ability): boolean {
      const guild = guilds.get(guild_id ?? "");
      const held = permissionsIn(
        guilds,
        botId,
        { channel_id, guild_id, member: guild?.self },
        Date.now(),
      );
      const missing = needsOf(ability, guild?.threads.has(channel_id) ?? false)
        .filter((name) => held !== undefined && !(held & bits(name))).join(" and ");
      if (ability === "send" && missing !== (logged.get(channel_id) ?? "")) {
        if (missing) log(`Can't answer in channel ${channel_id}: give the bot ${missing} there.`);
        setBounded(logged, channel_id, missing, MOST_REMEMBERED);
      }
      const refusal = refusals.get(`${channel_id} ${ability}`);
      return !missing &&
        !(refusal && refusal.end > Date.now() && refusal.changes === guild?.changes);
    },
    refused(ability): void {
      const { changes } = guilds.get(guild_id ?? "") ?? {};
      const refusal = { end: Date.now() + REMEMBERED_FOR, changes };
      setBounded(refusals, `${channel_id} ${ability}`, refusal, MOST_REMEMBERED);
    },
    reopened: () => void refusals.delete(`${channel_id} send`),
  });
}
