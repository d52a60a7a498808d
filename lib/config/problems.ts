/** What can be wrong with a config, and how the operator is told. */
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
  /** The cause and the remedy. */
  text: string;
}

export type Report = (level: Level, path: Path, text: string) => void;

/** Those with no place first, then those in `files` in that order, then the rest by file name. */
export function sortProblems(problems: Problem[], files: string[]): void {
  const rank = ({ file }: Place): number =>
    files.includes(file) ? files.indexOf(file) : files.length;
  problems.sort(({ place: a }, { place: b }) => {
    if (!a || !b) return Number(Boolean(a)) - Number(Boolean(b));
    if (a.file !== b.file) return rank(a) - rank(b) || (a.file < b.file ? -1 : 1);
    return a.line - b.line || a.column - b.column;
  });
}

export function formatProblems(problems: Problem[]): string[] {
  const more = problems.length - LIMITS.problems;
  const errors = problems.filter(({ level }) => level === "error");
  // Warnings must not crowd out the errors that stop the bot.
  const shown = more > 0
    ? errors.concat(problems.filter(({ level }) => level !== "error"))
    : problems;
  return shown.slice(0, LIMITS.problems).map(formatProblem).concat(
    more > 0 ? `…and ${more} more.` : [],
  );
}

/** `config.json:4:7: error: customCommands.equalTo["hi"]: Has no response. …` */
function formatProblem({ level, place, path, text }: Problem): string {
  const where = place && `${place.file}:${place.line}:${place.column}`;
  return withoutControls([where, level, formatPath(path), text].filter(Boolean).join(": "));
}

export function formatPath(path: Path): string {
  return path.map((key) =>
    typeof key === "string" && /^[a-z$]\w{0,99}$/i.test(key)
      ? `.${key}`
      : `[${JSON.stringify(key).slice(0, 200)}]`
  ).join("").replace(/^\./, "");
}

/** For a text with no file: "line 2: title: Is too long. …" */
export function describeProblem({ place, path, text }: Problem): string {
  const parts = [place && `line ${place.line}`, formatPath(path), text];
  return withoutControls(parts.filter(Boolean).join(": "));
}

export const hasErrors = (problems: Problem[]): boolean =>
  problems.some(({ level }) => level === "error");
