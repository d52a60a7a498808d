/**
 * Works out which commands can really be called with a given prefix, so that help lists only those.
 * One command can shadow another under some prefixes only: with the prefix "!", the command "hi" is
 * typed "!hi", which may also be the full trigger of a different command.
 */
import { answeringCommand, prefixesIn } from "../commands/match.ts";
import { eachInSlices } from "../commands/waiting.ts";
import type { Index, Layer } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";

/**
 * Caches the results, since finding them takes a match for every command. There is one result for
 * each layer (the config's commands, or one server's), list of prefixes and spelling.
 */
const known = new WeakMap<Layer, Map<string, Promise<Command[]>>>();

/**
 * Returns the commands that answer in a server when they are typed with `spelling`, which is the
 * prefix or the mention of the bot that the user put before the command's name.
 */
export async function reachableCommands(
  index: Index,
  spelling: Spelling,
  guildId?: string,
): Promise<Command[]> {
  const key = JSON.stringify([prefixesIn(index, guildId).list, spelling]);
  const scope = { guildId, botId: /\d+/.exec(spelling.mention)?.[0] };
  async function check({ enabled }: Layer): Promise<Command[]> {
    const found: Command[] = [];
    await eachInSlices(enabled, (command) => {
      if (answeringCommand(index, command, spelling, scope) === command) found.push(command);
    });
    return found;
  }
  const lists = index.layers.map((layer) =>
    known.getOrInsert(layer, new Map()).getOrInsertComputed(key, () => check(layer))
  );
  return new Array<Command>().concat(...await Promise.all(lists));
}
