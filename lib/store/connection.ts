/**
 * Manages the connection to the SQLite file. The file is opened on first use, once it exists. It is
 * refused if it is damaged, belongs to another program, or has a newer format than this bot knows.
 */
import { type Stats, statSync } from "node:fs";
import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { FILE, FOLDER, MOVE_AWAY, StoreFault } from "./faults.ts";
import { APPLICATION, FORMATS } from "./formats.ts";

export class Connection {
  #sqlite?: DatabaseSync;
  #statements = new Map<string, StatementSync>();
  #inode?: number;
  /** Whether the open file has its tables, and has passed the checks. */
  #isReady = false;
  #isRehearsing = false;
  /**
   * Set when the file was refused. Every use throws `fault` until the file's fingerprint changes,
   * which means that someone has repaired or replaced it.
   */
  #refused?: { fault: StoreFault; fingerprint: string };
  #seenVersion?: string;

  constructor(readonly path: typeof FILE | ":memory:") {}

  /** The file's metadata, or undefined if it doesn't exist yet. An in-memory database gives {}. */
  stat(): Partial<Stats> | undefined {
    return this.path === FILE ? statSync(FILE, { throwIfNoEntry: false }) : {};
  }

  create(): void {
    Deno.mkdirSync(FOLDER, { recursive: true });
    new DatabaseSync(FILE).close();
  }

  /**
   * Runs `work` as if there were no file: its statements do nothing, and return no rows. Another
   * process may create the file at any moment, and `work` must not then write to it unlocked.
   */
  rehearse(work: () => unknown): void {
    this.#isRehearsing = true;
    try {
      work();
    } finally {
      this.#isRehearsing = false;
    }
  }

  /** Runs a statement and returns its rows. Returns no rows if the file doesn't exist yet. */
  query(sql: string, values: SQLInputValue[] = []): unknown[] {
    if (this.#isRehearsing) return [];
    if (!this.#isReady) this.#open();
    if (!this.#isReady) return [];
    // Don't reuse a prepared SELECT *. It keeps the columns that the table had when it was
    // prepared, so it would miss any that a migration has added since.
    if (sql.startsWith("SELECT *")) this.#statements.delete(sql);
    return this.#statements.getOrInsertComputed(sql, () => this.#sqlite!.prepare(sql)).all(
      ...values,
    );
  }

  /**
   * Runs `work` in a transaction that holds the write lock, after migrating the file to the newest
   * format. Unless `work` calls `commit`, everything is rolled back, including the migration.
   */
  locked<T>(work: (commit: () => void) => T): T {
    this.#open();
    const sqlite = this.#sqlite!;
    sqlite.exec("BEGIN IMMEDIATE");
    let format: number | undefined;
    try {
      this.#open(); // Another process may have made the tables a moment ago.
      format = this.#format();
      for (const [i, sql] of FORMATS.entries()) {
        if (i >= format) sqlite.exec(`${sql} PRAGMA user_version = ${i + 1}`);
      }
      return work(() => {
        // We are creating the tables ourselves. Record the new version, or `hasChanged` would
        // mistake this for a change by another process.
        if (format === 0 && this.#seenVersion === "") this.#seenVersion = this.#version();
        sqlite.exec("COMMIT");
      });
    } finally {
      if (this.#sqlite?.isTransaction) sqlite.exec("ROLLBACK");
      if (format === 0) this.#isReady = false;
    }
  }

  /** Whether another process has changed or replaced the file since the last call. */
  hasChanged(): boolean {
    this.dropIfReplaced();
    const before = this.#seenVersion;
    this.#seenVersion = this.#version();
    return this.#seenVersion !== before;
  }

  dropIfReplaced(): void {
    if (this.#sqlite && this.#inode !== this.stat()?.ino) this.close();
  }

  refuseAsDamaged(): StoreFault {
    const remedy = `${MOVE_AWAY} Then copy a backup into its place, or start anew.`;
    return this.#refuse("is damaged", remedy);
  }

  #open(): void {
    if (this.#refused && this.#refused.fingerprint === this.#fingerprint()) {
      throw this.#refused.fault;
    }
    if (this.#isReady || !this.stat()) return;
    if (!this.#sqlite) {
      const readOnly = this.path === FILE &&
        Deno.permissions.querySync({ name: "write", path: FILE }).state !== "granted";
      this.#sqlite = new DatabaseSync(this.path, { readOnly });
      this.#inode = this.stat()?.ino;
    }
    // EXTRA also syncs the folder after the journal file is deleted. Without that, a power cut
    // could bring the journal back, and SQLite would roll back a change that was committed.
    if (!this.#sqlite.isTransaction) {
      this.#sqlite.exec("PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON");
    }
    if (this.#pragma("schema_version") === 0) return;
    if (this.#pragma("application_id") !== APPLICATION) throw this.refuseAsDamaged();
    this.#format();
    if (this.#pragma("quick_check(1)") !== "ok") throw this.refuseAsDamaged();
    this.#isReady = true;
  }

  /** Closes the connection. The next use opens the file again. */
  close(): void {
    this.#sqlite?.close();
    this.#sqlite = undefined;
    this.#isReady = false;
    this.#statements.clear();
    this.#seenVersion = undefined; // SQLite counts versions separately for each connection.
  }

  #refuse(cause: string, remedy: string): StoreFault {
    this.close();
    const fault = new StoreFault(`${FILE} ${cause}, and is left as it is. ${remedy}`);
    this.#refused = { fault, fingerprint: this.#fingerprint() };
    return fault;
  }

  #format(): number {
    const format = Number(this.#pragma("user_version"));
    if (format <= FORMATS.length) return format;
    throw this.#refuse(
      "is of a newer format",
      `Update the bot. Or, to go back: ${MOVE_AWAY} Then copy an older backup into its place.`,
    );
  }

  #pragma(name: string): unknown {
    return Object.values(this.#sqlite!.prepare(`PRAGMA ${name}`).get() ?? {})[0];
  }

  #fingerprint(): string {
    const { ino, size, mtimeMs } = this.stat() ?? {};
    return `${ino} ${size} ${mtimeMs}`;
  }

  #version(): string {
    const [row] = this.query("PRAGMA data_version") as { data_version: number }[];
    return row ? `${this.#inode} ${row.data_version}` : "";
  }
}
