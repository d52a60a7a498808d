/** With another prefix, another command may answer first: "!" and "hi" spell the trigger "!hi". */
import { answeringCommand, prefixesIn } from "../commands/match.ts";
import { eachInSlices } from "../commands/waiting.ts";
import type { Index, Layer } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";

/** Worked out once for each layer and spelling. */
const known = new WeakMap<Layer, Map<string, Promise<Command[]>>>();

/** The commands that answer in a server when they are typed with this spelling. */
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
