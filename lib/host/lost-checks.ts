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
    const old = earlier.get(command);
    // A command that still has a check of its own, such as `guildOnly`, is not public, but members
    // could run it. And a command that is new, but uses the category's old name, was never meant
    // to be public. So compare the checks of the categories too.
    const categories = [old?.category, before.catalog.listedCategories.get(command.category!.key)];
    const becomesPublic = old && !isPublic({ checks: old.checks }, before.catalog.checks) &&
      isPublic(command, after.catalog.checks);
    return becomesPublic || categories.some((had) => had && !isPublic(had, command.checks));
  });
  return Array.from(Map.groupBy(losing, ({ category }) => category!.key).values(), describeLoss);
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
      ? ["Do that before you restart the bot, since a restart would make them public."]
      : [],
  ];
  return { level: "error", path: [], text: sentences.join(" ") };
}
