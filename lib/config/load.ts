/** Config text in; a catalog and every problem out. */
import { type Catalog, createCatalog } from "../catalog.ts";
import type { CodeCommand } from "../code.ts";
import type { Decoded } from "../text/decode.ts";
import type { Problem, Report } from "./problems.ts";
import { merge, nodeAt, parseTree, type Tree } from "./tree.ts";
import { validate } from "./validate.ts";

export interface Source extends Decoded {
  file: string;
}

export interface Loaded {
  /** Absent if any problem is an error. */
  catalog?: Catalog;
  problems: Problem[];
}

/** Each source overrides the ones before it. */
export function load(files: Source[], code: CodeCommand[] = []): Loaded {
  const sources = code.length ? [...files, sourceOf(code)] : files;
  const problems = sources.flatMap(checkEncoding);
  const trees = sources.map(({ file, text }) => parseTree(file, text, problems));
  if (!trees.every((tree) => tree !== undefined)) return { problems };
  const tree = trees.reduce((earlier: Tree, later) => merge(earlier, later));

  const report: Report = (level, path, text) => {
    const place = level === "notice" ? undefined : nodeAt(tree, path);
    problems.push({ level, place, path, text });
  };
  for (const { trigger } of code) {
    const path = ["customCommands", "typed", trigger];
    const written = (tree: Tree): boolean => nodeAt(tree, path) !== nodeAt(tree, path.slice(0, -1));
    const place = trees.slice(0, -1).find(written);
    if (!place) continue;
    const text = "A command in code has this trigger too. Rename one.";
    problems.push({ level: "error", place: nodeAt(place, path), path, text });
  }
  const config = validate(tree, report);
  const runs = new Map(code.map(({ trigger, run }) => [trigger, run]));
  const catalog = config && createCatalog(config, runs, report);

  const order = ({ place }: Problem): number[] =>
    place
      ? [sources.findIndex(({ file }) => file === place.file), place.line, place.column]
      : [-1, 0, 0];
  problems.sort((a, b) => order(a).map((n, i) => n - order(b)[i]).find(Boolean) ?? 0);
  return problems.some(({ level }) => level === "error") ? { problems } : { catalog, problems };
}

/** Commands in code are one more layer of `typed` commands, a line each, and are checked alike. */
function sourceOf(code: CodeCommand[]): Source {
  const lines = code.map(({ trigger, ...rest }) =>
    `${JSON.stringify(trigger)}: ${JSON.stringify(rest)}`
  );
  return { file: "(code)", text: `{"customCommands": {"typed": {${lines.join(",\n")}}}}` };
}

function checkEncoding({ file, text, garbledAt }: Source): Problem[] {
  if (garbledAt === undefined) return [];
  const lines = text.slice(0, garbledAt).split("\n");
  return [{
    level: "warning",
    place: { file, line: lines.length, column: lines[lines.length - 1].length + 1 },
    path: [],
    text: `The file is not UTF-8, and as Windows-1252 this reads "${
      text.slice(garbledAt, garbledAt + 4)
    }". If that is wrong, save the file as UTF-8.`,
  }];
}
