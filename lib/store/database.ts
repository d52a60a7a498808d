/** Reads that wait for a lock, and changes that are made once and are on disk when they return. */
import type { SQLInputValue } from "node:sqlite";
import { LRUCache } from "lru-cache";
import { Connection } from "./connection.ts";
import { BUSY, DAMAGED, explain, FILE, READ_ONLY, Refused, StoreFault } from "./faults.ts";

/** How long another process may hold the file. */
const PATIENCE = 2000;
/** Discord delivers an event again only while a session can be resumed. */
const EVENT_LIFE = 86_400_000;

interface Event {
  id: string;
  forGood?: boolean;
}

export class Database {
  file: Connection;
  #lockedSince?: number;
  /** Events that changed nothing. The next change takes them to the file. */
  #refusedEvents = new LRUCache<string, Event>({ max: 2000 });
  #writing: Promise<unknown> = Promise.resolve();

  /** Tests use ":memory:". */
  constructor(path: Connection["path"] = FILE) {
    this.file = new Connection(path);
  }

  /** No rows while there is no file. */
  query<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#noting(() => this.file.query(sql, values)) as Row[];
  }

  hasChanged(): boolean {
    return this.#noting(() => this.file.hasChanged());
  }

  /** Tries `work` again while the file is locked. Rejects with a `StoreFault`. */
  async read<T>(work: () => T | Promise<T>, deadline = Date.now() + PATIENCE): Promise<T> {
    while (true) {
      try {
        return await work();
      } catch (error) {
        if (error instanceof Refused || error instanceof StoreFault) throw error;
        const { message } = error as Error;
        if (DAMAGED.test(message)) throw this.file.refuseAsDamaged();
        // A lock that has lasted already is not waited for by each asker in turn.
        const end = Math.min(deadline, (this.#lockedSince ?? Infinity) + PATIENCE);
        if (!BUSY.test(message) || Date.now() > end) throw explain(error as Error);
        await new Promise((resolve) => setTimeout(resolve, 5 + Math.random() * 20));
      }
    }
  }

  /** Like `read`, but it also fails, and soon, where a `write` would. */
  readForWrite<T>(work: () => T): Promise<T> {
    const { file } = this;
    return this.read(() => file.stat() ? file.locked(work) : work(), Date.now() + PATIENCE / 2);
  }

  /**
   * Runs `work` as one transaction, after any earlier ones. It is undone if `work` throws. For an
   * `event` that has come before, whether or not it was refused, does nothing and gives nothing.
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
      work(); // On no rows, so that a refusal makes no file.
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

  /** Notes since when the file has been locked against reading. */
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
