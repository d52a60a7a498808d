/** The rows of the commands that servers make, and of their earlier versions. */
import type { Database } from "./database.ts";

export interface Version {
  name: string;
  /** The folded name, and those of the aliases, with tabs between. */
  keys: string;
  source: string;
  author: string;
  at: number;
}

const UNDO_DEPTH = 20;
const COLUMNS = "keys, name, author, at, source";

export function currentVersion(db: Database, server: string, key: string): Version | undefined {
  return db.query<Version>(
    `SELECT ${COLUMNS} FROM commands WHERE server = ? AND key = ?`,
    server,
    key,
  )[0];
}

export function allVersions(db: Database, server: string): Version[] {
  return db.query(`SELECT ${COLUMNS} FROM commands WHERE server = ? ORDER BY key`, server);
}

/** The `keys` of a server's commands, a line each. As one text, they take little memory. */
export function namesOf(db: Database, server: string): string {
  const sql = "SELECT group_concat(keys, char(10)) AS names FROM commands WHERE server = ?";
  return db.query<{ names: string | null }>(sql, server)[0]?.names ?? "";
}

function insertRow(
  db: Database,
  table: string,
  server: string,
  key: string,
  version?: Version,
): void {
  const { keys = null, name = null, author = null, at = null, source = null } = version ?? {};
  const sql = `INSERT INTO ${table} (server, key, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)`;
  db.query(sql, server, key, keys, name, author, at, source);
}

function setCurrent(db: Database, server: string, key: string, version?: Version): void {
  db.query("DELETE FROM commands WHERE server = ? AND key = ?", server, key);
  if (version) insertRow(db, "commands", server, key, version);
}

/** With no version, removes the command. What it replaces can be taken back. */
export function replaceVersion(db: Database, server: string, key: string, version?: Version): void {
  insertRow(db, "history", server, key, currentVersion(db, server, key));
  db.query(
    `DELETE FROM history WHERE id IN
    (SELECT id FROM history WHERE server = ? AND key = ? ORDER BY id DESC LIMIT -1 OFFSET ${UNDO_DEPTH})`,
    server,
    key,
  );
  setCurrent(db, server, key, version);
}

/** Returns whether there was a change to take back. */
export function restoreVersion(
  db: Database,
  server: string,
  key: string,
  by: Pick<Version, "author" | "at">,
): boolean {
  const [last] = db.query<Version & { id: number }>(
    `SELECT id, ${COLUMNS} FROM history WHERE server = ? AND key = ? ORDER BY id DESC LIMIT 1`,
    server,
    key,
  );
  if (!last) return false;
  db.query("DELETE FROM history WHERE id = ?", last.id);
  setCurrent(db, server, key, last.source === null ? undefined : { ...last, ...by });
  return true;
}
