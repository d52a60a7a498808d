/** Describes each command in one line: who may run it, and its settings that are not the default. */
import { usage } from "../../help.ts";
import { fileOf } from "../compile/commands/files.ts";
import { defaultsFor } from "../compile/commands/tables.ts";
import type { Config } from "../config/schema.ts";
import { audienceOf } from "../model/audience.ts";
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
}

export const SEPARATOR = " | ";

/** The lines are in English even if the config translates the bot's messages. */
const say = createSay();

/** By each command's trigger. The items of a command's `aliases` are on that command's line. */
export function commandLines({ config, catalog }: Bot): Map<string, CommandLine> {
  const lines = new Map<string, CommandLine>();
  for (const [command, ...aliases] of Map.groupBy(catalog.allCommands, definedAt).values()) {
    const name = unusedName(command, lines);
    const who = asColumn(describeAudience(command));
    const facts = [kindOf(command), ...settingsOf(command, aliases, config)].map(asColumn);
    lines.set(name, { text: [name, who, ...facts].join(SEPARATOR), command });
  }
  return lines;
}

const asColumn = (text: string): string => withoutControls(text).replaceAll("|", "\\|");

/** The path of a command's definition. An item of its `aliases` gives the same path. */
function definedAt({ path, follows }: Command): string {
  if (path.at(-2) === "aliases") return JSON.stringify(path.slice(0, -2));
  // One entry of `commandAliases` can make two commands: one with a topic, and one without.
  return JSON.stringify(path[0] === "commandAliases" ? [...path, follows] : path);
}

/** Two commands can have one trigger, as "!help" and "!help <topic>" do. The later shows its usage. */
function unusedName(command: Command, taken: Map<string, unknown>): string {
  let name = asColumn(command.trigger.trim());
  if (taken.has(name)) name = asColumn(usage(command));
  while (taken.has(name)) name += " (again)";
  return name;
}

function describeAudience(command: Command): string {
  const audience = audienceOf(command);
  return audience.type === "restricted" ? describeAll(audience.checks) : audience.type;
}

/** Sorted, so that moving a check from a command to its category changes nothing here. */
const describeAll = (checks: Check[]): string =>
  [...new Set(checks.map(describeExactly))].sort().join("; ");

/** Like the words in help, but two checks that differ never read the same. */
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

function settingsOf(command: Command, aliases: Command[], config: Config): string[] {
  const { target, hidden, description, help } = command;
  // An owner can't change the settings of a built-in command, only its trigger.
  if (command.response.type !== "text") return target ? [`alias: "${target.trigger}"`] : [];
  const defaults = defaultsFor(config, fileOf(command) !== undefined);
  // An alias lists only what differs from its target.
  const usual: Record<string, unknown> = target ? comparable(target) : {
    ...defaults,
    linkPreviews: defaults.linkPreviews ?? true,
    // It never applies to a command that takes all of the text after its trigger.
    ignoreExtra: defaults.ignoreExtra && (command.strict || !command.layout.length),
    // The snapshot of the whole help has these two already, unless the command is hidden.
    ...!hidden && { description, help },
  };
  const all = {
    alias: target?.trigger,
    aliases: aliases.length ? aliases.map(({ trigger }) => trigger) : undefined,
    ...comparable(command),
  };
  return Object.entries(all).flatMap(([key, value]) => {
    const text = JSON.stringify(value);
    if (text === JSON.stringify(usual[key])) return [];
    return `${key}: ${text ?? "as by default"}`;
  });
}

/** A command's settings under their keys in the config. Any that is absent has its usual value. */
function comparable(command: Command): Record<string, unknown> {
  const { layout, cooldown } = command;
  const parameters = parametersOf(command)
    .filter(({ slot }) => slot.startsWith("{"))
    .map(({ slot: _, choiceIndex: __, ...written }) => written);
  return {
    usage: layout.length ? usage({ ...command, trigger: "", name: undefined }) : undefined,
    parameters: parameters.length ? parameters : undefined,
    // The message "!shouting" calls the trigger "!shout", but not the trigger "!shout ".
    needsSpaceAfterTrigger: command.follows === "anything" ? false : undefined,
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
