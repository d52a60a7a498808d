/** The rows of bans. All of them are kept in memory, since every message is checked. */
import type { Ban } from "../model/catalog.ts";
import type { Database } from "./database.ts";

/** CadenceBot's bans.json is taken in once. */
const TAKING_IN = { id: "bans.json", forGood: true };

export class Bans {
  #stored = new Map<string, Ban[]>();
  /** From a bans.json that could not be saved. They hold until the bot stops. */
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

  /** Puts these bans in place of a user's. Gives how many they had, or nothing for a repeat. */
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

  /** Gives how many bans were saved. */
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
