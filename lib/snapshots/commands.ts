/**
 * Describes each command in one line: who may run it, and which of its settings differ from the
 * defaults. Snapshots and the log of a reload compare these lines to find what has changed.
 */
import { usage } from "../../help.ts";
import { fileOf } from "../compile/commands/files.ts";
import { defaultsFor, headingOf } from "../compile/commands/tables.ts";
import type { Config } from "../config/schema.ts";
import { audienceOf, isPublic } from "../model/audience.ts";
import type { Catalog } from "../model/catalog.ts";
import { type Check, type Command, parametersOf } from "../model/command.ts";
import { describeCheck } from "../model/phrases.ts";
import { createSay } from "../model/sentences.ts";
import { unescape, withoutControls } from "../text/markup.ts";

/** A config, and what it compiles to. */
export interface Bot {
  config: Config;
  catalog: Catalog;
}

export interface CommandLine {
  /** The whole line, such as `!vault | the role Mods | file | hidden: true`. */
  text: string;
  command: Command;
  /** The commands that were made from the names in its `aliases`. */
  aliases: Command[];
}

export const SEPARATOR = " | ";
/** The value on an alias's line for a setting that only the command it stands for has. */
export const BY_DEFAULT = "as by default";

/** The lines are in English even if the config translates the bot's messages. */
const say = createSay();

/**
 * Returns each command's line, keyed by its trigger. The names in a command's `aliases` get no
 * lines of their own, but are listed on that command's line. With `isEarlier`, the lines are as
 * release 1.2.0 writes them.
 */
export function commandLines(
  { config, catalog }: Bot,
  { isEarlier = false } = {},
): Map<string, CommandLine> {
  const lines = new Map<string, CommandLine>();
  for (const [command, ...aliases] of Map.groupBy(catalog.allCommands, definedAt).values()) {
    const name = unusedName(command, lines);
    const leftOut = isEarlier ? leftOutEarlier(command) : saidElsewhere(command);
    const facts = [kindOf(command), ...settingsOf(command, aliases, config, leftOut)].map(asColumn);
    const text = [name, describeWho(command), ...facts].join(SEPARATOR);
    lines.set(name, { text, command, aliases });
  }
  return lines;
}

export const asColumn = (text: string): string => withoutControls(text).replaceAll("|", "\\|");

/**
 * Returns where in the config a command is defined, as a key for grouping. An alias from a
 * command's `aliases` list gets the same key as that command.
 */
function definedAt({ path, follows }: Command): string {
  if (path.at(-2) === "aliases") return JSON.stringify(path.slice(0, -2));
  // One entry of `commandAliases` can make two help commands, one that takes a topic and one that
  // doesn't. Adding `follows` to the key gives each its own line.
  return JSON.stringify(path[0] === "commandAliases" ? [...path, follows] : path);
}

/**
 * Returns a name for the command's line that is not yet taken. This is normally the trigger. If two
 * commands share a trigger, as "!help" and "!help <topic>" do, the later one is named by its usage.
 */
function unusedName(command: Command, taken: Map<string, unknown>): string {
  let name = asColumn(command.trigger.trim());
  if (taken.has(name)) name = asColumn(usage(command));
  while (taken.has(name)) name += " (again)";
  return name;
}

/** Says who may run a command: "everyone", "nobody", or its checks with "; " between them. */
export function describeWho(command: Parameters<typeof audienceOf>[0]): string {
  const audience = audienceOf(command);
  return audience.type === "restricted" ? asColumn(describeAll(audience.checks)) : audience.type;
}

/**
 * Describes a list of checks. They are sorted, so that moving a check from a command to its
 * category doesn't show as a change.
 */
const describeAll = (checks: Check[]): string =>
  [...new Set(checks.map(describeExactly))].sort().join("; ");

/**
 * Describes a check as help does, but with enough detail that two different checks never get the
 * same text. Otherwise a change of restriction could go unnoticed.
 */
function describeExactly(check: Check): string {
  if (check.type === "any") return check.of.map((each) => `(${describeAll(each)})`).join(" or ");
  if (check.type === "ownerOnly") {
    const who = check.application ? "the application's owner" : check.names.join(", ") || "nobody";
    return `${describeCheck(check, say)} (${who})`;
  }
  if (!("names" in check)) return describeCheck(check, say);
  const names = check.names.map((name) => /[,;]| or /.test(name) ? `"${name}"` : name).sort();
  return unescape(describeCheck({ ...check, names }, say));
}

/** The command's table in `customCommands`, or else where it comes from. */
function kindOf(command: Command): string {
  const [section, table] = command.path;
  if (section === "customCommands") return String(table);
  return fileOf(command) ? "file" : "built in";
}

/**
 * The settings that only repeat something else in the snapshot, so that one edit would show as two
 * changes: a usage that follows from the parameters, and a file's title or heading as a
 * description.
 */
function saidElsewhere(command: Command): string[] {
  const { response, description, checks } = command;
  const repeated = comparable(command).parameters ? ["usage"] : [];
  if (!fileOf(command) || command.target || response.type !== "text") return repeated;
  const usesHeading = isPublic({ checks }) && !response.random;
  const implied = response.embed?.title ??
    (usesHeading ? headingOf(response.options[0].option) : undefined);
  return description === implied ? [...repeated, "description"] : repeated;
}

/**
 * The settings that release 1.2.0 doesn't put on a command's line. It relies on the snapshot of the
 * help to show `description` and `help`, except for an alias or a hidden command.
 */
const leftOutEarlier = ({ target, hidden }: Command): string[] =>
  target || hidden ? ["random"] : ["random", "description", "help"];

/**
 * What a command of this kind gets from the top of the config, unless it has a value of its own.
 */
export function usualSettings(
  config: Parameters<typeof defaultsFor>[0],
  kind: string,
  takesArguments: boolean,
): Record<string, unknown> {
  const defaults = defaultsFor(config, kind === "file");
  return {
    ...defaults,
    linkPreviews: defaults.linkPreviews ?? true,
    // `ignoreExtra` never applies to a command that takes all of the text after its trigger.
    ignoreExtra: defaults.ignoreExtra && (kind === "file" || kind === "typed" || !takesArguments),
  };
}

function settingsOf(
  command: Command,
  aliases: Command[],
  config: Config,
  leftOut: string[],
): string[] {
  const { target } = command;
  // An owner can't change the settings of a built-in command, only its trigger.
  if (command.response.type !== "text") return target ? [`alias: "${target.trigger}"`] : [];
  // Only the settings that differ from `usual` are listed. An alias is compared with the command
  // that it stands for, and any other command with the defaults.
  const usual = target
    ? comparable(target)
    : usualSettings(config, kindOf(command), command.layout.length > 0);
  const all = {
    alias: target?.trigger,
    aliases: aliases.length ? aliases.map(({ trigger }) => trigger) : undefined,
    ...comparable(command),
  };
  return Object.entries(all).flatMap(([key, value]) => {
    const text = JSON.stringify(value);
    if (leftOut.includes(key) || text === JSON.stringify(usual[key])) return [];
    return `${key}: ${text ?? BY_DEFAULT}`;
  });
}

/**
 * Returns a command's settings in a form that can be compared, mostly under the names that the
 * config uses. A setting that is undefined here has its usual value.
 */
function comparable(command: Command): Record<string, unknown> {
  const { layout, cooldown, response } = command;
  const parameters = parametersOf(command)
    .filter(({ slot }) => slot.startsWith("{"))
    .map(({ slot: _, choiceIndex: __, ...written }) => written);
  return {
    usage: layout.length ? usage({ ...command, trigger: "", name: undefined }) : undefined,
    parameters: parameters.length ? parameters : undefined,
    // The message "!shouting" calls the trigger "!shout", but not the trigger "!shout ".
    needsSpaceAfterTrigger: command.follows === "anything" ? false : undefined,
    random: response.type === "text" && response.random || undefined,
    category: command.category?.name,
    hidden: command.hidden || undefined,
    cooldown: cooldown && { ...cooldown, exempt: cooldown.exempt && describeAll(cooldown.exempt) },
    replyOnly: command.reply || undefined,
    pings: command.pings,
    linkPreviews: command.linkPreviews ?? true,
    ignoreExtra: command.addressable,
    caseSensitive: command.caseSensitive,
    followDeletes: command.followDeletes,
    slash: command.slash,
    description: command.description,
    help: command.help,
  };
}
