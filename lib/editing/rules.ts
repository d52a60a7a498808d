/**
 * The rules that every edit from chat must pass. Each function throws `Refused` if one is broken. A
 * "key" is a command's name or alias, normalized by `fold` (lower case and so on).
 */
import type { StoredCommand } from "../compile/stored.ts";
import { hasErrors } from "../config/problems.ts";
import { ownerOf } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import type { Change } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { errorLines, listedCategories } from "./confirmation.ts";
import { checkName } from "./names.ts";
import type { Server } from "./server.ts";

const MOST_NAMES = 5000;
const MOST_ALIASES = 50;

/**
 * Refuses `name` if the config answers to it, or if it is already a name or alias in `keys`. `keys`
 * has one list per stored command: the key of its name, and then those of its aliases.
 */
export function checkFree(server: Server, keys: string[][], name: string): void {
  const overruled = server.whyOverruled(name, ["nameInFile", "nameTaken"]);
  if (overruled) throw new Refused(overruled);
  const owner = ownerOf(keys, fold(name));
  if (owner === fold(name)) throw new Refused(server.about("nameExists", name));
  if (owner) throw new Refused(server.about("aliasExists", name, { command: server.shown(owner) }));
}

/**
 * Refuses too many aliases, and a new alias or category that is not a valid name. Whatever the
 * command already had `before` the edit is still allowed.
 */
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
 * Refuses changes that would give two commands the same name or exceed the server's limit on names.
 *
 * `isTyped` is true if the editor has just written the command's text, with `add` or `edit`. That
 * text is refused if it has errors, because its author is there to fix them. `rename`, `undo` and
 * `redo` reuse a text that was stored earlier, and pass false. They work even if that text has
 * errors, and the command then stays switched off.
 */
export function checkChanges(
  server: Server,
  changes: Change[],
  made: StoredCommand,
  isTyped = false,
): void {
  const { name, commands, problems, unlistedCategory } = made;
  const overruled = server.whyOverruled(name);
  if (overruled) throw new Refused(overruled);
  if (isTyped && unlistedCategory) {
    const refusal = server.about("unlistedCategory", name, { category: escape(unlistedCategory) });
    throw new Refused([refusal, listedCategories(server)].join("\n"));
  }
  if (isTyped && hasErrors(problems)) {
    throw new Refused([server.say("notChanged"), ...errorLines(problems)].join("\n"));
  }
  if (!commands.length && !hasErrors(problems)) throw new Refused(server.about("nameTaken", name));
  const others = server.keys.filter(([key]) => !changes.some((change) => change.key === key));
  const had = new Set(changes.flatMap(({ before }) => before?.keys.split("\t") ?? []));
  const has = changes.flatMap(({ after }) => after?.keys.split("\t") ?? []);
  const taken = new Set(others.flat());
  // Check only the names that this change adds. An alias that the command already had must not
  // block an edit, even if the config, or an older release of the bot, gave it to another command.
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
