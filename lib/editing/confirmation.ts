/** What the confirmation of a change owns up to: what went, and what won't work as it seems. */
import type { StoredCommand } from "../compile/stored.ts";
import { type Checks, nameOrId } from "../config/checks.ts";
import { type Definition, frontMatter } from "../config/definitions.ts";
import { splitSource } from "../config/markdown/source.ts";
import { describeProblem, hasErrors, type Problem } from "../config/problems.ts";
import { toValue } from "../config/tree.ts";
import { audienceOf, isPublic } from "../model/audience.ts";
import type { Asker, Directory } from "../model/message.ts";
import { describeCheck, joinList, plainLine } from "../model/phrases.ts";
import { escape, EVERYONE, ID, ROLE, withoutCode } from "../text/markup.ts";
import { clip } from "../text/shorten.ts";
import type { Server } from "./server.ts";

const MOST_PROBLEMS = 5;

export const problemLines = (problems: Problem[]): string[] =>
  problems.slice(0, MOST_PROBLEMS).map((problem) =>
    `- ${escape(clip(describeProblem(problem), 400))}`
  );

export const errorLines = (problems: Problem[]): string[] =>
  problemLines(problems.filter(({ level }) => level === "error"));

/** Why a stored command is silent. Nothing, if it answers. */
export const whySwitchedOff = ({ say }: Server, { problems }: StoredCommand): string[] =>
  hasErrors(problems) ? [say("closed"), ...errorLines(problems)] : [];

/** How a source's body starts, less any spoiler. */
export function previewOf({ say }: Server, source: string): string {
  const body = splitSource(source).body?.trim().replace(/\|\|[^]+?\|\|/g, "…") ?? "";
  return escape(clip(plainLine(body.slice(0, 400), say), 100));
}

export function caveatsOf(
  server: Server,
  { directory, operator }: Asker,
  made: StoredCommand,
  before?: StoredCommand,
): string[] {
  if (!made.commands.length) return whySwitchedOff(server, made);
  const { checks, format, random } = made.definition ?? {};
  const knowsServer = directory?.server !== undefined && !operator;
  const text = withoutCode(JSON.stringify([format, random]));
  const mentionsRole = [ROLE, EVERYONE].some((each) => text.search(each) >= 0);
  return [
    ...before ? checksLifted(server, before, made) : [],
    ...before ? settingsDropped(server, before, made) : [],
    ...knowsServer ? unknownNames(server, checks, directory).slice(0, MOST_PROBLEMS) : [],
    ...mentionsRole ? [server.say("roleNotPinged")] : [],
  ];
}

/** Lines for the roles and channels that checks name, and the server doesn't have. */
function unknownNames(server: Server, checks: Checks = {}, directory: Directory): string[] {
  const unknown = (mark: string, names: string[] = []): string[] =>
    names.map((name) => name.trim()).filter((written) => {
      const id = nameOrId(written);
      if (ID.test(id)) return directory.nameOf(mark, id) === undefined;
      const name = directory.nameOf(mark, directory.idOf?.(mark, written) ?? "");
      return written !== name && written !== mark[0] + name;
    }).map(escape);
  return [
    ...unknown("@&", checks.roles).map((name) => server.say("noSuchRole", { name })),
    ...unknown("#", checks.channels).map((name) => server.say("noSuchChannel", { name })),
    ...checks.any?.flatMap((each) => unknownNames(server, each, directory)) ?? [],
  ];
}

/** The settings that a source has, by the keys that its front matter would give them. */
function settingsOf({ tree }: StoredCommand): string[] {
  // Each is read alone, so that a mistake in one hides no other.
  const sound = Object.entries(toValue(tree) ?? {})
    .map(([key, value]) => frontMatter.safeParse({ [key]: value }).data);
  const { format: _, checks: __, aliases = [], embed, ...rest }: Definition = Object.assign(
    {},
    ...sound,
  );
  const { description, ...shown } = embed ?? {};
  return Object.entries({ ...rest, ...shown, "embed.description": description })
    .filter(([, value]) => value !== undefined)
    .map(([key]) => key).concat(aliases.map((alias) => `aliases: ${alias}`));
}

function checksLifted(
  { say, catalog }: Server,
  { commands: [before] }: StoredCommand,
  { commands: [after] }: StoredCommand,
): string[] {
  // A stored text with an error has no command.
  if (!before) return isPublic(after, catalog.checks) ? [say("reopened")] : [];
  // Only the checks are compared, so that none goes unmentioned while the command is disabled.
  const lost = audienceOf({ checks: before.checks }, after.checks);
  if (lost.type !== "restricted") return [];
  const needs = lost.checks.map((check) => describeCheck(check, say));
  return [say("checksGone", { needs: clip(joinList(needs, say), 1000) })];
}

function settingsDropped({ say }: Server, before: StoredCommand, after: StoredCommand): string[] {
  const names = [...new Set(settingsOf(before)).difference(new Set(settingsOf(after)))].join(", ");
  return names ? [say("settingsGone", { names: escape(clip(names, 1000)) })] : [];
}
