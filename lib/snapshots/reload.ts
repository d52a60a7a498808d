/**
 * Writes the log's summary of a config reload: any changes to who may run a command, and how many
 * commands were added, changed and removed.
 */
import type { Catalog } from "../model/catalog.ts";
import type { Steps } from "../text/steps.ts";
import { audienceChanges, isPlainRemoval } from "./audiences.ts";
import type { Bot } from "./commands.ts";
import { type Description, inEffect, readDescription, type SavedCommand } from "./description.ts";
import { isSame, revealed } from "./differences.ts";
import { pairCommands } from "./pairs.ts";
import { writtenSections } from "./sections.ts";

/** A command with its settings in effect, whether they are its own or come from elsewhere. */
const behaviourOf = (command: SavedCommand): unknown => ({
  ...command,
  usual: undefined,
  fields: inEffect(command),
});

/** The new bot of one reload is the old bot of the next, and is described only once. */
const described = new WeakMap<Catalog, Description>();

function* descriptionOf(bot: Bot): Steps<Description> {
  if (described.has(bot.catalog)) return described.get(bot.catalog)!;
  yield;
  const sections = writtenSections(bot);
  yield;
  return described.getOrInsert(bot.catalog, readDescription(sections));
}

export function* describeReload(oldBot: Bot, newBot: Bot): Steps<string[]> {
  const [before, after] = [yield* descriptionOf(oldBot), yield* descriptionOf(newBot)];
  yield;
  const pairs = pairCommands(before, after);
  const changed = [...pairs].filter(([now, old]) => !isSame(behaviourOf(now), behaviourOf(old)));
  yield;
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
