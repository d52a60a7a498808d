/** Compiles every kind of command to the one `Command` type. */
import type { Run } from "../code.ts";
import { type Command, parametersOf, type Path } from "../command.ts";
import type { Say } from "../messages.ts";
import { named, type Prefixes } from "../prefixes.ts";
import { unfilled } from "../text/template.ts";
import { resolveAliases } from "./aliases.ts";
import { compileGuards, type Guards } from "./checks.ts";
import { LAYOUTS } from "./layouts.ts";
import type { Report } from "./problems.ts";
import { RADIO_COMMANDS } from "./radio.ts";
import type { Config, Definition, Kind } from "./schema.ts";

type Entry = Definition & { path: Path; run?: Run };

export interface Setting {
  config: Config;
  prefixes: Prefixes;
  /** The code of `typed` commands, by trigger. */
  runs: Map<string, Run>;
  say: Say;
  report: Report;
}

/** The first two are help, and help on a topic. */
export function compileCommands(setting: Setting): Command[] {
  const guards = compileGuards(setting.config, setting.report);
  const tables = (Object.keys(LAYOUTS) as Kind[]).map((kind) =>
    compileTable(kind, guards, setting)
  );
  return [builtIns(setting), ...tables].flat();
}

/** A table's entries, each followed by one for each of its `aliases`. */
function entriesOf(kind: Kind, { config, runs, report }: Setting): Map<string, Entry> {
  const table = new Map<string, Entry>();
  const add = (trigger: string, entry: Entry): void => {
    if (!trigger.trim()) {
      report("error", entry.path, "The trigger is blank. Write what people should type.");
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
      add(alias, { alias: trigger, path: [...path, "aliases", i] })
    );
  }
  return table;
}

function compileTable(kind: Kind, guards: Guards, setting: Setting): Command[] {
  const { config, prefixes, report } = setting;
  return resolveAliases<Entry, Command>(entriesOf(kind, setting), (trigger, entry, target) => {
    const { path } = entry;
    const { layout, response, reply } = target ?? compileBody(kind, trigger, entry, report);
    const { name, key } = named(trigger, prefixes);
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
    const whole = kind === "equalTo" || kind === "typed" && !layout.length;
    return {
      trigger,
      name,
      key,
      path,
      follows: whole ? "nothing" : kind === "typed" || /\s$/.test(trigger) ? "space" : "anything",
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

function builtIns({ config, prefixes, say, report }: Setting): Command[] {
  const { commands, commandDescriptions, commandAliases } = config;
  const [help, helpTopic] = (["help", "helpTopic"] as const).map((key): Command => {
    const { description = say(`${key}Description`), parameters } = commandDescriptions[key] ?? {};
    const topical = key === "helpTopic";
    return {
      ...named(commands[key], prefixes),
      path: ["commands", key],
      follows: topical ? "space" : "nothing",
      layout: topical ? [{ name: parameters?.[0] ?? "topic", slot: "s", type: "text" }] : [],
      response: { type: "help" },
      reply: false,
      caseSensitive: config.caseSensitive ?? false,
      disabled: false,
      description,
      checks: [],
    };
  });
  const aliases = commandAliases.flatMap(({ alias, target, prefix, disabled }, i): Command[] => {
    const path = ["commandAliases", i];
    if (disabled || RADIO_COMMANDS.includes(target)) return [];
    if (target !== "help" && target !== "helpTopic") {
      report("error", [...path, "target"], `There is no "${target}". Use "help" or "helpTopic".`);
      return [];
    }
    // A prefix alias of "help" passes on what follows it, so it stands for both commands.
    const targets = !prefix ? [help] : target === "help" ? [help, helpTopic] : [helpTopic];
    return targets.map((target) => ({ ...target, ...named(alias, prefixes), path, target }));
  });
  return [help, helpTopic, ...aliases];
}
