/** Texts that were refused, which their editor finds again in the form. */
import { LRUCache } from "lru-cache";
import type { Version } from "../store/commands.ts";
import { hash } from "../text/shorten.ts";

/** Tells one version from another, in a form's ID. A command that doesn't exist has "". */
export const stampOf = (version?: Version): string =>
  version ? hash(`${version.name}\n${version.source}`) : "";

/** `stamp` is of the version that the text was to replace. */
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
