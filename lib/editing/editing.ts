/**
 * The entry point for editing from chat. It adds the commands and bans that are stored in the
 * database to the catalog (the commands compiled from the config), and keeps them up to date.
 */
import { withinTime } from "../commands/waiting.ts";
import type { Compilation } from "../compile/commands/compilation.ts";
import type { Entry } from "../compile/commands/response.ts";
import { layerOf } from "../compile/stored.ts";
import type { Source } from "../config/read.ts";
import type { Catalog, Stored } from "../model/catalog.ts";
import type { Asker } from "../model/message.ts";
import { Bans } from "../store/bans.ts";
import { CommandCache } from "../store/cache.ts";
import { RestrictedCategories } from "../store/categories.ts";
import { countAll } from "../store/commands.ts";
import { Database } from "../store/database.ts";
import { FILE, StoreFault } from "../store/faults.ts";
import { banCommands, bansOf, takeInBans } from "./bans.ts";
import { editorsCommands } from "./built-ins.ts";
import { categoryChanges, logUnlisted } from "./categories.ts";
import { Drafts } from "./drafts.ts";
import { completeName, type Form, openForm } from "./forms.ts";
import { guide } from "./guide.ts";
import { type Host, reasonFor } from "./host.ts";
import { Server } from "./server.ts";

/** How often to check whether another process has changed the database, in milliseconds. */
const POLL = 500;
/**
 * How often to check that the database has the restricted categories, in milliseconds. It may have
 * been locked when they were to be saved, or have been replaced by a backup since.
 */
const CATEGORIES_POLL = 3000;
/**
 * How long a start or a reload waits for the log's list of switched-off commands, in milliseconds.
 */
const LISTING_PATIENCE = 200;

export class Editing {
  host: Host;
  cache: CommandCache;
  bans: Bans;
  drafts = new Drafts();
  /** The keys of the categories that once had checks, and that the config doesn't list. */
  goneCategories: string[] = [];
  /** The state of the categories for which `#listUnlisted` last ran. */
  #lastListed = "";
  #lastFault = "";
  #bansAreStale = true;
  #isPolling = false;

  constructor(host: Omit<Host, "db" | "categories">, db = new Database()) {
    this.host = { ...host, db, categories: new RestrictedCategories(db) };
    this.cache = new CommandCache(this.host);
    this.bans = new Bans(db);
  }

  builtIns = (compilation: Compilation): Map<string, Entry> =>
    new Map([...editorsCommands(this, compilation), ...banCommands(this, compilation)]);

  /**
   * Call this after each load of the config. Returns the config's catalog, extended with the stored
   * commands and bans. `bansFile` is the original CadenceBot's bans.json, if there is one to
   * import.
   */
  async open(bansFile?: Source): Promise<Catalog> {
    const { config, catalog } = this.host.current();
    const { db, categories } = this.host;
    if (!this.#isPolling) this.#startPolling();
    this.cache.forget();
    categories.note(catalog.listedCategories);
    await categories.saveMissing().catch(this.#report);
    await db.read(this.#catchUp).catch(this.#report);
    if (config.editors) {
      await withinTime(this.#listUnlisted().catch(this.#report), LISTING_PATIENCE);
    }
    if (bansFile) await takeInBans(this, bansFile).catch(this.#report);
    const stored: Stored = {
      guide: (text, caller) => guide(catalog, text, caller),
      keys: (server, wanted) =>
        this.cache.keys(server, wanted).catch((error) => this.#report(error) ?? []),
      commands: (server, wanted) =>
        this.cache.commands(server, wanted).catch(async (error) => {
          this.#report(error);
          return { ...await layerOf([]), unreadable: true };
        }),
    };
    const bans = { get: bansOf.bind(null, this) };
    return { ...catalog, bans, stored: config.editors && stored };
  }

  /** After a reload, the log's lines on how it changed the checks of commands from chat. */
  describeCategoryChanges(before: Catalog, goneBefore: string[]): string[] {
    const { config, catalog } = this.host.current();
    return config.editors ? categoryChanges(before, catalog, goneBefore) : [];
  }

  /** How many commands all servers have stored, in words for the log. */
  async describeCount(): Promise<string> {
    const { db } = this.host;
    const count = await db.read(() => db.file.stat() && countAll(db)).catch(() => "unreadable");
    if (count === "unreadable") return `none from chat (${FILE} can't be read)`;
    return count === undefined ? `0 from chat (there is no ${FILE})` : `${count} from chat`;
  }

  /** The initial content of the form for /command add or edit, or a message that refuses it. */
  openForm({ id: author, guildId }: Asker, verb: string, name: string): Promise<Form | string> {
    const { host, drafts } = this;
    return host.db
      .readForWrite(() => openForm(new Server(host, guildId), drafts, { author, verb, name }))
      .catch((error) => reasonFor(host, error));
  }

  async completeName({ guildId }: Asker, verb: string, typed: string): Promise<string[]> {
    const names = this.host.db.read(() =>
      completeName(new Server(this.host, guildId), verb, typed)
    );
    return await names.catch(this.#report) ?? [];
  }

  /**
   * Logs the commands that are switched off because the config doesn't list their category. Most
   * saves leave the categories as they were, and then the list is not repeated.
   */
  async #listUnlisted(): Promise<void> {
    const { db, categories, current } = this.host;
    const gone = this.goneCategories = await db.read(() => categories.gone().sort());
    const { mustListCategories, listedCategories } = current().catalog;
    const state = JSON.stringify([gone, mustListCategories, [...listedCategories.keys()]]);
    if (state === this.#lastListed) return;
    this.#lastListed = state;
    await logUnlisted(this.host, gone);
  }

  /**
   * Errors while polling are ignored, and the bot keeps answering from what it has in memory. The
   * error is logged when something actually needs to read the database.
   */
  #startPolling(): void {
    const poll = (work: () => unknown, interval: number): void =>
      Deno.unrefTimer(setInterval(() => Promise.try(work).catch(() => {}), interval));
    poll(this.#catchUp, POLL);
    poll(() => this.host.categories.saveMissing(), CATEGORIES_POLL);
    this.#isPolling = true;
  }

  /**
   * If another process has changed the database, drops the cached commands and rereads the bans.
   */
  #catchUp = (): void => {
    if (this.host.db.hasChanged()) {
      this.#bansAreStale = true;
      this.#lastFault = "";
      this.cache.forget();
    }
    if (this.#bansAreStale) this.bans.reload();
    this.#bansAreStale = false;
  };

  /**
   * Logs a failed read, after which the caller carries on without the database. The same error is
   * not logged twice in a row, or every message could add a line to the log.
   */
  #report = (error: unknown): undefined => {
    const text = error instanceof StoreFault ? error.message : `Failed to read ${FILE}: ${error}`;
    if (text !== this.#lastFault) this.host.log(text);
    this.#lastFault = text;
  };
}
