/** Each name has two stacks of versions: those that `undo` goes back to, and those for `redo`. */
import { COLUMNS, currentVersion, setCurrent, type Version } from "./commands.ts";
import type { Database } from "./database.ts";

/** What happens to one name. A rename is two of these. No version means no command. */
export interface Change {
  key: string;
  before?: Version;
  after?: Version;
}

export type Direction = "undo" | "redo";

/** The version's own columns are null in a row that stands for "no command". */
interface Row extends Version {
  id: number;
  key: string;
  partner?: string | null;
  undone?: number;
}

const DEPTH = 20;
/** Removed names whose history a server keeps. */
const MOST_REMOVED = 1000;
const UNDONE = { undo: 0, redo: 1 };

/** Newest first. */
export function stackOf(db: Database, server: string, key: string, direction: Direction): Row[] {
  const sql = "SELECT * FROM history WHERE server = ? AND key = ? AND undone = ? ORDER BY id DESC";
  return db.query(sql, server, key, UNDONE[direction]);
}

/** Makes the changes, and puts what they replace on one of the stacks. */
function apply(db: Database, server: string, changes: Change[], onto: Direction): void {
  for (const { key, before, after } of changes) {
    const { keys = null, name = null, author = null, at = null, source = null } = before ?? {};
    const partner = changes.find((other) => other.key !== key)?.key ?? null;
    db.query(
      `INSERT INTO history (server, key, undone, partner, ${COLUMNS}) VALUES (?,?,?,?,?,?,?,?,?)`,
      ...[server, key, UNDONE[onto], partner, keys, name, author, at, source],
    );
    setCurrent(db, server, key, after);
  }
  if (changes.every(({ after }) => after)) return;
  // Forgets the oldest removed names, ten at most, so that a file with far too many causes no pause.
  for (const { key } of removedKeys(db, server).slice(MOST_REMOVED).slice(-10)) {
    db.query("DELETE FROM history WHERE server = ? AND key = ?", server, key);
  }
}

/** Makes a new change. What was undone of these names can no longer be redone. */
export function record(db: Database, server: string, changes: Change[]): void {
  for (const { key } of changes) {
    const old = stackOf(db, server, key, "undo").slice(DEPTH - 1);
    for (const { id } of [...old, ...stackOf(db, server, key, "redo")]) {
      db.query("DELETE FROM history WHERE id = ?", id);
    }
  }
  apply(db, server, changes, "undo");
}

/**
 * Takes one step back or forth, and gives its changes, if there is one. A rename is taken only
 * when it is next for both of its names. Until then, this gives the name that is in the way.
 */
export function step(
  db: Database,
  server: string,
  key: string,
  direction: Direction,
  by: Pick<Version, "author" | "at">,
): Change[] | { blockedBy: string } {
  const rows = stackOf(db, server, key, direction).slice(0, 1);
  const partner = rows[0]?.partner;
  if (partner) {
    const stack = stackOf(db, server, partner, direction);
    const place = stack.findIndex((row) => row.partner === key);
    if (place !== 0) return place > 0 ? { blockedBy: partner } : [];
    rows.push(stack[0]);
  }
  const changes = rows.map((row): Change => {
    db.query("DELETE FROM history WHERE id = ?", row.id);
    const after = row.source === null ? undefined : { ...row, ...by };
    return { key: row.key, before: currentVersion(db, server, row.key), after };
  });
  apply(db, server, changes, direction === "undo" ? "redo" : "undo");
  return changes;
}

/** The names that have a history and no command, newest first, each with its newest row. */
function removedKeys(db: Database, server: string): Pick<Row, "key" | "id">[] {
  return db.query(
    `SELECT key, max(id) AS id FROM history WHERE server = ?1 GROUP BY key
    HAVING NOT EXISTS (SELECT 1 FROM commands WHERE server = ?1 AND key = history.key)
    ORDER BY id DESC`,
    server,
  );
}

/** The last version of each of the commands that were lately removed, newest first. */
export function latelyRemoved(db: Database, server: string): Row[] {
  return removedKeys(db, server).values()
    .flatMap(({ id }) => db.query<Row>("SELECT * FROM history WHERE id = ?", id))
    .filter(({ name, partner }) => name !== null && !partner).take(25).toArray();
}

/** Whether there is, or lately was, a command of this name. */
export function hasHistory(db: Database, server: string, key: string): boolean {
  const sql = "SELECT 1 FROM history WHERE server = ? AND key = ? LIMIT 1";
  return db.query(sql, server, key).length > 0;
}
