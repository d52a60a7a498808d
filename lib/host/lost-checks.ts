/**
 * Keeps a reload from opening restricted commands by accident. Renaming a category takes several
 * saves: the config, the folder, and each `category` key. In between, some commands name a category
 * that the config doesn't list, and such a category has no checks.
 */
import type { Problem } from "../config/problems.ts";
import { isPublic } from "../model/audience.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { type Bot, commandLines } from "../snapshots/commands.ts";
import { readDescription } from "../snapshots/description.ts";
import { pairCommands } from "../snapshots/pairs.ts";
import { writtenSections } from "../snapshots/sections.ts";

/**
 * Returns an error for each category in which commands would lose their checks, if the running bot
 * went from `before` to `after`. Only a category that the config doesn't list, and that had no
 * public command before, is doubted. A move to any other category is taken to be on purpose.
 */
export function lostChecks(before: Bot, after: Bot): Problem[] {
  const trusted = new Set([...after.catalog.listedCategories.keys(), ...openIn(before.catalog)]);
  const doubted = after.catalog.allCommands
    .filter(({ category }) => category && !trusted.has(category.key));
  if (!doubted.length) return [];

  const earlier = earlierVersions(before, after);
  const losing = doubted.filter((command) => {
    if (!earlier.has(command)) return false;
    // Even a command that is new loses checks if it uses the old name of a restricted category.
    const namesake = before.catalog.listedCategories.get(command.category!.key);
    const old = earlier.get(command);
    return [namesake, old?.category].some((had) => had && !isPublic(had, command.checks)) ||
      old !== undefined && isOpenedUp(old, command, [before.catalog, after.catalog]);
  });
  return Array.from(Map.groupBy(losing, ({ category }) => category!.key).values(), describeLoss);
}

/**
 * Whether a command that was restricted becomes public, or loses a check as it changes category.
 * The latter lets members in even if a weak check such as `guildOnly` remains.
 */
function isOpenedUp(old: Command, now: Command, [before, after]: Catalog[]): boolean {
  const hasMoved = old.category?.key !== now.category?.key;
  const had = { checks: old.checks };
  if (hasMoved && !isPublic(had, [...now.checks, ...before.checks])) return true;
  // The checks of a command that a mistake has switched off are not known, so assume that it had
  // some.
  const wasRestricted = !isPublic(had, before.checks) || hasMoved && old.switchedOff !== undefined;
  return wasRestricted && isPublic(now, after.checks);
}

/** The keys of the categories that have no checks, and have a command that everyone may run. */
function openIn({ allCommands, checks }: Catalog): string[] {
  return allCommands.filter((command) => isPublic(command, checks))
    .flatMap(({ category }) => category && isPublic(category) ? category.key : []);
}

/**
 * Maps each command of `after` to the same command in `before`, or to undefined if it is new. Names
 * from a command's `aliases` are left out. As in the snapshot report, a command is recognized even
 * if it was renamed or moved.
 */
function earlierVersions(before: Bot, after: Bot): Map<Command, Command | undefined> {
  const [oldLines, newLines] = [before, after].map((bot) => commandLines(bot));
  const [old, now] = [before, after].map((bot) => readDescription(writtenSections(bot)));
  const oldNames = new Map(Array.from(pairCommands(old, now), ([is, was]) => [is.name, was.name]));
  return new Map(Array.from(newLines, ([name, { command }]) => [
    command,
    oldLines.get(oldNames.get(name) ?? "")?.command,
  ]));
}

function describeLoss(commands: Command[]): Problem {
  const category = JSON.stringify(commands[0].category!.name);
  const names = commands.map(({ trigger }) => trigger.trim()).join(", ");
  const sentences = [
    `These commands would lose checks, and their category ${category} is not listed in the config:`,
    `${names}. Give them a category that is listed, or list ${category} in "categories" with its`,
    `checks. To open them on purpose, list it with none, as ${category}: {}.`,
    ...commands.some(({ disabled }) => !disabled)
      ? ["Do that first: a restart would make them public, apart from any other checks."]
      : [],
  ];
  return { level: "error", path: [], text: sentences.join(" ") };
}
