/** Turns Markdown files into entries of a table, by name. A file's own name beats an alias. */
import { splitTrigger } from "../commands/prefixes.ts";
import type { Problem, Report } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { reportInto } from "../config/tree.ts";
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import type { Compilation } from "./compilation.ts";
import type { Entry } from "./response.ts";

export const pathOfFile = ({ file }: CommandFile): Path => ["commandFolders", file];

export function fileEntries(
  files: CommandFile[],
  { config, prefixes, report }: Compilation,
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

  const added = files.filter((read) => {
    const { file, name, definition } = read;
    return add(name, {
      ...definition,
      path: pathOfFile(read),
    }, file);
  });
  for (const read of added) {
    for (const [i, alias] of read.definition?.aliases?.entries() ?? []) {
      const path = [...pathOfFile(read), "aliases", i];
      add(nameOf(alias), { alias: read.name, listed: true, path }, read.file);
    }
  }
  return table;
}

/** Like `report`, but a path in one of the files is placed in that file. */
export function reportingInto(files: CommandFile[], problems: Problem[], report: Report): Report {
  const trees = new Map(files.map(({ file, tree }) => [file, tree]));
  return (level, path, text) => {
    const [key, file, ...rest] = path;
    const tree = key === "commandFolders" && trees.get(file as string);
    if (tree) reportInto(problems, tree)(level, rest, text);
    else report(level, path, text);
  };
}
