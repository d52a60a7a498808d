/** Keeps the catalog in step with the config files. */
import type { Catalog } from "../catalog.ts";
import type { CodeCommand } from "../code.ts";
import { Fatal, log } from "../log.ts";
import { DEFAULT_FILE, loadFiles } from "./files.ts";
import { formatProblems } from "./problems.ts";

/** The last config that had no errors. */
export interface Live {
  catalog: Catalog;
  onReload?(): void;
}

// Polling sees what file events can miss: a save by rename, a swapped link, a container's mount.
const POLL = 250;

function fingerprint(file: string): string {
  try {
    const { ino, size, mtime, ctime } = Deno.statSync(file);
    return `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
  } catch {
    return "missing";
  }
}

export function watchConfig(files: string[], code?: CodeCommand[]): Live {
  const watched = files.length ? files : [DEFAULT_FILE];
  const look = (): string => watched.map(fingerprint).join();
  let seen = look();
  let loaded = seen;

  const { catalog, problems } = loadFiles(files, code);
  for (const line of formatProblems(problems)) console.error("%s", line);
  if (!catalog) throw new Fatal("The config has errors. Mend them and try again.");
  const live: Live = { catalog };

  function reload(): void {
    // By name, so that a deleted config.json is an error and not a switch to the built-in one.
    const { catalog, problems } = loadFiles(watched, code);
    formatProblems(problems.filter(({ level }) => level !== "notice")).forEach(log);
    if (!catalog) return log("The config has errors. Keeping the last good one.");
    live.catalog = catalog;
    log("Reloaded the config.");
    live.onReload?.();
  }

  Deno.unrefTimer(setInterval(() => {
    const before = seen;
    seen = look();
    // A file that changed since the last look may be half written.
    if (seen !== before || seen === loaded) return;
    loaded = seen;
    reload();
  }, POLL));
  return live;
}
