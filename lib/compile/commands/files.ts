/**
 * Turns Markdown command files into a table of entries by command name, ready to be compiled, and
 * reports mistakes in their names and categories. If one file's name is another file's alias, the
 * file with that name wins.
 */
import { splitTrigger } from "../../commands/prefixes.ts";
import type { Problem, Report } from "../../config/problems.ts";
import type { CommandFile } from "../../config/read.ts";
import { isAbout } from "../../config/restrictions.ts";
import { entriesOf, nodeAt, reportInto } from "../../config/tree.ts";
import type { Path } from "../../model/command.ts";
import { fold } from "../../text/fold.ts";
import type { Compilation } from "./compilation.ts";
import type { Entry } from "./response.ts";

export const pathOfFile = ({ file }: CommandFile): Path => ["commandFolders", file];

/**
 * Returns the path of the Markdown file that defines a command, or undefined for other commands.
 */
export const fileOf = ({ path: [key, file] }: { path: Path }): string | undefined =>
  key === "commandFolders" ? String(file) : undefined;

function entryOf(read: CommandFile, { declared }: Compilation["guards"]): Entry {
  const { definition, line, silenced, root = "", folders = [] } = read;
  return {
    ...definition,
    category: definition?.category ?? folders[0],
    folders: declared.has(fold(root.trim())) ? [root, ...folders] : folders,
    path: pathOfFile(read),
    line,
    switchedOff: silenced ? "file" : undefined,
  };
}

export function fileEntries(
  files: CommandFile[],
  { config, prefixes, guards, report }: Compilation,
  nameOf: (alias: string) => string,
): Map<string, Entry> {
  const table = new Map<string, Entry>();
  const owners = new Map<string, string>();
  if (!config.helpIsOff) {
    owners.set(splitTrigger(config.commands.help, prefixes).key, "the help command");
  }
  function add(name: string, entry: Entry, file: string): boolean {
    const owner = owners.get(fold(name));
    if (owner) {
      const whose = owner === file ? "this command" : owner;
      report(
        "warning",
        entry.path,
        `"${name}" is a name of ${whose} already, and is ignored here. Rename or remove it.`,
      );
      return false;
    }
    owners.set(fold(name), file);
    table.set(name, entry);
    return true;
  }

  for (const read of files.filter(({ silenced }) => !silenced)) {
    if (nameOf(read.name) !== read.name) {
      const text = "Starts with a prefix, so people must type two. Rename the file without it.";
      report("warning", pathOfFile(read), text);
    }
    const stray = read.strayCategories?.find((flaw) =>
      isAbout(flaw, guards.guarded.concat(guards.forChat?.gone ?? []))
    );
    if (stray) {
      const remedy = "Write it once, on a line of its own between the two lines of ---.";
      report("error", pathOfFile(read), `${stray.cause} ${remedy}`, stray.place.line);
    }
  }

  // Add the working files and their aliases first, and the switched-off files after them, so that a
  // file with errors can't take a name away from a file that works.
  for (const some of [files.filter((f) => !f.silenced), files.filter((f) => f.silenced)]) {
    const added = some.filter((read) => add(read.name, entryOf(read, guards), read.file));
    for (const read of added) {
      for (const [i, alias] of read.definition?.aliases?.entries() ?? []) {
        const path = [...pathOfFile(read), "aliases", i];
        add(nameOf(alias), { alias: read.name, inAliases: true, path }, read.file);
      }
    }
  }
  for (const entry of table.values()) {
    if (entry.alias !== undefined && !table.has(entry.alias)) entry.alias = nameOf(entry.alias);
  }
  return table;
}

/**
 * Wraps `report`. A problem whose path leads into one of the Markdown `files` is added to
 * `problems` with its position in that file. Any other problem is passed on to `report`.
 */
export function reportingInto(files: CommandFile[], problems: Problem[], report: Report): Report {
  const trees = new Map(files.map(({ file, tree }) => [file, tree]));
  return (level, path, text, line) => {
    const [key, file, ...rest] = path;
    const tree = key === "commandFolders" && trees.get(file as string);
    if (!tree) return report(level, path, text);
    // Front matter may have an embed's keys, such as "title", at its top level and not under
    // "embed". In that case, report the line where the key really is.
    const isLoose = rest[0] === "embed" && entriesOf(tree).has(String(rest[1]));
    const at = isLoose ? nodeAt(tree, rest.slice(1)).line : line;
    reportInto(problems, tree)(level, rest, text, at);
  };
}
