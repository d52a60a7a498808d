/**
 * Reads the settings, the commands and the answers back from a snapshot's sections, as data. Both
 * the saved bot and the present one are read this way, so that they can be compared field by field.
 */
import { signature } from "../../help.ts";
import { headingOf } from "../compile/commands/tables.ts";
import { textsOf } from "../model/embed.ts";
import { impliedPrefix } from "../text/prefix.ts";
import { readAnswers, type SavedAnswer } from "./answers.ts";
import { asColumn, BY_DEFAULT, SEPARATOR, usualSettings } from "./commands.ts";
import { isObject } from "./differences.ts";
import { ANSWERS, COMMANDS, linesOf, type Sections, SETTINGS } from "./format.ts";

export type Fields = Record<string, unknown>;

export interface SavedCommand {
  /** Its trigger. If an earlier command has that too, something is added to tell them apart. */
  name: string;
  /** Its name without that addition. */
  trigger: string;
  /** Who may run it, such as "everyone" or "a server; the role Mods". */
  who: string;
  /** Where it is defined: "file", "built in", or a table such as "startsWith". */
  kind: string;
  /** Its settings that are not the default, and the keys of its embed. */
  fields: Fields;
  /**
   * The settings that it has unless `fields` says otherwise. They come from the top of the config,
   * from a file's title or heading, or for an alias from the command that it stands for.
   */
  usual: Fields;
  /** The lines of its answer. In a random choice, each answer starts with its weight. */
  answer: string[];
  /** All the text of its answer and its embed, by which it is recognized after a rename. */
  content: string;
}

export interface Description {
  /** The settings that are not the default, nested as in the config. */
  settings: Fields;
  commands: SavedCommand[];
  /**
   * Every prefix of the bot: those of `prefixes`, and then those that `guilds` gives to single
   * servers. The first is the one that the commands' triggers are written with.
   */
  prefixes: string[];
}

/** Pass `hasAnswers: false` for the sections of an earlier release, whose answers can't be read. */
export function readDescription(sections: Sections, { hasAnswers = true } = {}): Description {
  const settings: Fields = Object.create(null);
  for (const [key, value] of linesOf(sections.get(SETTINGS)).map(readField)) {
    const [, section, part] = /^(\w+)\.(.*)$/s.exec(key) ?? [];
    const parts = section && (settings[section] ??= Object.create(null));
    if (isObject(parts)) parts[part] = value;
    else settings[key] = value;
  }

  const commands = new Map<string, SavedCommand>();
  for (const line of linesOf(sections.get(COMMANDS))) {
    const [name, who = "", kind = "", ...columns] = line.split(SEPARATOR);
    const fields = Object.fromEntries(
      columns.map((each) => readField(each.replaceAll("\\|", "|"))),
    );
    const usual = kind === "built in" ? {} : usualSettings(settings, kind, "usage" in fields);
    commands.set(name, { ...blank(name), who, kind, fields, usual });
  }
  const names = new Set(commands.keys());
  const { own = [], aliases = [] } = Object.groupBy(
    commands.values(),
    ({ fields }) => "alias" in fields ? "aliases" : "own",
  );
  for (const command of own) command.trigger = triggerOf(command, names);
  // An alias's line has only what differs from its target, so it inherits the rest. It names that
  // target by its trigger, and the target is always in the same table. If two commands there fit,
  // the alias inherits nothing, and its own line is compared as it stands.
  const byTrigger = Map.groupBy(own, ({ kind, trigger }) => `${kind} ${trigger}`);
  for (const command of aliases) {
    const targets = byTrigger.get(`${command.kind} ${asColumn(`${command.fields.alias}`.trim())}`);
    command.usual = targets?.length === 1 ? { ...inEffect(targets[0]), aliases: undefined } : {};
    command.trigger = triggerOf(command, names);
  }
  const answers = hasAnswers ? ANSWERS.flatMap((each) => linesOf(sections.get(each))) : [];
  for (const [name, saved] of readAnswers(answers, names)) {
    addAnswer(commands.getOrInsertComputed(name, blank), saved);
  }

  const implied = impliedPrefix(`${Object(settings.commands).help || "Cadence help"}`);
  const ofServers = Object.values(Object(settings.guilds)).flatMap((own) =>
    Object(own).prefixes ?? []
  );
  const prefixes = [...new Set([settings.prefixes ?? implied, ofServers].flat().map(String))];
  return { settings, commands: [...commands.values()], prefixes };
}

/** A command of which only the name is known. */
function blank(name: string): SavedCommand {
  const nothing = { fields: {}, usual: {}, answer: [], content: "" };
  return { name, trigger: name, who: "unknown", kind: "", ...nothing };
}

/**
 * Reads a command's trigger back from its name. If another command has the same trigger, the name
 * ends in the command's usage, as in "!say <text>", or in "(again)". Otherwise all of the name is
 * the trigger, even if it is "!map [north]". `names` are those of all the commands.
 */
function triggerOf(command: SavedCommand, names: Set<string>): string {
  const { usage = "", parameters } = inEffect(command);
  const ending = Array.isArray(parameters) ? parameters.map(signature).join(" ") : `${usage}`;
  let { name } = command;
  const cutOff = (end: string): boolean => {
    const isAdded = name.endsWith(end) && names.has(name.slice(0, -end.length));
    if (isAdded) name = name.slice(0, -end.length);
    return isAdded;
  };
  while (cutOff(" (again)"));
  // A built-in command's line doesn't have its usage.
  cutOff(command.kind === "built in" ? / [<[].*|$/.exec(name)![0] : ` ${asColumn(ending)}`);
  return name;
}

export const inEffect = ({ usual, fields }: SavedCommand): Fields => ({ ...usual, ...fields });

/** The triggers in a command's `aliases`. */
export const aliasesOf = ({ fields }: SavedCommand): string[] =>
  [fields.aliases ?? []].flat().map((alias) => asColumn(`${alias}`.trim()));

/** A command's own name, and then those in its `aliases`. */
export const namesOf = (command: SavedCommand): string[] => [command.name, ...aliasesOf(command)];

/** Returns the setting at a path such as ["categories", "Staff"], or undefined if it isn't set. */
export const settingAt = (settings: Fields, path: string[]): unknown =>
  path.reduce((value: unknown, key) => Object(value)[key], settings);

function addAnswer(command: SavedCommand, { options, embed }: SavedAnswer): void {
  command.answer = options.flatMap(({ option, weight }) => {
    const isRandom = options.length > 1 || weight !== 1;
    if (isRandom) return `(${weight}) ${option.replaceAll("\n", "\n    ")}`.split("\n");
    return option ? option.split("\n") : [];
  });
  const parsed = embed === undefined ? undefined : readJson(embed);
  const texts = textsOf(Object(parsed));
  command.content = [...options.map(({ option }) => option), ...texts].join("\n").trim();
  // These placeholders are ordinary text in a file, so moving a command there changes what it says.
  if (/%[asu%]/.test(command.content)) {
    command.usual["fills %a, %s and %u"] = command.kind !== "file";
  }
  if (command.kind === "file") {
    const usesHeading = command.who === "everyone" && !command.fields.random;
    const heading = usesHeading ? headingOf(options[0]?.option) : undefined;
    command.usual.description = Object(parsed).title ?? heading;
  }
  if (embed === undefined) return;
  // A command has a `description` of its own, for help, so the embed's keeps its full name.
  const { description, ...parts } = Object(parsed ?? { embed });
  Object.assign(command.fields, parts, { "embed.description": description });
  if (embed === "{}") command.fields.embed = true;
}

/** Splits a text such as `hidden: true`. The key may be a name that has ": " in it too. */
function readField(text: string): [key: string, value: unknown] {
  for (const { index } of text.matchAll(/: /g)) {
    const value = readJson(text.slice(index + 2));
    if (value !== undefined) return [text.slice(0, index), value];
  }
  const [key] = text.split(": ", 1);
  const value = text.slice(key.length + 2);
  return [key, value === BY_DEFAULT ? undefined : value];
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
