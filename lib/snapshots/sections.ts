/**
 * Describes a bot's settings, commands, help, answers and warnings as named sections of text. A
 * snapshot file is a saved copy of these sections, with which an owner can later see what an edit
 * or an upgrade has changed.
 */
import { help } from "../../help.ts";
import { fileOf } from "../compile/commands/files.ts";
import { formatProblems, type Problem } from "../config/problems.ts";
import { type Config, schema } from "../config/schema.ts";
import { viewOf } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { unescape } from "../text/markup.ts";
import { type Bot, commandLines, SEPARATOR } from "./commands.ts";
import { reference } from "./reference.ts";

export interface Section {
  name: string;
  text: string;
  /**
   * If `line` is the first line about a command or a setting, returns that command's or setting's
   * name. It is used to list each change under the right name.
   */
  partStartedBy?(line: string): string | undefined;
}

export const COMMANDS = "the commands";
export const SETTINGS = "the settings";
export const WARNINGS = "the warnings";
export const EMPTY = "(none)";

/**
 * Builds all the sections. Don't change their names or the layout of their lines: owners keep these
 * texts in git, and after an upgrade any such change would make their snapshot comparison fail.
 */
export function sectionsOf(bot: Bot, problems: Problem[]): Section[] {
  const { config, catalog } = bot;
  const [{ enabled }] = catalog.index.layers;
  const inConfig = enabled.filter((command) => !fileOf(command));
  // A file's answer is saved once, under the file's own name, even if only an alias can reach it.
  const inFiles = [...new Set([...enabled, ...enabled.flatMap(({ target }) => target ?? [])])]
    .filter((command) => fileOf(command) && !command.target);
  const commands = Array.from(commandLines(bot).values(), ({ text }) => text);
  const slash = catalog.slash?.registration.map((each) => JSON.stringify(each)) ?? [];
  const answerStart = answerStartIn(catalog);
  return [
    section(SETTINGS, settingLines(config), (line) => line.split(": ", 1)[0]),
    section(COMMANDS, commands, (line) => line.split(SEPARATOR, 1)[0]),
    section("the Text-only section", textOnlyPages(catalog)),
    section("the whole help", [reference(catalog)], helpTitle),
    section("the config's answers", inConfig.flatMap(answerLines), answerStart),
    section("the Markdown answers", inFiles.flatMap(answerLines), answerStart),
    section("the slash commands", slash, (line) => /^\{"name":"([^"]*)"/.exec(line)?.[1]),
    section(WARNINGS, formatProblems(problems).map(withForwardSlashes).map(withoutPositions)),
  ];
}

function section(name: string, lines: string[], partStartedBy?: Section["partStartedBy"]): Section {
  // Normalize the text so that it is the same after being saved and read back: a UTF-8 file can't
  // hold half of a surrogate pair, and git may change line endings.
  const text = lines.join("\n").toWellFormed().replace(/\r\n?/g, "\n");
  return { name, text: text || EMPTY, partStartedBy };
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
function settingLines(config: Config): string[] {
  // Work out the defaults with this config's prefixes, because help's default trigger depends on
  // them. Then unset `prefixes` in the defaults, so that the prefixes themselves are still listed.
  const defaults = { ...schema.parse({ prefixes: config.prefixes }), prefixes: undefined };
  const usual = new Set(linesOf(defaults));
  return linesOf(config).filter((line) => !usual.has(line));

  function linesOf(settings: object): string[] {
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
 * Returns every page of the Text-only section, the help topic that is generated from the custom
 * commands. Where chat would show one page at a time, this asks for each page in turn.
 */
function textOnlyPages(catalog: Catalog): string[] {
  const topic = catalog.topics.values().find(({ page }) => !page);
  if (!topic) return [];
  const caller = { asker: { id: "1", channelId: "1", operator: true }, spelling: { mention: "" } };
  const textsOf = (page?: number): string[] =>
    help(viewOf(catalog, { ...caller, page }), topic.name)
      .map(({ text, embed }) => embed?.description ?? text);
  const pages = textsOf();
  // A number past the end gives the last page again, which ends the loop.
  for (let page = 2; pages.length === page - 1; page++) {
    const [next] = textsOf(page);
    if (next !== pages.at(-1)) pages.push(next);
  }
  return pages;
}

function helpTitle(line: string): string | undefined {
  const title = /^##? (.+)/.exec(line)?.[1];
  return title && unescape(title);
}

/**
 * Returns a line for each of a command's answers, such as "!lunch (3): Pizza", where 3 is the
 * answer's weight in a random choice. If the command has an embed, a last line holds it as JSON.
 */
function answerLines({ trigger, response }: Command): string[] {
  if (response.type !== "text") return [];
  const { options, embed } = response;
  const lines = options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`);
  return embed ? [...lines, `${trigger.trim()}: ${JSON.stringify(embed)}`] : lines;
}

/**
 * Returns a function that gives the command's trigger if a line starts an answer, as "!lunch (3):
 * Pizza" does. The line's shape is not enough to tell, because a line inside a long answer, such as
 * "Step (2): Restart", can look the same.
 */
function answerStartIn({ commands, index }: Catalog): Section["partStartedBy"] {
  const triggers = new Set(commands.map(({ trigger }) => trigger.trim()));
  return (line) => {
    const name = /^(.+?) \([\d.e+-]+\): /.exec(line)?.[1] ?? "";
    // The saved snapshot may have a command that has since been removed. It isn't in `triggers`, so
    // recognize it by its prefix.
    return triggers.has(name) || name.startsWith(index.prefixes.list[0]) ? name : undefined;
  };
}

/**
 * Uses forward slashes in the file path at the start of a problem's line, so that a snapshot is the
 * same on Windows as on other systems.
 */
const withForwardSlashes = (line: string): string =>
  line.replace(/^[^:]*/, (file) => file.replaceAll("\\", "/"));

/**
 * Drops the ":4:7" of "config.json:4:7", so that a warning doesn't count as changed when a line is
 * added above it in the file.
 */
export const withoutPositions = (text: string): string => text.replace(/:\d+:\d+(?=[:,)])/g, "");
