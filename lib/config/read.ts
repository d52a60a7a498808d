/** Config text in; a checked `Config` out, with a way to report on any part of it. */
import type { Decoded } from "../text/decode.ts";
import type { Definition } from "./definitions.ts";
import type { Problem, Report } from "./problems.ts";
import type { Config } from "./schema.ts";
import { checkTopLevel, switchOffBroken } from "./switch-off.ts";
import { merge, nodeAt, parseTree, reportInto, toTree, type Tree } from "./tree.ts";
import { validateConfig } from "./validate.ts";

export interface Source extends Decoded {
  file: string;
}

export interface Reading {
  /** With errors, only the sound parts. Absent if the syntax is too broken for that. */
  config?: Config;
  /** Adds to `problems`, at the place where that path was written. */
  report: Report;
  problems: Problem[];
  /** About single commands and categories. Their errors switch those off, and let the rest run. */
  restrictionProblems?: Problem[];
  files: string[];
  /** All the files, merged. */
  tree?: Tree;
}

/** A Markdown file, or what was typed in chat, as a command. */
export interface CommandFile {
  file: string;
  /** Its trigger, less the prefix. */
  name: string;
  /** The subfolder that it is in, which is its category unless it names another. */
  folder?: string;
  /** Set on what stands in for a file with errors. */
  silenced?: boolean;
  /** Whether its front matter names a check, or it has a broken restriction. */
  meansToRestrict?: boolean;
  /** Every category that it names as a setting, also where that does nothing. */
  categoriesNamed?: { name: string; line: number; level: "error" | "warning" }[];
  /** If the file has errors, this is absent, or has only its aliases. */
  definition?: Definition;
  /** The line on which its answer starts, if that is its body. */
  line?: number;
  /** Its front matter, for the places of later problems. */
  tree: Tree;
  problems: Problem[];
}

/** Each source overrides the ones before it. `code` is the definitions of commands in code. */
export function readConfig(sources: Source[], code: [trigger: string, object][] = []): Reading {
  const files = sources.map(({ file }) => file);
  const problems = sources.flatMap(checkEncoding);
  const trees = sources.map(({ file, text }) => parseTree(file, text, problems));
  if (!trees.every((tree) => tree !== undefined)) return { problems, files, report: () => {} };
  let tree = trees.reduce((earlier: Tree, later) => merge(earlier, later));

  if (code.length) tree = addCode(tree, code, problems);
  const report = reportInto(problems, tree);
  const { problems: restrictionProblems, switchedOff } = switchOffBroken(tree);
  for (const problem of checkTopLevel(tree)) problems.push(problem);
  const config = validateConfig(tree, report);
  return {
    config: config && { ...config, switchedOff },
    restrictionProblems,
    report,
    problems,
    files,
    tree,
  };
}

/** Commands in code are more `typed` commands, and are checked alike. The line is their number. */
function addCode(tree: Tree, code: [string, object][], problems: Problem[]): Tree {
  const file = "(code)";
  const table = ["customCommands", "typed"];
  const empty = toTree({ customCommands: { typed: {} } }, { file, line: 1, column: 1 });
  const all = merge(empty, tree);
  const typed = nodeAt(all, table).value;
  if (!(typed instanceof Map)) return tree;
  for (const [i, [trigger, definition]] of code.entries()) {
    const rival = typed.get(trigger);
    const level = rival?.file === file ? "warning" : "error";
    const text = "A command in code has this trigger too. Rename one.";
    if (rival) problems.push({ level, place: rival, path: [...table, trigger], text });
    typed.set(trigger, toTree(definition, { file, line: i + 1, column: 1 }));
  }
  return all;
}

export function checkEncoding({ file, text, garbledAt }: Source): Problem[] {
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
