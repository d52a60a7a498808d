/**
 * Builds parts of the message that confirms an edit from chat: a preview, errors, and warnings
 * about settings that the edit dropped or that won't work as the editor expects. A "source" is a
 * command's Markdown text, with optional front matter for its settings.
 */
import type { StoredCommand } from "../compile/stored.ts";
import { type Checks, nameOrId } from "../config/checks.ts";
import { type Definition, frontMatter } from "../config/definitions.ts";
import { splitSource } from "../config/markdown/source.ts";
import { describeProblem, hasErrors, type Problem } from "../config/problems.ts";
import { toValue } from "../config/tree.ts";
import { audienceOf, isPublic } from "../model/audience.ts";
import type { Asker, Directory } from "../model/message.ts";
import { describeCheck, joinList, plainLine } from "../model/phrases.ts";
import type { MessageKey } from "../model/sentences.ts";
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

/** Names the config's categories, for an editor who has to choose one and can't see the config. */
export function listedCategories({ say, catalog }: Server): string {
  const names = [...catalog.listedCategories.values()].map(({ name }) => name).join(", ");
  return names
    ? say("listedCategories", { names: escape(clip(names, 1000)) })
    : say("noListedCategories");
}

/** Lines that list the errors for which a stored command is switched off, or [] if it has none. */
export function whySwitchedOff(server: Server, stored: StoredCommand): string[] {
  if (!hasErrors(stored.problems)) return [];
  const choices = stored.unlistedCategory ? [listedCategories(server)] : [];
  return [server.say("closed"), ...errorLines(stored.problems), ...choices];
}

/**
 * Whether a stored command answers everyone who may use the bot. One with errors answers nobody.
 */
const isOpen = ({ catalog }: Server, { commands: [command] }: StoredCommand): boolean =>
  command !== undefined && isPublic(command, catalog.checks);

/**
 * The start of a command's text as one line, with spoilers (||text||) replaced by "…". `source` is
 * what `made` was compiled from. The whole channel reads a confirmation, so this returns "" unless
 * everyone may run the command.
 */
export function previewOf(server: Server, made: StoredCommand, source: string): string {
  if (!isOpen(server, made)) return "";
  const body = splitSource(source).body?.trim().replace(/\|\|[^]+?\|\|/g, "…") ?? "";
  return escape(clip(plainLine(body.slice(0, 400), server.say), 100));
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
    ...before ? madePublic(server, before, made) : [],
    ...before ? settingsDropped(server, before, made) : [],
    ...knowsServer ? unknownNames(server, checks, directory).slice(0, MOST_PROBLEMS) : [],
    ...mentionsRole ? [server.say("roleNotPinged")] : [],
  ];
}

/** Returns a warning for each role or channel that is named in `checks` but not in the server. */
function unknownNames(server: Server, checks: Checks = {}, directory: Directory): string[] {
  function review(mark: string, missing: MessageKey, names: string[] = []): string[] {
    return names.map((name) => name.trim()).flatMap((written) => {
      const warning = server.say(missing, { name: escape(written) });
      if (ID.test(nameOrId(written))) {
        return directory.nameOf(mark, nameOrId(written)) === undefined ? warning : [];
      }
      const id = directory.idOf?.(mark, written) ?? "";
      if (directory.isHeading?.(id)) {
        return server.say("headingByName", { name: escape(written), id });
      }
      const name = directory.nameOf(mark, id);
      return written === name || written === mark[0] + name ? [] : warning;
    });
  }
  return [
    ...review("@&", "noSuchRole", checks.roles),
    ...review("#", "noSuchChannel", checks.channels),
    ...checks.any?.flatMap((each) => unknownNames(server, each, directory)) ?? [],
  ];
}

/**
 * Lists the settings that a command has, by their front matter keys, with one entry per alias.
 * Leaves out the answer itself (`format`), and `checks`, which `checksLifted` compares.
 */
function settingsOf({ tree }: StoredCommand): string[] {
  // Parse each setting separately, so that one invalid setting doesn't hide all the others.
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
  { say }: Server,
  { commands: [before] }: StoredCommand,
  { commands: [after] }: StoredCommand,
): string[] {
  // `before` is missing if the old text had an error, and its checks are then not known.
  if (!before) return [];
  // Pass only the checks, and not `disabled`. For a disabled command, `audienceOf` would just say
  // "nobody", and the editor would not be told that a check was removed.
  const lost = audienceOf({ checks: before.checks }, after.checks);
  if (lost.type !== "restricted") return [];
  const needs = lost.checks.map((check) => describeCheck(check, say));
  return [say("checksGone", { needs: clip(joinList(needs, say), 1000) })];
}

function madePublic(server: Server, before: StoredCommand, after: StoredCommand): string[] {
  if (isOpen(server, before) || !isOpen(server, after)) return [];
  return [...hasErrors(before.problems) ? [server.say("reopened")] : [], server.say("nowPublic")];
}

function settingsDropped({ say }: Server, before: StoredCommand, after: StoredCommand): string[] {
  const names = [...new Set(settingsOf(before)).difference(new Set(settingsOf(after)))].join(", ");
  return names ? [say("settingsGone", { names: escape(clip(names, 1000)) })] : [];
}
