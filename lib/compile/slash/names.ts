/**
 * Decides which commands are registered as slash commands of their own, and under which names. The
 * others are reached through one shared slash command, /run, which takes a command's name.
 */
import { LIMITS } from "../../config/limits.ts";
import type { Command } from "../../model/command.ts";
import type { Registered, Slash } from "../../model/slash.ts";
import { MOST } from "../../text/shorten.ts";
import type { Compilation } from "../commands/compilation.ts";
import {
  EDITING,
  editingCommand,
  runCommand,
  slashName,
  slashNameOf,
  toRegistered,
  whyDiscordWouldRefuse,
} from "./registration.ts";

export function compileSlash(
  help: Command,
  commands: Command[],
  { config, say, report }: Compilation,
): Slash {
  const sharedName = typeof config.slash === "string" ? config.slash : undefined;
  const wantedName = slashName(sharedName ?? "");
  const run =
    wantedName && wantedName !== slashName(help.name ?? help.trigger) && wantedName !== "help" &&
      !(config.editors && wantedName === EDITING)
      ? wantedName
      : "run";
  if (sharedName && sharedName !== run) {
    report("warning", ["slash"], `Is registered as "${run}". Write it so, or choose another name.`);
  }
  const wanted = commands.filter(({ response, target, hidden, slash }) =>
    response.type !== "help" && !target && !hidden && slash !== false
  );
  // Names and Discord's limited number of slash commands are handed out in this order. So after
  // help, commands that set "slash" themselves go before those that don't.
  const all = [
    ...help.disabled ? [] : [help],
    ...wanted.filter(({ slash }) => slash),
    ...wanted.filter(({ slash }) => !slash),
  ];
  const fitting = new Map<string, [Command, Registered]>();
  const crowded: Command[] = [];
  const editing = new Map(
    commands.flatMap((command) => command.subcommand ? [[command.subcommand, command]] : []),
  );
  for (const command of editing.values().take(1)) {
    fitting.set(EDITING, [command, editingCommand(editing, say)]);
  }
  // Register /run even if every command gets its own slash command, when the config names /run
  // itself or has `editors`. Commands that editors make in chat never get a slash command, so /run
  // is the only way to call them by slash.
  const alwaysRun = Boolean(sharedName || config.editors);
  const warn = ({ path }: Command, reason: string): void =>
    report("warning", path, `Is reached through /${run}, since ${reason}.`);

  for (const command of all) {
    if (sharedName && command !== help && !command.slash) continue;
    if (fitting.size === MOST.commands) {
      crowded.push(command);
      continue;
    }
    const own = typeof command.slash === "string" ? command.slash : undefined;
    let name = slashNameOf(command);
    if (command === help && (!name || name === run)) name = "help";
    if (own && name && own !== name) {
      report("warning", [...command.path, "slash"], `Is registered as "${name}". Write it so.`);
    }
    const registered = toRegistered(name, command, say);
    const clash = !name ? "it makes no name" : fitting.has(name) && `/${name} is taken`;
    const reason = clash ? `${clash}: give it a "slash" name` : whyDiscordWouldRefuse(registered);
    if (reason) warn(command, reason);
    else fitting.set(name, [command, registered]);
  }

  // If /run is needed, make room for it: remove the command that took its name or, if Discord's
  // limit on slash commands has been reached, the command that was added last.
  const last = fitting.size === MOST.commands ? [...fitting.keys()].at(-1) : undefined;
  const evicted = fitting.has(run) ? run : last;
  if ((alwaysRun || fitting.size < all.length) && evicted) {
    const [command] = fitting.get(evicted)!;
    fitting.delete(evicted);
    if (evicted === run) warn(command, `/${run} is taken: give it a "slash" name`);
    else crowded.unshift(command);
  }
  if (crowded.length) {
    const names = crowded.slice(0, LIMITS.problems).map(({ trigger }) => trigger.trim());
    if (crowded.length > names.length) names.push(`and ${crowded.length - names.length} more`);
    const text = `Discord takes ${MOST.commands} slash commands. These are reached through /${run}`;
    report("notice", [], `${text}: ${names.join(", ")}.`);
  }

  const byName = new Map(Array.from(fitting, ([name, [command]]) => [name, command]));
  const registration = Array.from(fitting.values(), ([, registered]) => registered);
  if (!alwaysRun && byName.size === all.length) return { registration, byName };
  return {
    registration: [...registration, runCommand(run, say)],
    byName,
    run,
    editing,
    crowdedOut: crowded,
  };
}
