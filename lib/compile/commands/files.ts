/**
 * Turns Markdown command files into a table of entries by command name, ready to be compiled, and
 * reports mistakes in their names and categories. If one file's name is another file's alias, the
 * file with that name wins.
 */
import { splitTrigger } from "../../commands/prefixes.ts";
import type { Problem, Report } from "../../config/problems.ts";
import type { CommandFile } from "../../config/read.ts";
import { STAYS_PUBLIC } from "../../config/restrictions.ts";
import { entriesOf, nodeAt, reportInto } from "../../config/tree.ts";
import type { Command, Path } from "../../model/command.ts";
import { fold } from "../../text/fold.ts";
import type { Compilation } from "./compilation.ts";
import type { Entry } from "./response.ts";

export const pathOfFile = ({ file }: CommandFile): Path => ["commandFolders", file];

/**
 * Returns the path of the Markdown file that defines a command, or undefined for other commands.
 */
export const fileOf = ({ path: [key, file] }: { path: Path }): string | undefined =>
  key === "commandFolders" ? String(file) : undefined;

/**
 * Whether `name` refers to the category whose normalized name is `key`. This also accepts a name
 * that has run into the next setting for lack of a line break, as in "Modshidden: true".
 */
const namesCategory = (name: string, key: string): boolean =>
  fold(name).startsWith(key) && /^$|^\w+:/.test(fold(name).slice(key.length));

/** Finds a line that names a category with checks, but doesn't put the command in that category. */
export function strayCategory(
  { definition, categoriesNamed }: CommandFile,
  { guarded }: Compilation["guards"],
): Required<CommandFile>["categoriesNamed"][number] | undefined {
  const own = fold(definition?.category?.trim() ?? "");
  return categoriesNamed?.find(({ name }) =>
    guarded.some(({ key }) => key !== own && namesCategory(name, key))
  );
}

function entryOf(read: CommandFile): Entry {
  const { definition, line, silenced } = read;
  return {
    ...definition,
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
    const stray = strayCategory(read, guards);
    if (stray) {
      const text = [
        `Names a category that has checks, where that does nothing: "category: ${stray.name}".`,
        ...stray.level === "warning" ? [STAYS_PUBLIC] : [],
        "Write it once, on a line of its own between the two lines of ---.",
      ];
      report(stray.level, pathOfFile(read), text.join(" "), stray.line);
    }
  }

  // Add the working files and their aliases first, and the switched-off files after them, so that a
  // file with errors can't take a name away from a file that works.
  for (const some of [files.filter((f) => !f.silenced), files.filter((f) => f.silenced)]) {
    const added = some.filter((read) => add(read.name, entryOf(read), read.file));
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
 * Warns where a command may have lost its checks by accident. A file gets the checks of the
 * category that its folder is named after, so it loses them if the file names another category, or
 * if the folder is renamed (which shows up as a category with checks that nothing uses).
 */
export function checkFolders(
  { config, files, guards, report }: Compilation,
  commands: Command[],
): void {
  const keyOf = (name = ""): string => fold(name.trim());
  // Leave out categories with a broken restriction, since an error is already reported for those.
  const guardedKeys = new Set(guards.guarded.flatMap(({ key, disabled }) => disabled ? [] : key));
  const used = new Set(commands.map(({ category }) => category?.key));
  for (const read of files) {
    const [folder, named] = [keyOf(read.folder), keyOf(read.definition?.category)];
    used.add(folder);
    if (read.silenced || folder === named || !guardedKeys.has(folder)) continue;
    const text = "Takes the file out of its folder's checks. Remove this, or move the file.";
    report("warning", [...pathOfFile(read), "category"], text);
  }
  // Don't warn about unused categories if some commands are unknown here. The category may be used
  // by a command made in chat, or by a file that has errors or was not read.
  const hasUnreadFiles = files.some(({ silenced }) => silenced) ||
    config.commandFolders.length > 0 && !files.length;
  if (config.editors || hasUnreadFiles) return;
  for (const name of Object.keys(config.categories)) {
    if (!guardedKeys.has(keyOf(name)) || used.has(keyOf(name))) continue;
    const text = "Has checks, but no command or folder has this name. Rename or remove it.";
    report("warning", ["categories", name], text);
  }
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
