/** Reads the Markdown files of `commandFolders`, and notices when they change. */
import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";
import { readMarkdown } from "../config/markdown.ts";
import type { Report } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { nameOfFile } from "../text/filename.ts";
import { fingerprint, readText } from "./files.ts";

export interface Folders {
  /** Reads only the files that changed since the last time. `report` is for the list of folders. */
  read(roots: string[], report: Report): CommandFile[];
  /** A number that grows with each change. Cheap enough to ask for several times a second. */
  version(): number;
  /** Watchers keep the process alive, even unreferenced ones. */
  close(): void;
}

/** Dot files, the folder's own README, and what editors and merges leave behind. */
const SKIPPED =
  /^\.|^~\$|^readme\.md$|[._](?:backup|base|local|remote)_\d+\.md$|\.(?:bak|orig)\.md$/i;
const MISNAMED = /\.(?:md\.txt|markdown)$/i;
/** File events are missed on some mounts and behind links, so each look also checks this many. */
const CHECKED_AT_ONCE = 20;

export function createFolders(): Folders {
  let cache = new Map<string, { print: string; read: CommandFile }>();
  /** The fingerprint of each file and folder. */
  let known = new Map<string, string>();
  let rota = known.keys();
  const watchers: FSWatcher[] = [];
  let roots: string[] = [];
  const suspects = new Set<string>();
  let version = 0;

  function listen(folder: string): void {
    try {
      const watcher = watch(
        folder,
        (_, name) => suspects.add(folder).add(join(folder, name ?? "")),
      );
      watchers.push(watcher.on("error", () => {}));
    } catch { /* The system has no watchers left. The rota still finds changes. */ }
  }

  function close(): void {
    for (const watcher of watchers.splice(0)) watcher.close();
  }

  function read(folders: string[], report: Report): CommandFile[] {
    const earlier = cache;
    const visited = new Set<string>();
    close();
    [cache, known, roots] = [new Map(), new Map(), folders];

    function visit(folder: string, warn: (text: string) => void, category?: string): void {
      known.set(folder, fingerprint(folder));
      const real = Deno.realPathSync(folder);
      if (visited.has(real)) {
        return warn(
          `${folder} leads to a folder that is read already. Remove the link or the entry.`,
        );
      }
      visited.add(real);
      listen(folder);
      const entries = [...Deno.readDirSync(folder)].filter(({ name }) => !SKIPPED.test(name));
      for (
        const { name, isDirectory, isSymlink } of entries.sort((a, b) => a.name < b.name ? -1 : 1)
      ) {
        const file = join(folder, name);
        if (isSymlink && /^(missing|unreadable)$/.test(fingerprint(file))) {
          warn(`${file} is a link that leads nowhere. Mend or remove it.`);
        } else if (isDirectory || isSymlink && Deno.statSync(file).isDirectory) {
          visit(file, warn, category ?? name);
        } else if (MISNAMED.test(name)) warn(`${file} is skipped. Rename it to end in .md.`);
        else if (/\.md$/i.test(name)) {
          known.set(file, fingerprint(file));
          const print = `${known.get(file)} ${category}`;
          const kept = earlier.get(file);
          cache.set(
            file,
            kept?.print === print ? kept : { print, read: readFile(file, name, category) },
          );
        }
      }
    }

    for (const [i, root] of roots.entries()) {
      const path = ["commandFolders", i];
      try {
        if (fingerprint(root) !== "missing") visit(root, (text) => report("warning", path, text));
        else {
          known.set(root, "missing");
          report("warning", path, `There is no folder ${root}. Make it, or correct the name.`);
        }
      } catch (error) {
        report(
          "error",
          path,
          `Can't read the folder: ${(error as Error).message}. Mend that, or name another.`,
        );
      }
    }
    rota = known.keys();
    return Array.from(cache.values(), ({ read }) => read);
  }

  function look(): number {
    for (let i = 0; i < Math.min(CHECKED_AT_ONCE, known.size); i++) {
      const { value } = rota.next();
      if (value) suspects.add(value);
      else rota = known.keys();
    }
    for (const path of [...roots, ...suspects].filter((path) => known.has(path))) {
      const print = fingerprint(path);
      if (known.get(path) !== print) version++;
      known.set(path, print);
    }
    suspects.clear();
    return version;
  }

  return { read, version: look, close };
}

function readFile(file: string, fileName: string, category?: string): CommandFile {
  const name = nameOfFile(fileName.slice(0, -".md".length)).trim();
  try {
    return readMarkdown({ file, ...readText(file) ?? { text: "" } }, name, { category });
  } catch (error) {
    const place = { file, line: 1, column: 1 };
    const text = `Can't read it: ${(error as Error).message}. Mend or remove it.`;
    return {
      file,
      name,
      tree: { ...place, value: null },
      problems: [{ level: "error", place, path: [], text }],
    };
  }
}
