/** All that a bot does, as sections of text. A snapshot file is a saved copy of these. */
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
  /** If this line starts the part about one command or setting, gives the name of that. */
  partStartedBy?(line: string): string | undefined;
}

export const COMMANDS = "the commands";
export const SETTINGS = "the settings";
export const WARNINGS = "the warnings";
export const EMPTY = "(none)";

/**
 * Owners keep these texts in git, and every change to them fails their snapshots after an upgrade.
 * So keep the names and the layout of the lines as they are.
 */
export function sectionsOf(bot: Bot, problems: Problem[]): Section[] {
  const { config, catalog } = bot;
  const inConfig = catalog.commands.filter((command) => !fileOf(command));
  const inFiles = catalog.commands.filter((command) => fileOf(command) && !command.target);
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
  // A file can't hold half of a surrogate pair, and git may change the line ends in it.
  const text = lines.join("\n").toWellFormed().replace(/\r\n?/g, "\n");
  return { name, text: text || EMPTY, partStartedBy };
}

/** Keys of `Config` that have no line: the other sections show them, or they change nothing. */
const NOT_SETTINGS = ["$schema", "customCommands", "helpIsDefault", "helpIsOff", "switchedOff"];

/** An object such as `messages` gets a line for each of its keys. */
function settingLines(config: Config): string[] {
  // The default trigger of help follows from the prefixes.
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

/** Every page, also where chat would send one at a time. */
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

/** "!lunch (3): Pizza" for each answer and its weight, and then any embed. */
function answerLines({ trigger, response }: Command): string[] {
  if (response.type !== "text") return [];
  const { options, embed } = response;
  const lines = options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`);
  return embed ? [...lines, `${trigger.trim()}: ${JSON.stringify(embed)}`] : lines;
}

/** A later line of an answer, such as "Step (2): Restart", can look like the start of another. */
function answerStartIn({ commands, index }: Catalog): Section["partStartedBy"] {
  const triggers = new Set(commands.map(({ trigger }) => trigger.trim()));
  return (line) => {
    const name = /^(.+?) \([\d.e+-]+\): /.exec(line)?.[1] ?? "";
    // A command that has been removed is no longer among the triggers, but has the prefix.
    return triggers.has(name) || name.startsWith(index.prefixes.list[0]) ? name : undefined;
  };
}

/** A problem starts with its file, whose path has backslashes on Windows. */
const withForwardSlashes = (line: string): string =>
  line.replace(/^[^:]*/, (file) => file.replaceAll("\\", "/"));

/** Drops the ":4:7" of "config.json:4:7", so that a new line above a warning changes nothing. */
export const withoutPositions = (text: string): string => text.replace(/:\d+:\d+(?=[:,)])/g, "");
