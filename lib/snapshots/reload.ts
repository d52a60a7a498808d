/**
 * Writes the log's summary of a config reload: any changes to who may run a command, and how many
 * commands were added, changed and removed.
 */
import { isDeepStrictEqual } from "node:util";
import { mapInSteps, type Steps } from "../text/steps.ts";
import { audienceChanges, isPlainRemoval } from "./audiences.ts";
import { type Bot, type CommandLine, commandLines } from "./commands.ts";
import { type Description, inEffect, readDescription, type SavedCommand } from "./description.ts";
import { isSame, revealed } from "./differences.ts";
import { pairCommands } from "./pairs.ts";
import { settingLines, writtenSections } from "./sections.ts";

/** A command with its settings in effect, whether they are its own or come from elsewhere. */
const behaviourOf = (command: SavedCommand): unknown => ({
  ...command,
  usual: undefined,
  fields: inEffect(command),
});

/** The keys by which a command can affect another: its own, its aliases' and its target's. */
const keysOf = ({ command, aliases }: CommandLine): string[] =>
  [command, ...aliases, command.target ?? command].map(({ key }) => key);

/**
 * Describes the old bot and the new. Most saves change only a few commands, so the others are left
 * out, unless a setting has changed or they share a name with a command that has.
 */
function* describeAffected(bots: Bot[]): Steps<Description[]> {
  const lines = yield* mapInSteps(bots, (bot) => commandLines(bot));
  const [old, now] = lines;
  const touched = new Set<string>();
  for (const name of new Set([...old.keys(), ...now.keys()])) {
    const [was, is] = [old.get(name), now.get(name)];
    yield;
    if (was?.text === is?.text && isDeepStrictEqual(was?.command.response, is?.command.response)) {
      continue;
    }
    for (const key of [was, is].flatMap((line) => line ? keysOf(line) : [])) touched.add(key);
  }
  const [had, has] = bots.map(({ config }) => settingLines(config));
  const affectsAll = !isSame(had, has);
  const sections = yield* mapInSteps(bots, (bot, i) => {
    const affected = [...lines[i]].filter(([, line]) =>
      affectsAll || keysOf(line).some((key) => touched.has(key))
    );
    return writtenSections(bot, affected);
  });
  return yield* mapInSteps(sections, (each) => readDescription(each));
}

export function* describeReload(oldBot: Bot, newBot: Bot): Steps<string[]> {
  const [before, after] = yield* describeAffected([oldBot, newBot]);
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
