/**
 * Reads the folders that the config lists in `commandFolders`. Each Markdown file in them defines
 * one command.
 */
import { basename, join, resolve } from "node:path";
import { LIMITS } from "../config/limits.ts";
import { readCommandFile, unreadFile } from "../config/markdown/read.ts";
import type { Report } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { counted } from "../model/phrases.ts";
import { nameOfFile } from "../text/filename.ts";
import type { Steps } from "../text/steps.ts";
import { Changes } from "./changes.ts";
import { readText } from "./files.ts";

/**
 * Names to ignore: dot files, the folder's own README, and the temporary or backup files that text
 * editors and merge tools leave behind, such as faq.bak.md or faq_BASE_123.md.
 */
const SKIPPED =
  /^\.|^~\$|^readme\.md$|[._](?:backup|base|local|remote)_\d+\.md$|\.(?:bak|orig)\.md$/i;
const MISNAMED = /\.(?:txt|tags?|markdown|mdx|rtf)$/i;
const NAMED = 5;
const TOO_DEEP = `its subfolders are nested over the limit of ${LIMITS.nesting} levels`;

type Location = Required<Pick<CommandFile, "root" | "folders">>;
type Warn = (text: string) => void;

export class Folders {
  changes = new Changes();
  #cache = new Map<string, { version: string; read: CommandFile }>();

  /**
   * Returns the command files under `roots`, and parses only those that changed since the last
   * call. Problems with a folder go to `report`, as problems of the config's `commandFolders`
   * entry. Problems inside a file are returned with that file.
   */
  *read(roots: string[], report: Report): Steps<CommandFile[]> {
    const earlier = this.#cache;
    const cache = this.#cache = new Map() as typeof earlier;
    const visited = new Set<string>();
    const misnamed: string[] = [];
    const { changes } = this;
    changes.forget();

    function* visit(folder: string, warn: Warn, where: Location): Steps<void> {
      if (where.folders.length > LIMITS.nesting) throw new RangeError(TOO_DEEP);
      const real = Deno.realPathSync(folder);
      if (visited.has(real)) {
        return warn(
          `${folder} leads to a folder that is read already. Remove the link or the entry.`,
        );
      }
      visited.add(real);
      const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !SKIPPED.test(name))
        .map((entry) => ({
          ...entry,
          file: join(folder, entry.name),
          // An accent in a name is stored as one character or as two, depending on the machine. Read
          // it as one, so that help has the same names, in the same order, everywhere.
          name: entry.name.normalize(),
        }))
        .sort((a, b) => (a.name === b.name ? a.file < b.file : a.name < b.name) ? -1 : 1);
      for (const { file, name, isDirectory, isSymlink } of entries) {
        yield;
        const isCommand = /\.md$/i.test(name);
        const state = isCommand || isDirectory || isSymlink ? changes.watch(file) : "";
        if (isSymlink && /^(missing|unreadable)$/.test(state)) {
          warn(`${file} is a link that leads nowhere. Fix or remove it.`);
        } else if (isDirectory || isSymlink && Deno.statSync(file).isDirectory) {
          try {
            yield* visit(file, warn, { ...where, folders: [...where.folders, name] });
          } catch (error) {
            if (error instanceof RangeError) throw error;
            warn(`${file} is skipped: ${whyUnread(file, error as Error)}. Fix or remove it.`);
          }
        } else if (MISNAMED.test(name)) misnamed.push(file);
        else if (isCommand) {
          const [version, kept] = [`${state} ${where.root}/${where.folders}`, earlier.get(file)];
          const read = kept?.version === version
            ? kept.read
            : { ...readFile(file, name), ...where };
          cache.set(file, { version, read });
        }
      }
    }

    function* visitRoot(root: string, warn: Warn): Steps<void> {
      if (changes.watch(root) === "missing") {
        return warn(`There is no folder ${root}. Make it, or correct the name.`);
      }
      const [files, folders] = [cache.size, visited.size];
      yield* visit(root, warn, { root: basename(resolve(root)), folders: [] });
      if (misnamed.length) {
        const count = counted(misnamed.length, "file");
        const hasRichText = misnamed.some((file) => /\.rtf$/i.test(file));
        const rule = `A command's file must end in .md${
          hasRichText ? ", and be saved as plain text" : ""
        }.`;
        const names = misnamed.splice(0).slice(0, NAMED).join(", ");
        warn(`Skipped ${count}, such as ${names}. ${rule}`);
      }
      if (cache.size === files && visited.size > folders) {
        warn(`${root} has no .md file, and so no command. Add one, such as faq.md.`);
      }
    }

    for (const [i, root] of roots.entries()) {
      const path = ["commandFolders", i];
      try {
        yield* visitRoot(root, (text) => report("warning", path, text));
      } catch (error) {
        const { message } = error as Error;
        report("error", path, `Can't read the folder: ${message}. Fix that, or name another.`);
      }
    }
    return Array.from(cache.values(), ({ read }) => read);
  }
}

/**
 * Explains why a path could not be read. When a file's name is not valid UTF-8, Deno lists it with
 * U+FFFD in place of the bad bytes. No file has that name, so Deno's own error would mislead.
 */
const whyUnread = (path: string, { message }: Error): string =>
  path.includes("\ufffd") ? "its name is not UTF-8" : message;

function readFile(file: string, fileName: string): CommandFile {
  const name = nameOfFile(fileName.slice(0, -".md".length)).trim();
  try {
    const source = readText(file);
    if (source) return readCommandFile(source, name);
    throw new Error("it went away while the folder was read");
  } catch (error) {
    const place = { file, line: 1, column: 1 };
    const text = `Can't read it: ${whyUnread(file, error as Error)}. Fix or remove it.`;
    return unreadFile({ level: "error", place, path: [], text }, name);
  }
}
