/**
 * Defines the `World`, through which answering reaches the clock, random numbers, the log and other
 * state of the running bot. Tests can pass their own.
 */
import type { Catalog } from "../model/catalog.ts";
import type { Context } from "../model/command.ts";
import type { Hooks } from "../model/hooks.ts";
import type { Message } from "../model/message.ts";
import { type Cooldowns, createCooldowns } from "./cooldowns.ts";
import type { Scope } from "./match.ts";

/** Everything that an answer depends on, other than the config and the message. */
export interface World {
  now(): number;
  random(): number;
  log(text: string): void;
  cooldowns: Cooldowns;
  botId?: string;
  /**
   * Set when Discord lets the bot read only those server messages that mention it. A mention then
   * works as a prefix, whatever the config says.
   */
  mentionsOnly?: boolean;
  /** Called when someone is refused only because their server is not trusted. */
  onUntrusted?(guildId: string): void;
  /** The discordeno bot, which is handed to commands and hooks that are written in code. */
  bot?: Context["bot"];
  hooks?: Hooks;
}

/** Creates a `World` that uses the real clock and `Math.random`. */
export function createWorld(log: World["log"], hooks?: Hooks): World {
  return { now: Date.now, random: Math.random, log, cooldowns: createCooldowns(), hooks };
}

/**
 * Collects what matching a message to a command needs: its server, and the IDs by which the bot can
 * be mentioned. `botId` is left out unless a mention of the bot works as a prefix.
 */
export function scopeOf({ config }: Catalog, { asker, botRoleId }: Message, world: World): Scope {
  const botId = config.mentionPrefix || world.mentionsOnly ? world.botId : undefined;
  return { guildId: asker.guildId, botId, botRoleId };
}
