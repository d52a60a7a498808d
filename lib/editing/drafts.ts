/**
 * Remembers the texts that editors tried to save but that were refused, so that the /command form
 * can show a text again and its editor need not retype it. Drafts are kept only in memory.
 */
import { LRUCache } from "lru-cache";
import type { Version } from "../store/commands.ts";
import { hash } from "../text/shorten.ts";

/**
 * A short hash that identifies a version of a command, or "" if the command doesn't exist. It is
 * put in a form's ID, so that we can tell if the command changed while the form was open.
 */
export const stampOf = (version?: Version): string =>
  version ? hash(`${version.name}\n${version.source}`) : "";

/** An unsaved text. `stamp` identifies the version of the command that it was meant to replace. */
export interface Draft {
  stamp: string;
  text: string;
}

const PER_SERVER = 10;

export class Drafts {
  #servers = new Map<string, LRUCache<string, Draft>>();

  keep(server: string, author: string, key: string, draft: Draft): void {
    this.#servers.getOrInsertComputed(server, () => new LRUCache({ max: PER_SERVER }))
      .set(`${author} ${key}`, draft);
  }

  get(server: string, author: string, key: string): Draft | undefined {
    return this.#servers.get(server)?.get(`${author} ${key}`);
  }

  drop(server: string, author: string, key: string): void {
    this.#servers.get(server)?.delete(`${author} ${key}`);
  }
}
