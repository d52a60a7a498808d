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
  const keys = path.map((key) =>
    typeof key === "string" && /^[a-z$]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`
  );
  const where = place && `${place.file}:${place.line}:${place.column}`;
  return [where, level, keys.join("").replace(/^\./, ""), text].filter(Boolean).join(": ");
}
