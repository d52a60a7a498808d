import type { Catalog } from "../model/catalog.ts";
import type { Context } from "../model/command.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Message } from "../model/message.ts";
import { type Cooldowns, createCooldowns } from "./cooldowns.ts";
import type { Scope } from "./match.ts";

/** All that an answer depends on besides the config and the message. */
export interface World {
  now(): number;
  random(): number;
  log(text: string): void;
  cooldowns: Cooldowns;
  botId?: string;
  /** Set when Discord shows the bot only the chat that mentions it. */
  mentionsOnly?: boolean;
  /** For commands in code. */
  bot?: Context["bot"];
  hooks?: Hooks;
}

/** The world with the real clock and real chance. */
export function createWorld(log: World["log"], hooks?: Hooks): World {
  return { now: Date.now, random: Math.random, log, cooldowns: createCooldowns(), hooks };
}

/** Where a message was said, for matching. */
export function scopeOf({ config }: Catalog, { asker, botRoleId }: Message, world: World): Scope {
  const botId = config.mentionPrefix || world.mentionsOnly ? world.botId : undefined;
  return { guildId: asker.guildId, botId, botRoleId };
}
