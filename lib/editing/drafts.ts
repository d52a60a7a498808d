/** Texts that were refused, which their editor finds again in the form. */
import { setBounded } from "../model/bounded.ts";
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

export interface Drafts {
  keep(server: string, author: string, key: string, draft: Draft): void;
  get(server: string, author: string, key: string): Draft | undefined;
  drop(server: string, author: string, key: string): void;
}

const PER_SERVER = 10;

export function createDrafts(): Drafts {
  const servers = new Map<string, Map<string, Draft>>();
  return {
    keep: (server, author, key, draft) =>
      setBounded(servers.getOrInsert(server, new Map()), `${author} ${key}`, draft, PER_SERVER),
    get: (server, author, key) => servers.get(server)?.get(`${author} ${key}`),
    drop: (server, author, key) => servers.get(server)?.delete(`${author} ${key}`),
  };
}
