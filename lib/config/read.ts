/**
 * Parses, merges and validates the texts of the config files. The result has the `Config`, the
 * problems found, and a function with which later stages report more problems at the right line.
 */
import { checkConflict } from "./conflict.ts";
import type { Definition } from "./definitions.ts";
import { hasErrors, type Level, type Problem, type Report } from "./problems.ts";
import type { Flaw } from "./restrictions.ts";
import type { Config } from "./schema.ts";
import { checkTopLevel, switchOffBroken } from "./switch-off.ts";
import { merge, nodeAt, parseTree, reportInto, toTree, type Tree } from "./tree.ts";
import { validateConfig } from "./validate.ts";

export interface Source {
  file: string;
  text: string;
  /** Set if the file is neither valid UTF-8 nor marked as UTF-16. */
  mayBeMisread?: boolean;
}

export interface Reading {
  /**
   * If the config has errors, this holds only its valid parts. It is absent if not even those could
   * be read, as after a serious syntax error.
   */
  config?: Config;
  /** Adds a problem to `problems`, with the file and line at which the given path was written. */
  report: Report;
  problems: Problem[];
  /**
   * Broken restrictions of single commands, of categories and of `editors`. They are kept apart
   * from `problems`, because an error here switches off only that part, and the bot still runs.
   */
  restrictionProblems?: Problem[];
  files: string[];
  /** All the files, merged. */
  tree?: Tree;
}

/** The result of reading one Markdown command, either from a file or from text typed in chat. */
export interface CommandFile {
  file: string;
  /** The command's trigger without the prefix: "rules" for "!rules". */
  name: string;
  /** The name of the file's command folder, such as "tags". */
  root?: string;
  /**
   * The folders between that one and the file, outermost first. The first is the file's category in
   * help, unless the file sets `category`.
   */
  folders?: string[];
  /** Set on the switched-off placeholder that is used in place of a file with errors. */
  silenced?: boolean;
  /**
   * Whether the author is trying to restrict the command: the front matter has a key that sounds
   * like a restriction, or the file has what may be a broken restriction.
   */
  meansToRestrict?: boolean;
  /** The lines of the front matter that speak of a category, or of being private. */
  categoryLines?: string[];
  /**
   * Where the file names a category without being put in it, as in a line of its answer. That is a
   * broken restriction if the category has checks, which only the config can tell.
   */
  strayCategories?: Flaw[];
  /** If the file has errors, this is absent, or has only its aliases. */
  definition?: Definition;
  /**
   * The line on which the answer starts. It is absent if `format` gives the answer, and not the
   * body.
   */
  line?: number;
  /**
   * The parsed front matter, kept so that problems found later can be given a line and a column.
   */
  tree: Tree;
  problems: Problem[];
}

/**
 * Reads the config from `sources`, each of which overrides the ones before it. `code` has the
 * trigger and the definition of each command that is defined in code.
 */
export function readConfig(sources: Source[], code: [trigger: string, object][] = []): Reading {
  const files = sources.map(({ file }) => file);
  const problems = sources.flatMap((each) => [...checkEncoding(each), ...checkConflict(each)]);
  if (hasErrors(problems)) return { problems, files, report: () => {} };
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

/**
 * Adds the commands that are defined in code to the `typed` table, so that they are validated like
 * any other. They have no file, so problems are reported at "(code)", with the command's position
 * in the list as the line number.
 */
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

/** Reports a file that is not plain text, or that may have been read in the wrong encoding. */
export function checkEncoding({ file, text, mayBeMisread }: Source): Problem[] {
  const problem = (level: Level, text: string): Problem[] => [
    { level, place: { file, line: 1, column: 1 }, path: [], text },
  ];
  if (text.startsWith("{\\rtf")) {
    return problem(
      "error",
      "Is rich text. Save it as plain text. In TextEdit, that is Format > Make Plain Text.",
    );
  }
  if (text.includes("\0")) {
    return problem(
      "error",
      "Is not plain text: it has a NUL character. Save it as plain text, in UTF-8.",
    );
  }
  const notice =
    "Is not valid UTF-8, so some letters may come out wrong, though Windows-1252 reads well. Save it as UTF-8.";
  return mayBeMisread ? problem("notice", notice) : [];
}
