/** Notices changes to files by polling, which also sees a swapped link and a container's mount. */
import { fingerprint } from "./files.ts";

/** Each look checks this many files, in turn. */
const CHECKED_AT_ONCE = 400;

export class Changes {
  #known = new Map<string, string>();
  #unchecked = this.#known.keys();
  #count = 0;
  #justChanged = false;

  /** Gives a file's or folder's fingerprint, and from now on compares with it. */
  watch(path: string): string {
    return this.#known.set(path, fingerprint(path)).get(path)!;
  }

  forget(): void {
    this.#known.clear();
    this.#unchecked = this.#known.keys();
  }

  /** A number that grows with each change. Cheap enough to ask for several times a second. */
  look(): number {
    const differs = (path: string): boolean => this.#known.get(path) !== fingerprint(path);
    const some = this.#unchecked.take(CHECKED_AT_ONCE).toArray();
    if (some.length < CHECKED_AT_ONCE) this.#unchecked = this.#known.keys();
    if (!this.#justChanged && !some.some(differs)) return this.#count;
    // All of them, until they hold still, so that a deploy of many files is one reload.
    const changed = [...this.#known.keys()].filter(differs);
    for (const path of changed) this.watch(path);
    this.#justChanged = changed.length > 0;
    return this.#count += changed.length;
  }
}
