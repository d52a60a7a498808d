/** With another prefix, another command may answer first: "!" and "hi" spell the trigger "!hi". */
import { answeringCommand, prefixesIn } from "../commands/match.ts";
import type { Catalog, Reachable } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";
import { alphabetical } from "../text/fold.ts";

export interface Reach {
  /** Checks one more command, once for all askers. Returns whether any is left. */
  step(): boolean;
  /** The commands that answer when they are typed so. */
  commands(): Command[];
}

export function reachOf(
  { index, enabled, commands, reachable, own, config }: Catalog,
  spelling: Spelling,
  guildId?: string,
): Reach {
  const prefixes = prefixesIn(index, guildId);
  const key = JSON.stringify([prefixes.list, spelling]);
  const scope = { guildId, botId: /\d+/.exec(spelling.mention)?.[0] };
  function progressIn(cache: Map<string, Reachable>): Reachable {
    if (!cache.has(key)) cache.set(key, { commands: [], checked: 0 });
    return cache.get(key)!;
  }
  const asWritten = prefixes === index.prefixes && !spelling.mention &&
    spelling.prefix === undefined;
  const lists = [{
    all: enabled,
    found: asWritten ? { commands, checked: enabled.length } : progressIn(reachable),
  }];
  if (own) lists.push({ all: own.commands, found: progressIn(own.reachable) });

  function step(): boolean {
    const list = lists.find(({ all, found }) => found.checked < all.length);
    if (!list) return false;
    const command = list.all[list.found.checked++];
    if (answeringCommand(index, command, spelling, scope) === command) {
      list.found.commands.push(command);
    }
    return true;
  }

  return {
    step,
    commands(): Command[] {
      while (step());
      if (!own) return lists[0].found.commands;
      const both = lists[0].found.commands.concat(lists[1].found.commands);
      return config.help.sort ? both.sort((a, b) => alphabetical(a.key, b.key)) : both;
    },
  };
}
