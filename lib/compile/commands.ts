/** Compiles every kind of command to the one `Command` type. */
import { splitTrigger } from "../commands/prefixes.ts";
import type { Report } from "../config/problems.ts";
import type { Config, Definition, Kind } from "../config/schema.ts";
import type { Prefixes } from "../model/catalog.ts";
import { type Command, parametersOf, type Path, type Run } from "../model/command.ts";
import type { Say } from "../model/sentences.ts";
import { unfilled } from "../text/template.ts";
import { resolveAliases } from "./aliases.ts";
import { compileGuards, type Guards } from "./checks.ts";
import { LAYOUTS } from "./layouts.ts";
import { checkEmoji } from "./warnings.ts";

type Entry = Definition & {
  path: Path;
  run?: Run; /** Whether it is an item of `aliases`. */
  listed?: boolean;
};

/** What every step of compiling needs. */
export interface Compilation {
  config: Config;
  prefixes: Prefixes;
  /** The code of `typed` commands, by trigger. */
  runs: Map<string, Run>;
  say: Say;
  report: Report;
}

export function compileCommands(compilation: Compilation): Command[] {
  const guards = compileGuards(compilation.config, compilation.report);
  return (Object.keys(LAYOUTS) as Kind[]).flatMap((kind) =>
    compileTable(kind, guards, compilation)
  );
}

/** A table's entries, each followed by one for each of its `aliases`. */
function entriesOf(kind: Kind, { config, runs, report }: Compilation): Map<string, Entry> {
  const table = new Map<string, Entry>();
  const add = (trigger: string, entry: Entry): void => {
    if (!trigger.trim()) {
      report("error", entry.path, "The trigger is blank. Write what people should type.");
    } else if (
      entry.listed &&
      (trigger === entry.alias ||
        table.get(trigger)?.listed && table.get(trigger)?.alias === entry.alias)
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
      run: kind === "typed" ? runs.get(trigger) : undefined,
    };
    if (entry.disabled) entry.alias = undefined; // It may have outlived its target.
    add(trigger, entry);
    entry.aliases?.forEach((alias, i) =>
      add(alias, { alias: trigger, listed: true, path: [...path, "aliases", i] })
    );
  }
  return table;
}

function compileTable(kind: Kind, guards: Guards, compilation: Compilation): Command[] {
  const { config, prefixes, report } = compilation;
  return resolveAliases<Entry, Command>(entriesOf(kind, compilation), (trigger, entry, target) => {
    const { path } = entry;
    const { layout, response, reply } = target ?? compileBody(kind, trigger, entry, report);
    const { name, key } = splitTrigger(trigger, prefixes);
    const category = entry.category
      ? guards.category(entry.category, [...path, "category"])
      : undefined;
    if (target && entry.cooldown) {
      report(
        "error",
        [...path, "cooldown"],
        "An alias shares its target's cooldown. Set it there.",
      );
    }
    checkEmoji(trigger, path, report);
    // With "!say " and its alias "!s", "!stats" is neither.
    const spaced = kind === "typed" || /\s$/.test(trigger) ||
      entry.listed && target?.follows === "space" && /[\p{L}\p{N}\p{M}]$/u.test(trigger);
    const whole = kind === "equalTo" || kind === "typed" && !layout.length;
    return {
      trigger,
      name,
      key,
      path,
      follows: whole ? "nothing" : spaced ? "space" : "anything",
      layout,
      strict: kind === "typed",
      response,
      reply,
      caseSensitive: entry.caseSensitive ?? target?.caseSensitive ?? config.caseSensitive ?? false,
      disabled: Boolean(entry.disabled || target?.disabled),
      description: entry.description ?? target?.description,
      help: entry.help ?? target?.help,
      category: category ?? target?.category,
      hidden: entry.hidden ?? target?.hidden,
      slash: entry.slash ?? target?.slash,
      checks: guards.checks(entry.checks, [...path, "checks"]).concat(
        category?.checks ?? [],
        target?.checks ?? [],
      ),
      cooldown: target?.cooldown ?? entry.cooldown,
      target: target?.target ?? target,
    };
  }, report);
}

/** The part of a command that its aliases share. */
function compileBody(
  kind: Kind,
  trigger: string,
  entry: Entry,
  report: Report,
): Pick<Command, "layout" | "response" | "reply"> {
  // A disabled command may be unfinished.
  const here: Report = (level, path, text) =>
    entry.disabled || report(level, [...entry.path, ...path], text);
  let layout = LAYOUTS[kind](entry, here);
  const reply = entry.replyOnly ?? false;
  if (entry.run) return { layout, response: { type: "code", run: entry.run }, reply };

  const key = kind === "equalTo" ? "response" : "format";
  const fixed = entry.response ?? entry.format ?? "";
  if (!entry.random && !fixed.trim()) {
    here("error", [], `Has no response. Give it a "${key}", a "random" list or an "alias".`);
  }
  const options = (entry.random ?? [fixed])
    .map((option) => typeof option === "string" ? { option, weight: 1 } : option);

  const fillsAuthor = kind === "multitargeted" || kind === "typed";
  const slots = new Set(parametersOf({ layout }).map(({ slot }) => slot));
  if (fillsAuthor) slots.add("a");
  for (const [i, { option }] of options.entries()) {
    checkEmoji(option, entry.random ? ["random", i] : [key], here);
    for (const slot of unfilled(option, slots)) {
      const text = `Nothing fills %${slot} in this command, so it prints as it is. ` +
        `Remove it, or write %%${slot} if you mean that.`;
      here("warning", entry.random ? ["random", i] : [key], text);
    }
  }
  // As in CadenceBot, "good bot" needs nothing after it if no response would print that.
  if (/\S$/.test(trigger) && !options.some(({ option }) => option.includes("%s"))) {
    layout = layout.map((part) =>
      typeof part !== "string" && part.slot === "s" ? { ...part, default: "" } : part
    );
  }
  const response = { type: "text", random: !!entry.random, options, fillsAuthor } as const;
  return { layout, response, reply };
}
