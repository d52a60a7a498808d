/**
 * Compiles every kind of command to the one `Command` type: those in the config, in Markdown files
 * and in code, and the built-in ones. A "table" holds the definitions of one kind, such as
 * `customCommands.equalTo`, by trigger (the text that calls the command).
 */
import { lessPrefix, splitTrigger } from "../../commands/prefixes.ts";
import type { Definition, Kind } from "../../config/definitions.ts";
import type { Config } from "../../config/schema.ts";
import { isPublic } from "../../model/audience.ts";
import type { Command } from "../../model/command.ts";
import { withPrefix } from "../../text/prefix.ts";
import type { Steps } from "../../text/steps.ts";
import { resolveAliases } from "./aliases.ts";
import type { Compilation } from "./compilation.ts";
import { fileEntries } from "./files.ts";
import { checkEmoji } from "./habits.ts";
import { LAYOUTS } from "./layouts.ts";
import { compileBody, type Entry } from "./response.ts";

export function* compileCommands(compilation: Compilation): Steps<Command[]> {
  const tables: Command[][] = [];
  for (const kind of Object.keys(LAYOUTS) as Kind[]) {
    tables.push(yield* compileTable(kind, entriesOf(kind, compilation), compilation));
  }
  const files = yield* compileTable(
    "markdown",
    fileEntries(compilation.files, compilation, (alias) => lessPrefix(compilation.prefixes, alias)),
    compilation,
  );
  const written = tables.flat().concat(files);
  const builtIns = new Map(compilation.builtIns?.(compilation));
  for (const [trigger, { yieldsToConfig }] of builtIns) {
    const { key } = splitTrigger(trigger, compilation.prefixes);
    const hasIt = (other: Command): boolean =>
      other.name !== undefined &&
      (other.key === key || other.layout.length > 0 && key.startsWith(`${other.key} `));
    if (yieldsToConfig && written.some(hasIt)) builtIns.delete(trigger);
  }
  return (yield* compileTable("typed", builtIns, compilation)).concat(written);
}

/**
 * Returns the entries of one table of `customCommands`. Each name in a command's `aliases` gets an
 * entry of its own, straight after the command's.
 */
function entriesOf(kind: Kind, { config, code, report }: Compilation): Map<string, Entry> {
  const table = new Map<string, Entry>();
  const add = (trigger: string, entry: Entry): void => {
    if (!trigger.trim()) {
      report("error", entry.path, "The trigger is blank. Write what people should type.");
    } else if (
      entry.inAliases &&
      (trigger === entry.alias ||
        table.get(trigger)?.inAliases && table.get(trigger)?.alias === entry.alias)
    ) {
      report(
        "warning",
        entry.path,
        `The command has the trigger "${trigger}" already. Remove this.`,
      );
    } else if (table.has(trigger)) {
      report("error", entry.path, `"${trigger}" is in this table twice. Remove one.`);
    } else table.set(trigger, entry);
  };
  for (
    const [trigger, written] of Object.entries<string | Definition>(config.customCommands[kind])
  ) {
    const path = ["customCommands", kind, trigger];
    const definition = typeof written === "string" ? { format: written } : written;
    const entry: Entry = {
      ...definition,
      path,
      switchedOff: config.switchedOff?.commands.has(`${kind} ${trigger}`) ? "config" : undefined,
      ...kind === "typed" && code.get(trigger),
    };
    // A disabled alias may point to a command that has since been removed. Forget its target, so
    // that this isn't reported as an error.
    if (entry.disabled) entry.alias = undefined;
    add(trigger, entry);
    entry.aliases?.forEach((alias, i) =>
      add(alias, { alias: trigger, inAliases: true, path: [...path, "aliases", i] })
    );
  }
  return table;
}

/**
 * Returns the Markdown heading that a response starts with, for use as the command's description. A
 * heading with a placeholder is skipped, because help would show the "%{…}" unfilled.
 */
export const headingOf = (body = ""): string | undefined =>
  /^#{1,6} +(?!.*%\{)(\S.*)/.exec(body)?.[1].trimEnd();

const answersChat = (trigger: string, prefix: string): string =>
  `Has no prefix, and "ignoreExtra" is on, so any message that starts with "${trigger}" gets its ` +
  `answer. Write "${
    withPrefix(prefix, trigger)
  }", or if you mean it so, set "ignoreExtra" on the ` +
  "command itself.";

/** Returns the default values of the settings that a command can override for itself. */
export function defaultsFor(
  config: Pick<Config, "pings" | "ignoreExtra" | "linkPreviews" | "caseSensitive">,
  isMarkdown: boolean,
): Pick<Command, "pings" | "ignoreExtra" | "linkPreviews" | "caseSensitive"> {
  return {
    pings: config.pings ?? !isMarkdown,
    ignoreExtra: config.ignoreExtra ?? isMarkdown,
    linkPreviews: config.linkPreviews,
    caseSensitive: config.caseSensitive ?? false,
  };
}

/**
 * Compiles the entries of one table. The kind "markdown" works like "typed", except that its names
 * are written without the prefix and some settings have different defaults.
 */
export function compileTable(
  kind: Kind | "markdown",
  table: Map<string, Entry>,
  { config, prefixes, guards, report }: Compilation,
): Steps<Command[]> {
  const markdown = kind === "markdown";
  const typed = markdown || kind === "typed";
  const defaults = defaultsFor(config, markdown);
  return resolveAliases<Entry, Command>(table, (written, entry, target) => {
    const { path, inAliases = false } = entry;
    const trigger = markdown ? withPrefix(prefixes.list[0], written) : written;
    const { layout, response, reply } = target ?? compileBody(kind, trigger, entry, report);
    const { name, key } = splitTrigger(trigger, prefixes);
    const category = entry.category ? guards.category(entry.category, trigger) : undefined;
    const folders = entry.folders?.map((name) => guards.category(name, trigger)) ?? [];
    const categories = [...new Set(category ? [category, ...folders] : folders)];
    const hasClosedCategory = categories.some(({ disabled }) => disabled);
    if (target && entry.cooldown) {
      report(
        "error",
        [...path, "cooldown"],
        "An alias shares its target's cooldown. Set it there.",
      );
    }
    if (target && entry.embed) {
      report("warning", [...path, "embed"], "An alias answers as its target does. Set it there.");
    }
    const takesAll = layout.some((part) => typeof part !== "string" && part.type === "text");
    if (entry.ignoreExtra && layout.length && (!typed || takesAll)) {
      report(
        "warning",
        [...path, "ignoreExtra"],
        "Does nothing on a command that takes all that follows. Remove it.",
      );
    }
    if (entry.followDeletes && !config.followDeletes) {
      const text = "Does nothing here. Set it at the top of the config.";
      report("warning", [...path, "followDeletes"], text);
    }
    checkEmoji(trigger, path, report);
    const whole = kind === "equalTo" || typed && !layout.length;
    // Whether the trigger must be followed by a space. An alias that ends in a letter or digit
    // inherits that from its command: if "!s" is an alias of "!say ", "!stats" must not run it.
    const spaced = typed || /\s$/.test(trigger) ||
      inAliases && target?.follows === "space" && /[\p{L}\p{N}\p{M}]$/u.test(trigger);
    const addressable = (typed || !layout.length) &&
      (entry.ignoreExtra ?? target?.addressable ?? defaults.ignoreExtra);
    const ignoreExtra = addressable && !layout.length;
    const isOwnChoice = (entry.ignoreExtra ?? table.get(entry.alias ?? "")?.ignoreExtra) === true;
    const readsLikeChat = name === undefined && /^[\p{L}\p{N}]/u.test(key);
    if (ignoreExtra && readsLikeChat && !isOwnChoice && !entry.disabled) {
      report("warning", path, answersChat(trigger.trim(), prefixes.list[0]));
    }
    const checks = [
      ...target ? [] : guards.global,
      ...guards.checks(entry.checks, [...path, "checks"]),
      ...categories.flatMap(({ checks }) => checks),
      ...target?.checks ?? [],
    ];
    // A file's title and heading are part of its answer, but describe it if nothing else does.
    // Of a restricted answer only the title does, and only for those who may run the command.
    const isOpen = isPublic({ checks });
    const title = markdown ? entry.embed?.title : undefined;
    const heading = markdown && isOpen && !entry.random ? headingOf(entry.format) : undefined;
    return {
      trigger,
      name,
      key,
      path,
      follows: whole ? "nothing" : spaced ? "space" : "anything",
      layout,
      strict: typed && !ignoreExtra,
      ignoreExtra,
      addressable,
      response,
      pings: entry.pings ?? target?.pings ?? defaults.pings,
      linkPreviews: entry.linkPreviews ?? target?.linkPreviews ?? defaults.linkPreviews,
      followDeletes: entry.followDeletes ?? target?.followDeletes,
      reply,
      caseSensitive: entry.caseSensitive ?? target?.caseSensitive ?? defaults.caseSensitive,
      disabled: Boolean(entry.disabled || target?.disabled || hasClosedCategory),
      switchedOff: entry.switchedOff ?? target?.switchedOff ??
        (hasClosedCategory ? "config" : undefined),
      description: entry.description ?? title ?? target?.description ?? heading,
      hasRestrictedTitle: entry.description === undefined &&
        (title === undefined ? target?.hasRestrictedTitle : !isOpen),
      help: entry.help ?? target?.help,
      category: category ?? target?.category,
      hidden: entry.hidden ?? target?.hidden,
      unlisted: inAliases && markdown,
      slash: entry.slash ?? target?.slash,
      subcommand: entry.subcommand,
      checks,
      check: entry.check ?? target?.check,
      cooldown: target?.cooldown ?? guards.cooldown(entry.cooldown, [...path, "cooldown"]),
      target: target?.target ?? target,
    };
  }, report);
}
