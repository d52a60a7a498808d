/** Notices changes to a set of files and folders. */
import { type FSWatcher, watch } from "node:fs";
import { fingerprint } from "./files.ts";

export interface Changes {
  /** Starts from these fingerprints, by path, and listens to these folders with all that is in them. */
  follow(known: Map<string, string>, trees: string[]): void;
  /** A number that grows with each change. Cheap enough to ask for several times a second. */
  version(): number;
  /** Watchers keep the process alive, even unreferenced ones. */
  close(): void;
}

/** File events are missed on some mounts, so each look also checks this many files, in turn. */
const CHECKED_AT_ONCE = 20;

/** A new folder may get the inode of one that was just removed, but not its time of birth. */
function identityOf(folder: string): string {
  try {
    const { ino, birthtime } = Deno.statSync(folder);
    return `${ino} ${birthtime?.getTime()}`;
  } catch {
    return "none";
  }
}

export function createChanges(): Changes {
  let known = new Map<string, string>();
  let trees: string[] = [];
  let unchecked = known.keys();
  /** By path, with the folder that was there. A deploy puts another folder at the same path. */
  const watchers = new Map<string, { identity: string; watcher?: FSWatcher }>();
  let looksSinceClose = Infinity;
  let heard = false;
  let version = 0;

  const differs = (path: string): boolean => known.get(path) !== fingerprint(path);

  function listen(tree: string): { identity: string; watcher?: FSWatcher } {
    const identity = identityOf(tree);
    try {
      return {
        identity,
        watcher: watch(tree, { recursive: true }, () => heard = true).on("error", () => {}),
      };
    } catch {
      return { identity }; // It is missing, or the system has no watchers left. Polling goes on.
    } finally {
      heard = true; // Files may have changed while nothing listened.
    }
  }

  function look(): number {
    const stale = [...watchers].filter(([tree, { identity }]) =>
      !trees.includes(tree) || identity !== identityOf(tree)
    );
    for (const [tree, { watcher }] of stale) {
      watcher?.close();
      watchers.delete(tree);
    }
    // In Deno 2.9.6, a watcher that is opened right after another closed may get no events. The
    // next look can come at once, if this one is slow, so it waits for the one after.
    looksSinceClose = stale.length ? 0 : looksSinceClose + 1;
    for (const tree of looksSinceClose < 2 ? [] : trees) watchers.getOrInsertComputed(tree, listen);

    const some = unchecked.take(CHECKED_AT_ONCE).toArray();
    if (some.length < CHECKED_AT_ONCE) unchecked = known.keys();
    if (!heard && !trees.some(differs) && !some.some(differs)) return version;
    // All at once, so that the next look finds nothing more, however many have changed.
    heard = false;
    for (const [path, before] of known) {
      if (known.set(path, fingerprint(path)).get(path) !== before) version++;
    }
    return version;
  }

  return {
    follow(fingerprints, folders): void {
      [known, trees, unchecked] = [fingerprints, folders, fingerprints.keys()];
    },
    version: look,
    close(): void {
      trees = [];
      for (const { watcher } of watchers.values()) watcher?.close();
      watchers.clear();
    },
  };
}
