/** The SQLite file: its format, its faults, and changes that are on disk once they return. */
import { lstatSync, type Stats, statSync } from "node:fs";
import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { setBounded } from "../model/bounded.ts";

export const FOLDER = "data";
export const FILE = `${FOLDER}/bot.sqlite`;
/** "CDNC", which tells this file from another program's. */
const APPLICATION = 0x43444e43;

// Each entry turns a file of the format before it into the next. The first change makes those that
// are due, in its own transaction. Until then the file is read as it is.
//
// A `key` is a name as `fold` leaves it, so a change to `fold` needs a migration. `keys` has the
// key and those of the aliases, with tabs between. A history row with no source is "did not exist".
const FORMATS = [
  `CREATE TABLE commands (server TEXT NOT NULL, key TEXT NOT NULL, keys TEXT NOT NULL,
    name TEXT NOT NULL, author TEXT NOT NULL, at INTEGER NOT NULL, source TEXT NOT NULL,
    UNIQUE (server, key));
  CREATE INDEX commands_keys ON commands (server, keys);
  CREATE TABLE history (id INTEGER PRIMARY KEY, server TEXT NOT NULL, key TEXT NOT NULL,
    keys TEXT, name TEXT, author TEXT, at INTEGER, source TEXT);
  CREATE INDEX history_key ON history (server, key);
  CREATE TABLE bans (user TEXT NOT NULL, starts REAL, ends REAL);
  CREATE TABLE events (id TEXT PRIMARY KEY, expires REAL);
  CREATE INDEX events_expiry ON events (expires);
  PRAGMA application_id = ${APPLICATION};`,
  // `undone` rows are for redo. A rename has a row under each name, with the other as `partner`.
  `ALTER TABLE history ADD COLUMN undone INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE history ADD COLUMN partner TEXT;`,
];

/** How long another process may hold the file. */
const PATIENCE = 2000;
/** Discord delivers an event again only while a session can be resumed. */
const EVENT_LIFE = 86_400_000;
const MOST_REFUSALS = 2000;
// Deno's errors have SQLite's code only for prepared statements, so they are told by their words.
const BUSY = /is locked/;
const DAMAGED = /malformed|not a database/;
/** SQLite would apply a leftover journal to the backup, and so damage it. */
const MOVE_AWAY = `Stop the bot, and move away this file and any ${FILE}-journal.`;
const UNOPENED = /read-?only|unable to open|write access|os error/i;
const REMEDIES: [RegExp, string][] = [
  [BUSY, "Close the other program that holds it."],
  [/is full|I\/O error|No space/, "Free some disk space, and check the disk."],
  [UNOPENED, `Make the folder ${FOLDER} writable, and run with --allow-write=${FOLDER}.`],
];

/** Deno after 2.9.6 opens no database through a link, and the bot may not write to its target. */
function linkAdvice(): string {
  const link = [FOLDER, FILE].find((path) => {
    try {
      return lstatSync(path).isSymbolicLink();
    } catch { /* Missing, or in a folder that can't be read. */ }
  });
  if (!link) return "";
  return `${link} is a symbolic link, which Deno may refuse. Move or mount its target there. Else: `;
}

/** Its message names the file, the cause and the remedy. */
export class StoreFault extends Error {}

/** Ends a command from chat with this answer, and undoes its transaction. */
export class Refused extends Error {}

interface Event {
  id: string;
  forGood?: boolean;
}

export interface Database {
  /** No rows while there is no file. */
  query<Row>(sql: string, ...values: SQLInputValue[]): Row[];
  /** Tries `work` again while the file is locked. Rejects with a `StoreFault`. */
  read<T>(work: () => T | Promise<T>): Promise<T>;
  /**
   * Runs `work` as one transaction, after any earlier ones. It is undone if `work` throws. For an
   * `event` that has come before, whether or not it was refused, does nothing and gives nothing.
   */
  write<T>(work: () => T, event?: Event): Promise<T | undefined>;
  /** Like `read`, but it also fails, and soon, where a `write` would. */
  readForWrite<T>(work: () => T): Promise<T>;
  hasSeen(event: Event): boolean;
  /** Whether another process has changed or replaced the file since the last call. */
  hasChanged(): boolean;
}

/** Tests use ":memory:". */
export function createDatabase(path: typeof FILE | ":memory:" = FILE): Database {
  const stat = (): Partial<Stats> | undefined =>
    path === FILE ? statSync(FILE, { throwIfNoEntry: false }) : {};
  let open: {
    sqlite: DatabaseSync;
    statements: Map<string, StatementSync>;
    inode?: number;
    ready: boolean;
  } | undefined;
  /** A file that must not be touched, until it is another. */
  let refused: { fault: StoreFault; fingerprint: string } | undefined;
  let seen: string | undefined;
  let lockedSince: number | undefined;
  /** Events that changed nothing. The next change takes them to the file. */
  const refusedEvents = new Map<string, Event>();
  let writing: Promise<unknown> = Promise.resolve();

  function fingerprint(): string {
    const { ino, size, mtimeMs } = stat() ?? {};
    return `${ino} ${size} ${mtimeMs}`;
  }

  function close(): void {
    open?.sqlite.close();
    open = undefined;
  }

  function refuse(cause: string, remedy: string): StoreFault {
    close();
    refused = {
      fault: new StoreFault(`${FILE} ${cause}, and is left as it is. ${remedy}`),
      fingerprint: fingerprint(),
    };
    return refused.fault;
  }
  const damaged = (): StoreFault =>
    refuse("is damaged", `${MOVE_AWAY} Then copy a backup into its place, or start anew.`);

  const pragma = (name: string): unknown =>
    Object.values(open!.sqlite.prepare(`PRAGMA ${name}`).get() ?? {})[0];

  function readFormat(): number {
    const format = Number(pragma("user_version"));
    if (format <= FORMATS.length) return format;
    throw refuse(
      "is of a newer format",
      `Update the bot. Or, to go back: ${MOVE_AWAY} Then copy an older backup into its place.`,
    );
  }

  function connect(): typeof open {
    if (refused && refused.fingerprint === fingerprint()) throw refused.fault;
    if (open?.ready || !stat()) return open;
    const readOnly = path === FILE &&
      Deno.permissions.querySync({ name: "write", path: FILE }).state !== "granted";
    open ??= {
      sqlite: new DatabaseSync(path, { readOnly }),
      statements: new Map(),
      inode: stat()?.ino,
      ready: false,
    };
    // EXTRA also syncs the folder, without which a power cut could bring the journal back.
    if (!open.sqlite.isTransaction) {
      open.sqlite.exec("PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON");
    }
    if (pragma("schema_version") === 0) return open;
    if (pragma("application_id") !== APPLICATION) throw damaged();
    readFormat();
    if (pragma("quick_check(1)") !== "ok") throw damaged();
    open.ready = true;
    return open;
  }

  function query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    try {
      if (!open?.ready && !connect()?.ready) return [];
      const { sqlite, statements } = open!;
      // A statement keeps the columns that * stood for, and a migration adds some.
      if (sql.startsWith("SELECT *")) statements.delete(sql);
      const rows = statements.getOrInsertComputed(sql, () => sqlite.prepare(sql)).all(...values);
      lockedSince = undefined;
      return rows as Row[];
    } catch (error) {
      if (BUSY.test(`${error}`)) lockedSince ??= Date.now();
      throw error;
    }
  }

  async function read<T>(work: () => T | Promise<T>, deadline = Date.now() + PATIENCE): Promise<T> {
    while (true) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof Refused || error instanceof StoreFault) throw error;
        const { message } = error as Error;
        if (DAMAGED.test(message)) throw damaged();
        // A lock that has lasted already is not waited for by each asker in turn.
        const end = Math.min(deadline, (lockedSince ?? Infinity) + PATIENCE);
        if (!BUSY.test(message) || Date.now() > end) {
          const [cause, remedy] = REMEDIES.find(([cause]) => cause.test(message)) ?? [];
          if (!remedy) throw error;
          const link = cause === UNOPENED ? linkAdvice() : "";
          throw new StoreFault(`Can't use ${FILE}: ${message}. ${link}${remedy}`);
        }
        await new Promise((resolve) => setTimeout(resolve, 5 + Math.random() * 20));
      }
    }
  }

  /** Runs `work` with the file locked and in the newest format. All that it doesn't commit is undone. */
  function locked<T>(work: (commit: () => void) => T): T {
    const { sqlite } = connect()!;
    sqlite.exec("BEGIN IMMEDIATE");
    let format: number | undefined;
    try {
      connect(); // Another process may have made the tables a moment ago.
      format = readFormat();
      for (const [i, sql] of FORMATS.entries()) {
        if (i >= format) sqlite.exec(`${sql} PRAGMA user_version = ${i + 1}`);
      }
      return work(() => {
        if (format === 0 && seen === "") seen = version(); // Making the file is our own change.
        sqlite.exec("COMMIT");
      });
    } finally {
      if (open?.sqlite.isTransaction) sqlite.exec("ROLLBACK");
      if (format === 0 && open) open.ready = false;
    }
  }

  function transact<T>(work: () => T, event?: Event): T | undefined {
    if (event && refusedEvents.has(event.id)) return;
    dropIfReplaced();
    if (!stat()) {
      work(); // On no rows, so that a refusal makes no file.
      Deno.mkdirSync(FOLDER, { recursive: true });
      new DatabaseSync(FILE).close();
    }
    return locked((commit) => {
      if (event && hasSeen(event)) return;
      const result = work();
      query("DELETE FROM events WHERE expires < ?", Date.now());
      for (const { id, forGood } of [...refusedEvents.values(), ...event ? [event] : []]) {
        query("REPLACE INTO events VALUES (?, ?)", id, forGood ? null : Date.now() + EVENT_LIFE);
      }
      commit();
      refusedEvents.clear();
      return result;
    });
  }

  const hasSeen = ({ id }: Event): boolean =>
    query("SELECT 1 FROM events WHERE id = ?", id).length > 0;

  function version(): string {
    const [row] = query<{ data_version: number }>("PRAGMA data_version");
    return row ? `${open?.inode} ${row.data_version}` : "";
  }

  function dropIfReplaced(): void {
    if (open && open.inode !== stat()?.ino) close();
  }

  return {
    query,
    read,
    hasSeen,
    write(work, event): Promise<ReturnType<typeof work> | undefined> {
      const deadline = Date.now() + PATIENCE;
      const done = writing.then(() => read(() => transact(work, event), deadline));
      writing = done.catch(() => {
        if (event && !event.forGood) setBounded(refusedEvents, event.id, event, MOST_REFUSALS);
      });
      return done;
    },
    readForWrite: (work) => read(() => stat() ? locked(work) : work(), Date.now() + PATIENCE / 2),
    hasChanged(): boolean {
      dropIfReplaced();
      const before = seen;
      seen = version();
      return seen !== before;
    },
  };
}
