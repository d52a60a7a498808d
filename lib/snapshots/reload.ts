/**
 * Writes the log's summary of a config reload: any changes to who may run a command, and how many
 * commands were added, changed and removed.
 */
import { audienceChanges, isPlainRemoval } from "./audiences.ts";
import type { Bot } from "./commands.ts";
import { inEffect, readDescription, type SavedCommand } from "./description.ts";
import { isSame, revealed } from "./differences.ts";
import { pairCommands } from "./pairs.ts";
import { writtenSections } from "./sections.ts";

/** A command with its settings in effect, whether they are its own or come from elsewhere. */
const behaviourOf = (command: SavedCommand): unknown => ({
  ...command,
  usual: undefined,
  fields: inEffect(command),
});

export function describeReload(oldBot: Bot, newBot: Bot): string[] {
  const [before, after] = [oldBot, newBot].map((bot) => readDescription(writtenSections(bot)));
  const pairs = pairCommands(before, after);
  const changed = [...pairs].filter(([now, old]) => !isSame(behaviourOf(now), behaviourOf(old)));
  const counts = [
    `${after.commands.length - pairs.size} added`,
    `${changed.length} changed`,
    `${before.commands.length - pairs.size} removed`,
  ];
  return [
    ...audienceChanges(before, after, pairs).filter((change) => !isPlainRemoval(change))
      .map(({ name, now, was }) => revealed(`Changed who may run ${name}: ${now} (was: ${was})`)),
    `Reloaded the config. Commands: ${counts.join(", ")}.`,
  ];
}
