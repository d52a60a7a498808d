/**
 * Remembers which of the config's categories have had checks. A command made in chat may rely on
 * such a category to keep people out. If the owner then renames or removes the category, the bot
 * must switch that command off, and not take the old name for a category that is open to everyone.
 *
 * A "key" is a category's name, normalized by `fold` (lower case and so on).
 */
import { isPublic } from "../model/audience.ts";
import type { Category } from "../model/command.ts";
import type { Database } from "./database.ts";

/**
 * Each category is saved as an event that never expires, whose ID is this text and then the key. So
 * the database needs no new format, and older releases of the bot can still open it.
 */
const MARK = "restricted category ";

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
    return [...this.#saved().union(this.#seen)].filter((key) => !this.#listed.has(key));
  }

  /** Call this after each load of the config, with the categories that it lists. */
  async update(listed: Map<string, Category>): Promise<void> {
    this.#listed = listed;
    // An owner who lists a category without checks has chosen to make it public, so forget it.
    const opened = [...listed.values()].filter((each) => isPublic(each)).map(({ key }) => key);
    this.#seen = this.#seen.union(listed).difference(new Set(opened));
    await this.catchUp(opened);
  }

  /**
   * Saves what the database lacks, and deletes the keys in `opened`. Writes only if that changes
   * something, and never creates the file: without one, there is no command to protect yet.
   */
  async catchUp(opened: string[] = []): Promise<void> {
    const { db } = this;
    const saved = await db.read(() => db.file.stat() && this.#saved());
    if (!saved || saved.isSupersetOf(this.#seen) && !opened.some((key) => saved.has(key))) return;
    await db.write(() => {
      for (const key of opened) db.query("DELETE FROM events WHERE id = ?", MARK + key);
      this.save();
    });
  }

  /** Call this in the transaction that stores a command, so that both are saved or neither is. */
  save(): void {
    for (const key of this.#seen) {
      this.db.query("INSERT OR IGNORE INTO events VALUES (?, NULL)", MARK + key);
    }
  }

  #saved(): Set<string> {
    const rows = this.db.query<{ id: string }>(`SELECT id FROM events WHERE id GLOB '${MARK}*'`);
    return new Set(rows.map(({ id }) => id.slice(MARK.length)));
  }
}
