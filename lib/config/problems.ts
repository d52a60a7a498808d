/** What can be wrong with a config, and how the operator is told. */
import type { Path } from "../command.ts";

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

/** `config.json:4:7: error: customCommands.equalTo["hi"]: Has no response. …` */
export function formatProblem({ level, place, path, text }: Problem): string {
  const where = place && `${place.file}:${place.line}:${place.column}`;
  return [where, level, formatPath(path), text].filter(Boolean).join(": ");
}

export function formatPath(path: Path): string {
  return path.map((key) =>
    typeof key === "string" && /^[a-z$]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
  ).join("").replace(/^\./, "");
}
