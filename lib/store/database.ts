/**
 * Reads and writes the bot's SQLite database, retrying while another process has it locked. A write
 * is on disk by the time it resolves, and is not repeated if Discord sends the same event twice.
 */
import type { SQLInputValue } from "node:sqlite";
import { LRUCache } from "lru-cache";
import { Connection } from "./connection.ts";
import { BUSY, DAMAGED, explain, FILE, READ_ONLY, Refused, StoreFault } from "./faults.ts";

/** How long to wait for another process to release its lock on the file, in milliseconds. */
const PATIENCE = 2000;
/**
 * How long to remember a handled event. Discord resends an event only while its gateway session can
 * still be resumed, so a day is enough.
 */
const EVENT_LIFE = 86_400_000;

/** What caused a write, such as a Discord message. With `forGood`, it is remembered for ever. */
interface Event {
  id: string;
  forGood?: boolean;
}

export class Database {
  file: Connection;
  #lockedSince?: number;
  /**
   * Events whose write was refused or failed. They must not run again either, but their transaction
   * was rolled back, so they wait here until the next successful write saves them.
   */
  #refusedEvents = new LRUCache<string, Event>({ max: 2000 });
  #writing: Promise<unknown> = Promise.resolve();

  /** Tests use ":memory:". */
  constructor(path: Connection["path"] = FILE) {
    this.file = new Connection(path);
  }

  /** Runs a statement and returns its rows. Returns no rows if the file doesn't exist yet. */
  query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#noting(() => this.file.query(sql, values)) as Row[];
  }

  hasChanged(): boolean {
    return this.#noting(() => this.file.hasChanged());
  }

  /**
   * Runs `work`, and retries it while the file is locked, until `deadline`. A known problem with
   * the file rejects as a `StoreFault`. Other errors are passed on unchanged.
   */
  async read<T>(work: () => T | Promise<T>, deadline = Date.now() + PATIENCE): Promise<T> {
    while (true) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof Refused || error instanceof StoreFault) throw error;
        const { message } = error as Error;
        if (DAMAGED.test(message)) throw this.file.refuseAsDamaged();
        // Count the wait from when the lock was first seen. Otherwise, while a lock lasts, every
        // new caller would wait the full time again before failing.
        const end = Math.min(deadline, (this.#lockedSince ?? Infinity) + PATIENCE);
        if (!BUSY.test(message) || Date.now() > end) throw explain(error as Error);
        await new Promise((resolve) => setTimeout(resolve, 5 + Math.random() * 20));
      }
    }
  }

  /**
   * Like `read`, but takes the write lock, so it also fails if a `write` would. It waits only half
   * as long. Used before opening a form, so that nobody types a text that can't be saved.
   */
  readForWrite<T>(work: () => T): Promise<T> {
    const { file } = this;
    return this.read(() => file.stat() ? file.locked(work) : work(), Date.now() + PATIENCE / 2);
  }

  /**
   * Runs `work` as one transaction, after any earlier writes, and rolls it back if `work` throws.
   *
   * `event` identifies what asked for the write, such as the message "!command undo door". Discord
   * may deliver a message twice, and the second must not undo a second change. So if `write` was
   * called with this event before, `work` is not run, and the result is undefined. That also holds
   * if `work` threw the first time, since the user has then been told that nothing was changed.
   */
  write<T>(work: () => T, event?: Event): Promise<T | undefined> {
    const deadline = Date.now() + PATIENCE;
    const attempt = (): T | undefined => this.#reopening(() => this.#transact(work, event));
    const done = this.#writing.then(() => this.read(attempt, deadline));
    this.#writing = done.catch(() => {
      if (event && !event.forGood) this.#refusedEvents.set(event.id, event);
    });
    return done;
  }

  hasSeen({ id }: Event): boolean {
    return this.query("SELECT 1 FROM events WHERE id = ?", id).length > 0;
  }

  /**
   * SQLite opens a file that it may not write as read-only, and never looks again. The owner may
   * have made the file writable since, so a change that fails for that reason gets a second try.
   */
  #reopening<T>(change: () => T): T {
    try {
      return change();
    } catch (error) {
      if (!READ_ONLY.test(`${error}`)) throw error;
      this.file.close();
      return change();
    }
  }

  #transact<T>(work: () => T, event?: Event): T | undefined {
    if (event && this.#refusedEvents.has(event.id)) return;
    this.file.dropIfReplaced();
    if (!this.file.stat()) {
      // There is no file yet. Try `work` first, with every query returning no rows, so that a
      // change which is refused doesn't leave an empty database behind.
      this.file.rehearse(work);
      this.file.create();
    }
    return this.file.locked((commit) => {
      if (event && this.hasSeen(event)) return;
      const result = work();
      this.query("DELETE FROM events WHERE expires < ?", Date.now());
      for (const { id, forGood } of [...this.#refusedEvents.values(), ...event ? [event] : []]) {
        const expires = forGood ? null : Date.now() + EVENT_LIFE;
        this.query("REPLACE INTO events VALUES (?, ?)", id, expires);
      }
      commit();
      this.#refusedEvents.clear();
      return result;
    });
  }

  /** Runs `read`, and keeps `#lockedSince` at the time when reads began to fail on a lock. */
  #noting<T>(read: () => T): T {
    try {
      const result = read();
      this.#lockedSince = undefined;
      return result;
    } catch (error) {
      if (BUSY.test(`${error}`)) this.#lockedSince ??= Date.now();
      throw error;
    }
  }
}
