/** Reads the Markdown files of `commandFolders`. */
import { join } from "node:path";
import { readCommandFile } from "../config/markdown/read.ts";
import type { Report } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { counted } from "../model/phrases.ts";
import { nameOfFile } from "../text/filename.ts";
import { type Changes, createChanges } from "./changes.ts";
import { fingerprint, readText } from "./files.ts";

export interface Folders extends Omit<Changes, "follow"> {
  /** Reads only the files that changed since the last time. `report` is for the list of folders. */
  read(roots: string[], report: Report): CommandFile[];
}

/** Dot files, the folder's own README, and what editors and merges leave behind. */
const SKIPPED =
  /^\.|^~\$|^readme\.md$|[._](?:backup|base|local|remote)_\d+\.md$|\.(?:bak|orig)\.md$/i;
const MISNAMED = /\.(?:txt|tags?|markdown|mdx)$/i;
const NAMED = 5;

export function createFolders(): Folders {
  let cache = new Map<string, { version: string; read: CommandFile }>();
  const changes = createChanges();

  function read(roots: string[], report: Report): CommandFile[] {
    const earlier = cache;
    cache = new Map();
    const visited = new Set<string>();
    /** The fingerprint of each file and folder. */
    const known = new Map<string, string>();
    const trees = [...roots];
    const misnamed: string[] = [];

    function visit(
      folder: string,
      warn: (text: string) => void,
      category?: string,
      isLink = false,
    ): void {
      known.set(folder, fingerprint(folder));
      const real = Deno.realPathSync(folder);
      if (visited.has(real)) {
        return warn(
          `${folder} leads to a folder that is read already. Remove the link or the entry.`,
        );
      }
      visited.add(real);
      if (isLink) trees.push(folder);
      const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !SKIPPED.test(name));
      for (
        const { name, isDirectory, isSymlink } of entries.sort((a, b) => a.name < b.name ? -1 : 1)
      ) {
        const file = join(folder, name);
        if (isSymlink && /^(missing|unreadable)$/.test(fingerprint(file))) {
          warn(`${file} is a link that leads nowhere. Mend or remove it.`);
        } else if (isDirectory || isSymlink && Deno.statSync(file).isDirectory) {
          try {
            visit(file, warn, category ?? name, isSymlink);
          } catch (error) {
            warn(`${file} is skipped: ${whyUnread(file, error as Error)}. Mend or remove it.`);
          }
        } else if (MISNAMED.test(name)) misnamed.push(file);
        else if (/\.md$/i.test(name)) {
          known.set(file, fingerprint(file));
          const version = `${known.get(file)} ${category}`;
          const kept = earlier.get(file);
          cache.set(
            file,
            kept?.version === version ? kept : { version, read: readFile(file, name, category) },
          );
        }
      }
    }

    for (const [i, root] of roots.entries()) {
      const path = ["commandFolders", i];
      try {
        const warn = (text: string): void => report("warning", path, text);
        const [before, seen] = [cache.size, visited.size];
        if (known.set(root, fingerprint(root)).get(root) === "missing") {
          warn(`There is no folder ${root}. Make it, or correct the name.`);
        } else visit(root, warn);
        if (misnamed.length) {
          const count = counted(misnamed.length, "file");
          const names = misnamed.splice(0).slice(0, NAMED).join(", ");
          warn(`Skipped ${count}, such as ${names}. A command's file must end in .md.`);
        }
        if (cache.size === before && visited.size > seen) {
          warn(`${root} has no .md file, and so no command. Add one, such as faq.md.`);
        }
      } catch (error) {
        report(
          "error",
          path,
          `Can't read the folder: ${(error as Error).message}. Mend that, or name another.`,
        );
      }
    }
    changes.follow(known, trees);
    return Array.from(cache.values(), ({ read }) => read);
  }

  return { ...changes, read };
}

/** Deno gives a name that is not UTF-8 with U+FFFD in it, which leads to no file. */
const whyUnread = (path: string, { message }: Error): string =>
  path.includes("\ufffd") ? "its name is not UTF-8" : message;

function readFile(file: string, fileName: string, category?: string): CommandFile {
  const name = nameOfFile(fileName.slice(0, -".md".length)).trim();
  try {
    const text = readText(file);
    if (text) return readCommandFile({ file, ...text }, name, category);
    throw new Error("it went away while the folder was read");
  } catch (error) {
    const place = { file, line: 1, column: 1 };
    const text = `Can't read it: ${whyUnread(file, error as Error)}. Mend or remove it.`;
    return {
      file,
      name,
      tree: { ...place, value: null },
      problems: [{ level: "error", place, path: [], text }],
    };
  }
}
