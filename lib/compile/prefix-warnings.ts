/** Warns where the prefix and the triggers don't go together. */
import { splitTrigger } from "../commands/prefixes.ts";
import type { Report } from "../config/problems.ts";
import type { Config } from "../config/schema.ts";
import type { Index } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { fold } from "../text/fold.ts";

/** Prefixes and help work only on triggers that are written with the first prefix. */
export function checkPrefix(
  config: Config,
  index: Index,
  commands: Command[],
  report: Report,
): void {
  const [first] = index.prefixes.list;
  // A file always gets the prefix, so it says nothing about how the config's triggers are written.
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

/** What most triggers start with, if that looks like a prefix: a sign, or the bot's name. */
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
