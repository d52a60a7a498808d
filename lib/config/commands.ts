/** Compiles every kind of command to the one `Command` type. */
import { type Command, parametersOf, type Path } from "../command.ts";
import type { Say } from "../messages.ts";
import { unfilled } from "../template.ts";
import { resolveAliases } from "./aliases.ts";
import { LAYOUTS } from "./layouts.ts";
import type { Report } from "./problems.ts";
import { RADIO_COMMANDS } from "./radio.ts";
import type { Config, Definition, Kind } from "./schema.ts";

type Entry = Definition & { path: Path };

export function compileCommands(config: Config, say: Say, report: Report): Command[] {
  const tables = (Object.keys(LAYOUTS) as Kind[]).map((kind) => compileTable(kind, config, report));
  return [builtIns(config, say, report), ...tables].flat();
}

function compileTable(kind: Kind, config: Config, report: Report): Command[] {
  const table = new Map<string, Entry>();
  for (const [trigger, written] of Object.entries(config.customCommands[kind])) {
    const path = ["customCommands", kind, trigger];
    const definition = typeof written === "string" ? { format: written } : written;
    const entry: Entry = { ...definition, path };
    if (entry.disabled) entry.alias = undefined; // It may have outlived its target.
    if (trigger.trim()) table.set(trigger, entry);
    else report("error", path, "The trigger is blank. Write what people should type.");
  }
  return resolveAliases<Entry, Command>(table, (trigger, entry, target) => {
    const base = target ?? compileBody(kind, trigger, entry, report);
    return {
      ...base,
      trigger,
      path: entry.path,
      follows: kind === "equalTo" ? "nothing" : /\s$/.test(trigger) ? "space" : "anything",
      caseSensitive: entry.caseSensitive ?? target?.caseSensitive ?? config.caseSensitive ?? false,
      disabled: Boolean(entry.disabled || target?.disabled),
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
  const key = kind === "equalTo" ? "response" : "format";
  const fixed = entry.response ?? entry.format ?? "";
  if (!entry.random && !fixed.trim()) {
    here("error", [], `Has no response. Give it a "${key}", a "random" list or an "alias".`);
  }
  const options = (entry.random ?? [fixed])
    .map((option) => typeof option === "string" ? { option, weight: 1 } : option);

  let layout = LAYOUTS[kind](entry, here);
  const fillsAuthor = kind === "multitargeted";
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
  return { layout, response, reply: entry.replyOnly ?? false };
}

function builtIns(config: Config, say: Say, report: Report): Command[] {
  const { commands, commandDescriptions, commandAliases } = config;
  const [help, helpTopic] = (["help", "helpTopic"] as const).map((key): Command => {
    const { description = say(`${key}Description`), parameters } = commandDescriptions[key] ?? {};
    const topical = key === "helpTopic";
    return {
      trigger: commands[key],
      path: ["commands", key],
      follows: topical ? "space" : "nothing",
      layout: topical ? [{ name: parameters?.[0] ?? "topic", slot: "s", type: "text" }] : [],
      response: { type: "help" },
      reply: false,
      caseSensitive: config.caseSensitive ?? false,
      disabled: false,
      description,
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
    return targets.map((target) => ({ ...target, trigger: alias, path, target }));
  });
  return [help, helpTopic, ...aliases];
}
