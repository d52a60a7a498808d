/**
 * Queries on the `commands` table, which holds the current version of each command made in chat.
 *
 * A "key" is a command's name or alias, normalized by `fold` (lower case and so on). A "source" is
 * the command's Markdown text, including any front matter.
 */
import type { Database } from "./database.ts";

export interface Version {
  name: string;
  /** The key of the name, followed by the keys of the aliases, separated by tabs. */
  keys: string;
  source: string;
  author: string;
  at: number;
}

/**
 * The `keys` column is read as bytes and decoded here. The SQLite binding cuts text off at a NUL
 * character, and an alias in an older database may contain one.
 */
const decoder = new TextDecoder();
export const COLUMNS = "keys, name, author, at, source";

export function currentVersion(db: Database, server: string, key: string): Version | undefined {
  const sql =
    "SELECT CAST(keys AS BLOB) AS bytes, name, author, at, source FROM commands WHERE server = ? AND key = ?";
  const [row] = db.query<Version & { bytes: Uint8Array }>(sql, server, key);
  return row && { ...row, keys: decoder.decode(row.bytes) };
}

export function countAll(db: Database): number {
  return db.query<{ count: number }>("SELECT count(*) AS count FROM commands")[0]?.count ?? 0;
}

export function serversWithCommands(db: Database): string[] {
  return db.query<{ server: string }>("SELECT DISTINCT server FROM commands").map((row) =>
    row.server
  );
}

export function allVersions(db: Database, server: string): Version[] {
  return db.query(`SELECT ${COLUMNS} FROM commands WHERE server = ? ORDER BY key`, server);
}

/**
 * The `keys` of all of a server's commands, one command per line. A single string takes less memory
 * in the cache than an array would.
 */
export function keyLinesOf(db: Database, server: string): string {
  const sql =
    "SELECT CAST(group_concat(keys, char(10)) AS BLOB) AS names FROM commands WHERE server = ?";
  return decoder.decode(db.query<{ names: Uint8Array | null }>(sql, server)[0]?.names ?? undefined);
}

/** For each of a server's commands, its key and then those of its aliases. */
export function keysOf(db: Database, server: string): string[][] {
  return keyLinesOf(db, server).split("\n").filter(Boolean).map((line) => line.split("\t"));
}

/**
 * Finds the command that answers to `key`, and returns the key of its name. A command's own name
 * wins over another command's alias. `all` is the result of `keysOf`.
 */
export function ownerOf(all: string[][], key: string): string | undefined {
  return (all.find(([own]) => own === key) ?? all.find((keys) => keys.includes(key)))?.[0];
}

/** Stores `version` as the command's current version, or removes the command if it is omitted. */
export function setCurrent(db: Database, server: string, key: string, version?: Version): void {
  db.query("DELETE FROM commands WHERE server = ? AND key = ?", server, key);
  if (!version) return;
  const { keys, name, author, at, source } = version;
  const sql = `INSERT INTO commands (server, key, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)`;
  db.query(sql, server, key, keys, name, author, at, source);
}
