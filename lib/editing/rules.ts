/** What every change to a server's commands must pass. */
import { overrulerOf, type StoredCommand } from "../compile/stored.ts";
import { hasErrors } from "../config/problems.ts";
import { ownerOf } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import type { Change } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import { errorLines } from "./confirmation.ts";
import { checkName } from "./names.ts";
import type { Server } from "./server.ts";

const MOST_NAMES = 5000;
const MOST_ALIASES = 50;

/** Refuses a name that the config has, or one of the commands with these keys. */
export function checkFree(server: Server, keys: string[][], name: string): void {
  if (overrulerOf(server.catalog, name, server.id)) {
    throw new Refused(server.about("nameTaken", name));
  }
  const owner = ownerOf(keys, fold(name));
  if (owner === fold(name)) throw new Refused(server.about("nameExists", name));
  if (owner) throw new Refused(server.about("aliasExists", name, { command: server.shown(owner) }));
}

/** Refuses new aliases and a new category that could not be names, or that are too many. */
export function checkNewNames(server: Server, made: StoredCommand, before?: StoredCommand): void {
  const { aliases = [], category } = made.definition ?? {};
  const old = before?.definition ?? {};
  if (aliases.length > Math.max(MOST_ALIASES, old.aliases?.length ?? 0)) {
    throw new Refused(server.say("tooManyAliases", { count: MOST_ALIASES }));
  }
  const known = new Set([old.category, ...old.aliases ?? []]);
  for (const name of [category, ...aliases]) {
    if (name !== undefined && !known.has(name)) checkName(server, name.trim(), "badAlias");
  }
}

/**
 * Refuses changes that give a name two owners, and a new text with errors. A stored text with errors
 * may be renamed and brought back, and stays silent.
 */
export function checkChanges(
  server: Server,
  changes: Change[],
  { name, commands, problems }: StoredCommand,
  isTyped = false,
): void {
  const overruled = server.whyOverruled(name);
  if (overruled) throw new Refused(overruled);
  if (isTyped && hasErrors(problems)) {
    throw new Refused([server.say("notChanged"), ...errorLines(problems)].join("\n"));
  }
  if (!commands.length && !hasErrors(problems)) throw new Refused(server.about("nameTaken", name));
  const others = server.keys.filter(([key]) => !changes.some((change) => change.key === key));
  const had = new Set(changes.flatMap(({ before }) => before?.keys.split("\t") ?? []));
  const has = changes.flatMap(({ after }) => after?.keys.split("\t") ?? []);
  const taken = new Set(others.flat());
  // An alias that it had already is no obstacle, though the config or an older bot gave it away.
  for (const key of has.filter((key) => !had.has(key))) {
    const name = commands.find((command) => command.key === key)?.name ?? key;
    if (isTyped) checkFree(server, others, name);
    else if (taken.has(key)) {
      const command = server.shown(ownerOf(others, key)!);
      throw new Refused(server.about("nameInTheWay", name, { command }));
    }
  }
  if (has.length > had.size && taken.size + has.length > MOST_NAMES) {
    throw new Refused(server.say("serverFull", { count: MOST_NAMES }));
  }
}
