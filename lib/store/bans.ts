/**
 * Stores the bans that were made from chat, in the database's `bans` table. All of them are also
 * kept in memory, because the author of every message is checked against them.
 */
import type { Ban } from "../model/catalog.ts";
import type { Database } from "./database.ts";

/**
 * Recorded in the database as an event that never expires, so that the original CadenceBot's
 * bans.json is imported only once.
 */
const TAKING_IN = { id: "bans.json", forGood: true };

export class Bans {
  #stored = new Map<string, Ban[]>();
  /** Bans from a bans.json whose import could not be saved. They apply until the bot stops. */
  #unsaved = new Map<string, Ban[]>();

  constructor(readonly db: Database) {}

  of(user: string): Ban[] {
    return [this.#stored, this.#unsaved].flatMap((bans) => bans.get(user) ?? []);
  }

  users(): string[] {
    return [...this.#stored.keys(), ...this.#unsaved.keys()];
  }

  reload(): void {
    this.#stored = this.#readAll();
  }

  /**
   * Replaces a user's stored bans with `bans`, and returns how many unexpired bans they had. If the
   * Discord `event` that asked for this was already handled, stores nothing and returns undefined.
   */
  async replace(user: string, bans: Ban[], event?: { id: string }): Promise<number | undefined> {
    const result = await this.db.write(() => {
      this.db.query("DELETE FROM bans WHERE ends < ?", Date.now());
      const { length } = this.db.query("DELETE FROM bans WHERE user = ? RETURNING 1", user);
      this.#insert(new Map([[user, bans]]));
      return { length, all: this.#readAll() };
    }, event);
    this.#stored = result?.all ?? this.#stored;
    this.#unsaved.delete(user);
    return result?.length;
  }

  hasTakenIn(): Promise<boolean> {
    return this.db.read(() => this.db.hasSeen(TAKING_IN)).catch(() => false);
  }

  /** Imports the bans that were read from bans.json. Returns how many were saved. */
  async takeIn(bans: Map<string, Ban[]>): Promise<number | undefined> {
    this.#unsaved = bans;
    if (!bans.size) return;
    const count = await this.db.write(() => this.#insert(bans), TAKING_IN);
    await this.db.read(() => this.reload());
    this.#unsaved = new Map();
    return count;
  }

  #insert(bans: Map<string, Ban[]>): number {
    const finite = (time: number): number | null => Number.isFinite(time) ? time : null;
    const sql = "INSERT INTO bans VALUES (?, ?, ?)";
    return [...bans].flatMap(([user, times]) =>
      times.map(({ start, end }) => this.db.query(sql, user, finite(start), finite(end)))
    ).length;
  }

  #readAll(): Map<string, Ban[]> {
    const all = new Map<string, Ban[]>();
    type Row = { user: string; starts: number | null; ends: number | null };
    for (
      const { user, starts, ends } of this.db.query<Row>("SELECT user, starts, ends FROM bans")
    ) {
      all.getOrInsert(user, []).push({ start: starts ?? -Infinity, end: ends ?? Infinity });
    }
    return all;
  }
}
