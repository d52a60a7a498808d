/**
 * Describes a bot as releases 1.1.0 and 1.2.0 do, so that it can be compared with a snapshot file
 * that one of them saved. Nothing here is ever written to a file.
 */
import { fileOf } from "../compile/commands/files.ts";
import type { Problem } from "../config/problems.ts";
import type { Command } from "../model/command.ts";
import { type Bot, commandLines } from "./commands.ts";
import {
  COMMANDS,
  CONFIG_ANSWERS,
  FILE_ANSWERS,
  type Sections,
  SETTINGS,
  toText,
  WARNINGS,
} from "./format.ts";
import { exactSections } from "./generated.ts";
import { settingLines, warningLines } from "./sections.ts";

/** Release 1.1.0 saves neither the settings nor the commands, so only the rest can be compared. */
export const lacksCommands = (saved: Sections): boolean =>
  !saved.has(COMMANDS) && !saved.has(SETTINGS);

/** Returns the bot's sections in the layout of `saved`, a snapshot file of an earlier release. */
export function earlierSectionsOf(bot: Bot, problems: Problem[], saved: Sections): Sections {
  const [{ enabled }] = bot.catalog.index.layers;
  const inConfig = enabled.filter((command) => !fileOf(command));
  // A file's answer is saved once, under the file's own name, even if only an alias can reach it.
  const inFiles = [...new Set([...enabled, ...enabled.flatMap(({ target }) => target ?? [])])]
    .filter((command) => fileOf(command) && !command.target);
  const sections = new Map([
    ...exactSections(bot.catalog),
    [CONFIG_ANSWERS, toText(inConfig.flatMap(answerLines))],
    [FILE_ANSWERS, toText(inFiles.flatMap(answerLines))],
    // Those releases have no notice about a single file, such as the one on its encoding.
    [
      WARNINGS,
      toText(warningLines(problems.filter(({ level, place }) => level !== "notice" || !place))),
    ],
  ]);
  if (lacksCommands(saved)) return sections;
  const commands = Array.from(commandLines(bot, { isEarlier: true }).values(), ({ text }) => text);
  return sections.set(SETTINGS, toText(settingLines(bot.config))).set(COMMANDS, toText(commands));
}

/**
 * An answer's further lines are not indented in this layout, so they can't be told from the start
 * of the next answer. These sections are therefore compared as plain text.
 */
function answerLines({ trigger, response }: Command): string[] {
  if (response.type !== "text") return [];
  const { options, embed } = response;
  const lines = options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`);
  return embed ? [...lines, `${trigger.trim()}: ${JSON.stringify(embed)}`] : lines;
}
