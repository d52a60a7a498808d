/**
 * The undo and redo history of commands made in chat. Each command name has two stacks of versions:
 * those that `undo` goes back to, and those that `redo` restores. A name is identified by its
 * "key", which is the name normalized by `fold` (lower case and so on).
 */
import { COLUMNS, currentVersion, setCurrent, type Version } from "./commands.ts";
import type { Database } from "./database.ts";

/**
 * A change to one name. `before` is absent if the command is being added, and `after` if it is
 * being removed. A rename is two changes: it removes the old name and adds the new one.
 */
export interface Change {
  key: string;
  before?: Version;
  after?: Version;
}

export type Direction = "undo" | "redo";

/**
 * A row of the `history` table. If it records that the command did not exist, all the fields from
 * `Version` are null. In a rename, `partner` is the key of the other name.
 */
interface Row extends Version {
  id: number;
  key: string;
  partner?: string | null;
  undone?: number;
}

const DEPTH = 20;
/** The most removed commands whose history is kept, per server. */
const MOST_REMOVED = 1000;
const UNDONE = { undo: 0, redo: 1 };

/** The rows of a name's undo stack or redo stack, newest first. */
export function stackOf(db: Database, server: string, key: string, direction: Direction): Row[] {
  const sql = "SELECT * FROM history WHERE server = ? AND key = ? AND undone = ? ORDER BY id DESC";
  return db.query(sql, server, key, UNDONE[direction]);
}

/** Applies the changes, and pushes the versions that they replace onto the stack `onto`. */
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
  // Delete the history of the oldest removed commands beyond the limit. Delete at most ten at a
  // time, so that a database that is far over the limit doesn't stall the bot.
  for (const { key } of removedKeys(db, server).slice(MOST_REMOVED).slice(-10)) {
    db.query("DELETE FROM history WHERE server = ? AND key = ?", server, key);
  }
}

/**
 * Applies a new edit and makes it undoable. For each affected name, this empties the redo stack and
 * trims the undo stack to `DEPTH` versions.
 */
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
 * Undoes or redoes one edit of `key`. Returns the changes made, or [] if there is no such edit.
 *
 * A rename is undone or redone only when it is on top of the stacks of both its names. If the other
 * name has edits on top of it, nothing changes, and that name's key is returned as `blockedBy`.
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

/**
 * The keys that have a history but no current command, each with the ID of its newest history row.
 * The most recently removed comes first.
 */
function removedKeys(db: Database, server: string): Pick<Row, "key" | "id">[] {
  return db.query(
    `SELECT key, max(id) AS id FROM history WHERE server = ?1 GROUP BY key
    HAVING NOT EXISTS (SELECT 1 FROM commands WHERE server = ?1 AND key = history.key)
    ORDER BY id DESC`,
    server,
  );
}

/** The last version of up to 25 recently removed commands, newest first. Renames don't count. */
export function latelyRemoved(db: Database, server: string): Row[] {
  return removedKeys(db, server).values()
    .flatMap(({ id }) => db.query<Row>("SELECT * FROM history WHERE id = ?", id))
    .filter(({ name, partner }) => name !== null && !partner).take(25).toArray();
}

/** Whether the name has any history, which means that a command has it now or had it recently. */
export function hasHistory(db: Database, server: string, key: string): boolean {
  const sql = "SELECT 1 FROM history WHERE server = ? AND key = ? LIMIT 1";
  return db.query(sql, server, key).length > 0;
}
