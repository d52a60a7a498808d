/**
 * Warns the bot's owner when the config's prefix doesn't agree with its triggers (the texts that
 * call commands), such as the prefix "!" with triggers like "?hello".
 */
import { splitTrigger } from "../commands/prefixes.ts";
import type { Report } from "../config/problems.ts";
import type { Config } from "../config/schema.ts";
import type { Index } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { fold } from "../text/fold.ts";

/**
 * Warns if the custom commands, or the help commands, are not written with the first prefix. The
 * bot can swap in another prefix only where a trigger starts with the first one.
 */
export function checkPrefix(
  config: Config,
  index: Index,
  commands: Command[],
  report: Report,
): void {
  const [first] = index.prefixes.list;
  // Look only at the commands written in the config. A Markdown file's command is given the prefix
  // automatically, so it would hide the fact that the config's own triggers lack the prefix.
  const custom = commands.filter(({ response, path }) =>
    response.type === "text" && path[0] === "customCommands"
  );
  const unprefixed = custom.length > 0 && custom.every(({ name }) => name === undefined);
  const usual = unprefixed ? usualPrefix(custom, config.name) : undefined;
  if (!config.prefixes) {
    if (!usual || !config.helpIsDefault) return;
    const text =
      `Triggers start with "${usual}", but help is "${config.commands.help}". For "${usual}help", add "prefixes": ["${usual}"].`;
    return report("warning", custom[0].path, text);
  }
  if (unprefixed) {
    const or = usual ? `, or put "${usual}" first in this list` : "";
    report(
      "warning",
      ["prefixes"],
      `No trigger starts with "${first}", so no prefix works on them. Write them like "${first}hello"${or}.`,
    );
  }
  for (
    const key of config.helpIsDefault || config.helpIsOff ? [] : ["help", "helpTopic"] as const
  ) {
    if (splitTrigger(config.commands[key], index.prefixes).name !== undefined) continue;
    const text =
      `Doesn't start with "${first}", so "${first}help" gets no answer. Write that here, or remove this key.`;
    report("warning", ["commands", key], text);
    if (config.commands.helpTopic === `${config.commands.help} `) return;
  }
}

/**
 * Guesses the prefix that the owner meant: the punctuation or first word that more than half of the
 * triggers start with. A word counts only if several triggers share it, or it is the bot's name.
 */
function usualPrefix(commands: Command[], botName: string): string | undefined {
  const starts = Map.groupBy(
    commands,
    ({ trigger }) => /^(?:\p{L}+ |[\p{P}\p{S}]+)(?=\p{L})/u.exec(trigger)?.[0],
  );
  for (const [start, { length }] of starts) {
    if (!start || length * 2 <= commands.length) continue;
    if (length > 1 || !start.endsWith(" ") || fold(start) === fold(`${botName} `)) return start;
  }
}
