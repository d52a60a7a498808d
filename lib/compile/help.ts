/**
 * Builds the two help commands from the config, along with their aliases from `commandAliases`.
 * "help" shows the summary, and "helpTopic" takes a subject, as in "!help music".
 */
import { splitTrigger } from "../commands/prefixes.ts";
import { UNKNOWN_COLOR_WARNING } from "../config/embed.ts";
import { RADIO_COMMANDS } from "../config/radio.ts";
import type { Command } from "../model/command.ts";
import { UNKNOWN_COLOR } from "../model/embed.ts";
import type { Compilation } from "./commands/compilation.ts";

export function compileHelp(
  { config, prefixes, guards, say, report }: Compilation,
): { all: Command[]; helpTopic: Command } {
  const { commands, commandDescriptions, commandAliases } = config;
  const [help, helpTopic] = (["help", "helpTopic"] as const).map((key): Command => {
    const { description = say(`${key}Description`), parameters } = commandDescriptions[key] ?? {};
    const topical = key === "helpTopic";
    return {
      ...splitTrigger(commands[key], prefixes),
      path: ["commands", key],
      follows: topical ? "space" : "nothing",
      layout: topical ? [{ name: parameters?.[0] ?? "topic", slot: "s", type: "text" }] : [],
      ignoreExtra: config.ignoreExtra,
      addressable: config.ignoreExtra,
      response: { type: "help" },
      reply: false,
      caseSensitive: config.caseSensitive ?? false,
      disabled: config.helpIsOff,
      description,
      checks: guards.global,
    };
  });
  const aliases = commandAliases.flatMap(({ alias, target, prefix, disabled }, i): Command[] => {
    const path = ["commandAliases", i];
    if (disabled || RADIO_COMMANDS.includes(target)) return [];
    if (target !== "help" && target !== "helpTopic") {
      report("error", [...path, "target"], `There is no "${target}". Use "help" or "helpTopic".`);
      return [];
    }
    // An alias with `prefix` set passes on the text after it. Such an alias of "help" must answer
    // both "!h" and "!h music", so it becomes an alias of both help commands.
    const targets = !prefix ? [help] : target === "help" ? [help, helpTopic] : [helpTopic];
    return targets.map((target) => ({ ...target, ...splitTrigger(alias, prefixes), path, target }));
  });
  if (config.help.color === UNKNOWN_COLOR) {
    report("warning", ["help", "color"], UNKNOWN_COLOR_WARNING);
  }
  if (config.help.color !== undefined && config.help.style !== "embed") {
    report("warning", ["help", "color"], 'Only embeds have a colour. Add "style": "embed".');
  }
  if (!config.helpIsOff) return { all: [help, helpTopic, ...aliases], helpTopic };
  if (aliases.length || Object.keys(config.helpTopics).length) {
    report(
      "warning",
      ["commands", "help"],
      "Help is off, so nobody can see helpTopics or use commandAliases. Remove them, or this key.",
    );
  }
  return { all: [], helpTopic };
}
