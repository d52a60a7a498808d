/** The rows of the commands that servers have now. */
import type { Database } from "./database.ts";

export interface Version {
  name: string;
  /** The folded name, and those of the aliases, with tabs between. */
  keys: string;
  source: string;
  author: string;
  at: number;
}

/** `keys` is read as bytes: the binding ends a text at a NUL, which an alias could once have. */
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

export function allVersions(db: Database, server: string): Version[] {
  return db.query(`SELECT ${COLUMNS} FROM commands WHERE server = ? ORDER BY key`, server);
}

/** The `keys` of a server's commands, a line each. As one text, they take little memory. */
export function keyLinesOf(db: Database, server: string): string {
  const sql =
    "SELECT CAST(group_concat(keys, char(10)) AS BLOB) AS names FROM commands WHERE server = ?";
  return decoder.decode(db.query<{ names: Uint8Array | null }>(sql, server)[0]?.names ?? undefined);
}

/** For each of a server's commands, its key and then those of its aliases. */
export function keysOf(db: Database, server: string): string[][] {
  return keyLinesOf(db, server).split("\n").filter(Boolean).map((line) => line.split("\t"));
}

/** The key of the command that has this key as its name, or else as an alias. */
export function ownerOf(all: string[][], key: string): string | undefined {
  return (all.find(([own]) => own === key) ?? all.find((keys) => keys.includes(key)))?.[0];
}

/** With no version, removes the command. */
export function setCurrent(db: Database, server: string, key: string, version?: Version): void {
  db.query("DELETE FROM commands WHERE server = ? AND key = ?", server, key);
  if (!version) return;
  const { keys, name, author, at, source } = version;
  const sql = `INSERT INTO commands (server, key, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)`;
  db.query(sql, server, key, keys, name, author, at, source);
}
