/**
 * Remembers which of the config's categories have ever had checks. A command made in chat may rely
 * on such a category to keep people out. If the owner then renames or removes the category, the bot
 * must switch that command off, and not take the old name for a category that is open to everyone.
 *
 * A "key" is a category's name, normalized by `fold` (lower case and so on).
 */
import { isPublic } from "../model/audience.ts";
import type { Category } from "../model/command.ts";
import type { Database } from "./database.ts";

/**
 * The categories are kept in the table `events`, which holds the IDs of things that have happened,
 * such as messages that were handled. A category's ID is this text and then its key, and it has no
 * expiry date. So the database needs no new format, and older releases can still open it.
 */
const MARK = "restricted category ";

export function savedCategories(db: Database): Set<string> {
  const rows = db.query<{ id: string }>(`SELECT id FROM events WHERE id GLOB '${MARK}*'`);
  return new Set(rows.map(({ id }) => id.slice(MARK.length)));
}

export class RestrictedCategories {
  /** The categories that the config lists now. */
  #listed = new Map<string, Category>();
  /**
   * Those that this process has seen with checks. They count even if they could not be saved, for
   * example because the disk is full.
   */
  #seen = new Set<string>();

  constructor(readonly db: Database) {}

  /** The keys of the categories that had checks, and that the config no longer lists. */
  gone(): string[] {
    return [...savedCategories(this.db).union(this.#seen).difference(this.#listed)];
  }

  /** Call this after each load of the config, with the categories that it lists. */
  note(listed: Map<string, Category>): void {
    this.#listed = listed;
    for (const [key, category] of listed) if (!isPublic(category)) this.#seen.add(key);
  }

  /**
   * Saves the categories that the database lacks, if there are any. It never creates the file:
   * without one, there is no command to protect yet.
   */
  async saveMissing(): Promise<void> {
    const { db } = this;
    if (!this.#seen.size) return;
    const saved = await db.read(() => db.file.stat() && savedCategories(db));
    if (saved && !saved.isSupersetOf(this.#seen)) await db.write(() => this.save());
  }

  /** Call this in the transaction that stores a command, so that both are saved or neither is. */
  save(): void {
    for (const key of this.#seen) {
      this.db.query("INSERT OR IGNORE INTO events VALUES (?, NULL)", MARK + key);
    }
  }
}
