/**
 * Describes a bot's settings, commands, help, answers and warnings as named sections of text. A
 * snapshot file is a saved copy of these sections, with which an owner can later see what an edit
 * or an upgrade has changed.
 *
 * Owners keep these texts in Git. A change to their layout needs a new `VERSION`, and a way to
 * compare the files of the versions before it, as in earlier.ts.
 */
import { fileOf } from "../compile/commands/files.ts";
import { formatProblems, type Problem } from "../config/problems.ts";
import { type Config, schema } from "../config/schema.ts";
import { withoutControls } from "../text/markup.ts";
import { answerLines } from "./answers.ts";
import { type Bot, commandLines } from "./commands.ts";
import {
  COMMANDS,
  CONFIG_ANSWERS,
  FILE_ANSWERS,
  FORMAT,
  type Sections,
  SETTINGS,
  toTidyText,
  VERSION,
  WARNINGS,
  withoutMarkers,
} from "./format.ts";
import { exactSections, mergeableSections } from "./generated.ts";

/**
 * Builds all the sections. With `isExact`, help and the slash commands are just as Discord gets
 * them, which is how the project's own snapshots keep them.
 */
export function sectionsOf(bot: Bot, problems: Problem[], { isExact = false } = {}): Sections {
  // Each warning has a line of its own, and notices are left out. Both would otherwise list or
  // count many commands on one line, which two branches can't both change without a conflict.
  const warnings = problems.filter(({ level }) => level !== "notice")
    .flatMap((problem) => warningLines([problem]));
  const sections: Sections = new Map([
    [FORMAT, `${VERSION}`],
    ...writtenSections(bot),
    ...isExact ? exactSections(bot.catalog) : mergeableSections(bot.catalog),
    [WARNINGS, toTidyText(warnings.sort())],
  ]);
  return new Map(Array.from(sections, ([name, text]) => [name, withoutMarkers(text)]));
}

/** The sections that hold what the owner wrote: the settings, the commands and their answers. */
export function writtenSections(bot: Bot, commands = [...commandLines(bot)]): Sections {
  const answers = (inFile: boolean): string[] =>
    commands.filter(([, { command }]) => !command.target && Boolean(fileOf(command)) === inFile)
      .flatMap(([name, { command }]) => answerLines(name, command));
  // In a parsed config, help keeps its trigger even if it is switched off.
  const helpOff = bot.config.helpIsOff ? ["commands.help: false"] : [];
  return new Map([
    [SETTINGS, toTidyText([...settingLines(bot.config).map(withoutControls), ...helpOff])],
    // If an owner goes back to release 1.2.0, it would take an empty last line for a command.
    [COMMANDS, toTidyText(commands.map(([, { text }]) => text)).trimEnd()],
    [CONFIG_ANSWERS, toTidyText(answers(false))],
    [FILE_ANSWERS, toTidyText(answers(true))],
  ]);
}

/**
 * Keys of `Config` that are left out of the settings section, because other sections show their
 * effect, or because they have no effect.
 */
const NOT_SETTINGS = ["$schema", "customCommands", "helpIsDefault", "helpIsOff", "switchedOff"];

/**
 * Returns a line for each setting that differs from its default. An object such as `messages` gets
 * a line for each of its keys.
 */
export function settingLines(config: Config): string[] {
  // Work out the defaults with this config's prefixes, because help's default trigger depends on
  // them. Then unset `prefixes` in the defaults, so that the prefixes themselves are still listed.
  const defaults = { ...schema.parse({ prefixes: config.prefixes }), prefixes: undefined };
  const usual = new Set(listSettings(defaults));
  return listSettings(config).filter((line) => !usual.has(line));

  function listSettings(settings: object): string[] {
    const lineOf = (key: string, value: unknown): string[] =>
      value === undefined ? [] : [`${key}: ${JSON.stringify(value)}`];
    return Object.entries(settings).filter(([key]) => !NOT_SETTINGS.includes(key))
      .flatMap(([key, value]) =>
        value?.constructor === Object
          ? Object.entries(value).flatMap(([part, inner]) => lineOf(`${key}.${part}`, inner))
          : lineOf(key, value)
      );
  }
}

/**
 * Formats problems so that they read the same on every system, whichever slash it has in a file's
 * path, and however it stores an accent there.
 */
export const warningLines = (problems: Problem[]): string[] =>
  formatProblems(problems)
    .map((line) => comparableWarning(line).replace(/^[^:]*/, (file) => file.replaceAll("\\", "/")));

/**
 * Drops the ":4:7" of "config.json:4:7", so that a warning doesn't count as changed when a line is
 * added above it in the file. Also writes each accent as one character.
 */
export const comparableWarning = (text: string): string =>
  text.replace(/:\d+:\d+(?=[:,)])/g, "").normalize();
