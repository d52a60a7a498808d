/** What every change to a server's commands must pass, and what its confirmation must own up to. */
import { isOverruled, type OwnCommand } from "../compile/stored.ts";
import type { Checks } from "../config/definitions.ts";
import { describeProblem, hasErrors, type Problem } from "../config/problems.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Check } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { describeCheck, joinList } from "../model/phrases.ts";
import { ownerOf } from "../store/commands.ts";
import { Refused } from "../store/database.ts";
import type { Change } from "../store/history.ts";
import { CHANNEL, escape, ID, idsIn, ROLE } from "../text/markup.ts";
import { clip } from "../text/shorten.ts";
import { checkName, typedAs } from "./names.ts";

const MOST_NAMES = 5000;
const MOST_ALIASES = 50;
const MOST_PROBLEMS = 5;

export const problemLines = (problems: Problem[]): string[] =>
  problems.slice(0, MOST_PROBLEMS).map((problem) =>
    `- ${escape(clip(describeProblem(problem), 400))}`
  );

export const errorLines = (problems: Problem[]): string[] =>
  problemLines(problems.filter(({ level }) => level === "error"));

/** Why a stored command is silent. Nothing, if it answers. */
export const whyClosed = ({ say }: Catalog, { problems }: OwnCommand): string[] =>
  hasErrors(problems) ? [say("closed"), ...errorLines(problems)] : [];

/** Refuses a name that the config or a command has. `all` is the server's keys. */
export function checkFree(
  catalog: Catalog,
  server: string,
  all: string[][],
  name: string,
  key: string,
): void {
  const { say } = catalog;
  const typed = typedAs(catalog, server, name);
  if (isOverruled(catalog, name, server)) throw new Refused(say("nameTaken", { name: typed }));
  const owner = ownerOf(all, key);
  if (owner === key) throw new Refused(say("nameExists", { name: typed }));
  if (owner) {
    throw new Refused(
      say("aliasExists", { name: typed, command: typedAs(catalog, server, owner) }),
    );
  }
}

/** Refuses new aliases and a new category that could not be names, or that are too many. */
export function checkNewNames(catalog: Catalog, made: OwnCommand, before?: OwnCommand): void {
  const { aliases = [], category } = made.definition ?? {};
  const old = before?.definition ?? {};
  if (aliases.length > Math.max(MOST_ALIASES, old.aliases?.length ?? 0)) {
    throw new Refused(catalog.say("tooManyAliases", { count: MOST_ALIASES }));
  }
  const known = new Set([old.category, ...old.aliases ?? []]);
  for (const name of [category, ...aliases]) {
    if (name !== undefined && !known.has(name)) checkName(catalog, name.trim(), "badAlias");
  }
}

/**
 * Refuses changes that give a name two owners, and a new text with errors. A stored text with errors
 * may be renamed and brought back, and stays silent.
 */
export function checkChanges(
  catalog: Catalog,
  server: string,
  all: string[][],
  changes: Change[],
  { name, commands, problems }: OwnCommand,
  isTyped = false,
): void {
  if (isTyped && hasErrors(problems)) {
    throw new Refused([catalog.say("notChanged"), ...errorLines(problems)].join("\n"));
  }
  if (isOverruled(catalog, name, server) || !commands.length && !hasErrors(problems)) {
    throw new Refused(catalog.say("nameTaken", { name: typedAs(catalog, server, name) }));
  }
  const others = all.filter(([key]) => !changes.some((change) => change.key === key));
  const had = new Set(changes.flatMap(({ before }) => before?.keys.split("\t") ?? []));
  const has = changes.flatMap(({ after }) => after?.keys.split("\t") ?? []);
  const taken = new Set(others.flat());
  // An alias that it had already is no obstacle, though the config or an older bot gave it away.
  for (const key of has.filter((key) => !had.has(key))) {
    const name = commands.find((command) => command.key === key)?.name ?? key;
    if (isTyped) checkFree(catalog, server, others, name, key);
    else if (taken.has(key)) {
      const [typed, command] = [name, ownerOf(others, key)!].map((each) =>
        typedAs(catalog, server, each)
      );
      throw new Refused(catalog.say("nameInTheWay", { name: typed, command }));
    }
  }
  if (has.length > had.size && taken.size + has.length > MOST_NAMES) {
    throw new Refused(catalog.say("serverFull", { count: MOST_NAMES }));
  }
}

/** Lines for the roles and channels that a command's checks name, and the server doesn't have. */
export function unknownNames({ say }: Catalog, made: OwnCommand, asker: Asker): string[] {
  const { directory, operator } = asker;
  if (operator || directory?.server === undefined) return [];
  function isUnknown(mark: string, written: string): boolean {
    const id = ID.test(written) ? written : idsIn(written, mark === "#" ? CHANNEL : ROLE)[0];
    const name = directory!.nameOf(mark, id ?? directory!.idOf?.(mark, written) ?? "");
    return name === undefined || !id && name !== written && mark[0] + name !== written;
  }
  const linesOf = ({ roles = [], channels = [], any = [] }: Checks = {}): string[] => [
    ...roles.filter((name) => isUnknown("@&", name.trim()))
      .map((name) => say("noSuchRole", { name: escape(name) })),
    ...channels.filter((name) => isUnknown("#", name.trim()))
      .map((name) => say("noSuchChannel", { name: escape(name) })),
    ...any.flatMap(linesOf),
  ];
  return linesOf(made.definition?.checks).slice(0, MOST_PROBLEMS);
}

/** The settings that a source has, by the keys that its front matter would give them. */
function settingsOf({ definition }: OwnCommand): string[] {
  const { format: _, checks: __, aliases = [], description, embed, ...rest } = definition ?? {};
  const { description: text, ...shown } = embed ?? {};
  const all = {
    ...rest,
    ...shown,
    description: description === embed?.title ? undefined : description,
    "embed.description": text,
  };
  return Object.entries(all).filter(([, value]) => value !== undefined)
    .map(([key]) => key).concat(aliases.map((alias) => `aliases: ${alias}`));
}

/** Whether those who pass some checks surely pass another. */
function isImplied(check: Check, by: Check[]): boolean {
  if (!("names" in check)) return by.some((each) => JSON.stringify(each) === JSON.stringify(check));
  const lists = by.flatMap((each) => each.type === check.type ? [new Set(each.names)] : []);
  return check.type === "permissions"
    ? check.names.every((name) => lists.some((list) => list.has(name)))
    : lists.some((list) => list.isSubsetOf(new Set(check.names)));
}

/** A line for the checks that a change lifts, and one for the other settings that it drops. */
export function lossesOf({ say }: Catalog, before: OwnCommand, after: OwnCommand): string[] {
  if (!after.commands.length) return [];
  if (!before.commands.length) {
    const isRestricted = after.definition?.checks || after.commands[0].category?.checks.length;
    return isRestricted ? [] : [say("reopened")];
  }
  const [had, has] = [before, after].map(({ commands }) => commands[0].checks);
  const lifted = had.filter((check) => !isImplied(check, has)).map((check) =>
    describeCheck(check, say)
  );
  const dropped = [...new Set(settingsOf(before)).difference(new Set(settingsOf(after)))];
  return [
    ...lifted.length ? [say("checksGone", { needs: clip(joinList(lifted, say), 1000) })] : [],
    ...dropped.length
      ? [say("settingsGone", { names: escape(clip(dropped.join(", "), 1000)) })]
      : [],
  ];
}
