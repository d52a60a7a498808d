/**
 * Notices when watched files and folders change. It polls, because polling also works when a
 * symbolic link is pointed somewhere else, or when the files are mounted into a container.
 */
import { fingerprint } from "./files.ts";

/**
 * While nothing is changing, each call of `look` checks only this many files, and the next call
 * continues with the following ones. That keeps polling cheap when there are very many files.
 */
const CHECKED_AT_ONCE = 400;

export class Changes {
  #known = new Map<string, string>();
  #unchecked = this.#known.keys();
  #count = 0;
  #justChanged = false;

  /**
   * Starts watching a file or folder, or accepts its current state as the one to compare with.
   * Returns its fingerprint, a string that changes whenever the file does.
   */
  watch(path: string): string {
    return this.#known.set(path, fingerprint(path)).get(path)!;
  }

  forget(): void {
    this.#known.clear();
  }

  /**
   * Checks for changes, and returns how many have been seen in total. The caller compares that
   * number with the previous one. Cheap enough to call several times a second.
   */
  look(): number {
    const differs = (path: string): boolean => this.#known.get(path) !== fingerprint(path);
    const some = this.#unchecked.take(CHECKED_AT_ONCE).toArray();
    if (some.length < CHECKED_AT_ONCE) this.#unchecked = this.#known.keys();
    if (!this.#justChanged && !some.some(differs)) return this.#count;
    // After a change, check every file on each call until a call finds nothing new. The count then
    // keeps rising throughout a deploy of many files, so the bot reloads only once, at the end.
    const changed = [...this.#known.keys()].filter(differs);
    for (const path of changed) this.watch(path);
    this.#justChanged = changed.length > 0;
    return this.#count += changed.length;
  }
}
