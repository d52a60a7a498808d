/**
 * Defines the errors, warnings and notices that loading a config can produce, and sorts and formats
 * them for the person who runs the bot.
 */
import type { Path } from "../model/command.ts";
import { withoutControls } from "../text/markup.ts";
import { LIMITS } from "./limits.ts";

export type Level = "error" | "warning" | "notice";

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Problem {
  level: Level;
  place?: Place;
  path: Path;
  /** The message: what is wrong, and how to fix it. */
  text: string;
}

/**
 * Records a problem with the value at `path`. Pass `line` for something that no path leads to, such
 * as a line in the body of a Markdown command.
 */
export type Report = (level: Level, path: Path, text: string, line?: number) => void;

/** Problems with no place come first, then by the order of `files`, then by file name. */
export function sortProblems(problems: Problem[], files: string[]): Problem[] {
  const rank = ({ file }: Place): number =>
    files.includes(file) ? files.indexOf(file) : files.length;
  return problems.sort(({ place: a }, { place: b }) => {
    if (!a || !b) return Number(Boolean(a)) - Number(Boolean(b));
    if (a.file !== b.file) return rank(a) - rank(b) || (a.file < b.file ? -1 : 1);
    return a.line - b.line || a.column - b.column;
  });
}

/** If more than this many problems are alike (see `kindOf`), they are printed as a single line. */
const FEW = 5;
/**
 * How many further locations a line for several alike problems lists. Errors list more, because
 * their locations are the files that the owner has to fix.
 */
const PLACES = { notice: 3, warning: 3, error: 20 };

/**
 * By a path's first key, how many of its leading keys only identify the command, topic, category or
 * server. `kindOf` skips them, so that the same mistake in different commands is grouped.
 */
const NAMING: Record<PropertyKey, number> = {
  customCommands: 3,
  helpTopics: 2,
  categories: 2,
  guilds: 2,
};

/**
 * Returns a key for grouping problems that are alike. Two problems get the same key if they differ
 * only in their location and in the names and numbers in their messages.
 */
function kindOf({ level, path, text }: Problem): string {
  const keys = path.slice(NAMING[path[0]]).filter((key) => typeof key === "string");
  return `${level} ${keys} ${text.replace(/"[^"]*"|%\{[^}]*\}|\d+|(?<=name of ).*/g, "")}`;
}

/**
 * Returns a line for each problem, or a single line for many alike problems. Errors come last,
 * because the end of the output is what people see first in a terminal.
 */
export function formatProblems(problems: Problem[]): string[] {
  const kinds = problems.map(kindOf);
  const alike = Map.groupBy(problems, (_, i) => kinds[i]);
  const entries = problems.flatMap((problem, i) => {
    const group = alike.get(kinds[i])!;
    return group.length <= FEW ? [[problem]] : group[0] === problem ? [group] : [];
  });
  const { error = [], other = [] } = Object.groupBy(
    entries,
    ([{ level }]) => level === "error" ? level : "other",
  );
  // Warnings must not crowd out the errors that stop the bot.
  const shown = other.slice(0, Math.max(LIMITS.problems - error.length, 0)).concat(
    error.slice(0, LIMITS.problems),
  );
  const more = entries.length - shown.length;
  return shown.map(formatEntry).concat(more > 0 ? `…and ${more} more.` : []);
}

/**
 * Formats one problem, or a group of alike problems, as a line such as:
 *
 * `config.json:4:7: error: customCommands.equalTo["hi"]: Has no response. …`
 */
function formatEntry([first, ...others]: Problem[]): string {
  const { level, path, text } = first;
  const where = ({ place }: Problem): string =>
    place ? `${place.file}:${place.line}:${place.column}` : "";
  const line = [where(first), level, formatPath(path), text].filter(Boolean).join(": ");
  const places = [...new Set(others.map(where))].filter((place) => place !== where(first));
  const also = places.length ? `, also at ${places.slice(0, PLACES[level]).join(", ")}` : "";
  const rest = places.length > PLACES[level] ? ", …" : "";
  return withoutControls(
    others.length ? `${line} (${others.length + 1} times${also}${rest})` : line,
  );
}

export function formatPath(path: Path): string {
  return path.map((key) =>
    typeof key === "string" && /^[a-z$]\w{0,99}$/i.test(key)
      ? `.${key}`
      : `[${JSON.stringify(key).slice(0, 200)}]`
  ).join("").replace(/^\./, "");
}

/**
 * Formats a problem in a text that has no file, such as a command made in chat: "line 2: title: Is
 * too long. …"
 */
export function describeProblem({ place, path, text }: Problem): string {
  const parts = [place && `line ${place.line}`, formatPath(path), text];
  return withoutControls(parts.filter(Boolean).join(": "));
}

export const hasErrors = (problems: Problem[]): boolean =>
  problems.some(({ level }) => level === "error");
