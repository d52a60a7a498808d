/**
 * An in-memory cache of the commands that each server has made in chat. A command is read from the
 * database and compiled only when a message may need it.
 *
 * A "key" is a command's name or alias, normalized by `fold` (lower case and so on). A "weight" is
 * an estimate of memory use, in bytes.
 */
import { LRUCache } from "lru-cache";
import { eachInSlices, nextTurn, oneAtATime } from "../commands/waiting.ts";
import {
  compileStored,
  layerOf,
  notOverruled,
  standInFor,
  type StoredCommand,
} from "../compile/stored.ts";
import { describeProblem } from "../config/problems.ts";
import type { Config } from "../config/schema.ts";
import { countValues } from "../config/tree.ts";
import type { Catalog, Layer } from "../model/catalog.ts";
import { type Command, parametersOf } from "../model/command.ts";
import type { RestrictedCategories } from "./categories.ts";
import { currentVersion, keyLinesOf } from "./commands.ts";
import type { Database } from "./database.ts";

interface CacheHost {
  db: Database;
  categories: RestrictedCategories;
  warn(text: string): void;
  current(): { config: Config; catalog: Catalog };
}

/** What is cached for one server. */
interface Known {
  /** One line for each command: its key and then its aliases' keys, separated by tabs. */
  keyLines?: string;
  compiled: Map<string, { commands: Command[]; weight: number }>;
  /** The total weight of the entries in `compiled`. */
  weight: number;
  /** All of the server's commands. Cached as a promise, so concurrent callers share one load. */
  whole?: Promise<Layer | undefined>;
}

// These three limits are weights, as `weigh` estimates them.
const KEPT_IN_ALL = 160e6;
const MOST_IN_A_LOAD = 128e6;
/** Once a load has compiled this much, it queues behind other large loads for the rest. */
const SMALL_LOAD = 2e6;

/**
 * Estimates the bytes that a compiled command takes. Parameters and the category's name are
 * deliberately overcounted, because they also cost time whenever help lists the command.
 */
function weigh({ commands, tree }: StoredCommand, source: string): number {
  const [{ layout = [], category } = {}] = commands;
  const listed = parametersOf({ layout }).reduce(
    (sum, { name, default: fallback = "" }) => sum + 20 + name.length + `${fallback}`.length,
    category?.name.length ?? 0,
  );
  return 1500 * (commands.length || 1) + 4 * source.length + 400 * countValues(tree) + 150 * listed;
}

export class CommandCache {
  #servers = new LRUCache<string, Known>({
    maxSize: KEPT_IN_ALL,
    sizeCalculation: ({ weight, keyLines = "" }) => weight + 2 * keyLines.length + 500,
  });
  #heavyLoads = oneAtATime();

  constructor(readonly host: CacheHost) {}

  /**
   * Returns the server's commands that have a key which `wanted` accepts, or all if it's omitted.
   */
  commands(server: string, wanted?: (key: string) => boolean): Promise<Layer | undefined> {
    return this.#reading(server, (known) => {
      if (wanted) return this.#load(server, known, wanted);
      return known.whole ??= this.#load(server, known);
    });
  }

  /** Returns the server's keys that `wanted` accepts, aliases included. Compiles no command. */
  keys(server: string, wanted: (key: string) => boolean): Promise<string[]> {
    return this.#reading(server, async (known) => {
      const keyLines = known.keyLines ?? await this.#readKeyLines(server, known);
      const found: string[] = [];
      if (!keyLines) return found;
      await eachInSlices(keyLines.replaceAll("\t", "\n").split("\n"), (key) => {
        if (wanted(key)) found.push(key);
      });
      return found;
    });
  }

  /** Calls `read` with the server's cache entry, which it may add to, then updates its size. */
  async #reading<T>(server: string, read: (known: Known) => Promise<T>): Promise<T> {
    let known = this.#servers.get(server);
    if (!known) this.#servers.set(server, known = { compiled: new Map(), weight: 0 });
    const before = known.weight + (known.keyLines?.length ?? 0);
    try {
      return await read(known);
    } catch (error) {
      known.whole = undefined;
      throw error;
    } finally {
      // LRUCache measures an entry only on insertion, so reinsert the entry if it has grown. Don't
      // do so if it was dropped in the meantime, because it may have missed an edit since.
      const hasGrown = known.weight + (known.keyLines?.length ?? 0) !== before;
      if (hasGrown && this.#servers.peek(server) === known) {
        this.#servers.delete(server);
        this.#servers.set(server, known);
      }
    }
  }

  /** Call this after this process has changed a command, to drop what is now out of date. */
  changed(server: string, key: string): void {
    const known = this.#servers.peek(server);
    if (!known) return;
    known.weight -= known.compiled.get(key)?.weight ?? 0;
    known.compiled.delete(key);
    known.keyLines = known.whole = undefined;
  }

  /** Empties the cache. Call this when another process changes the database, or after a reload. */
  forget(): void {
    this.#servers.clear();
  }

  #readKeyLines(server: string, known: Known): Promise<string> {
    const { db } = this.host;
    return db.read(() => known.keyLines = keyLinesOf(db, server));
  }

  async #load(
    server: string,
    known: Known,
    wanted?: (key: string) => boolean,
  ): Promise<Layer | undefined> {
    const { db, warn } = this.host;
    // Loading every command is slow, and many servers may ask for help at once. Let other work run
    // first, so that messages are not kept waiting.
    if (!wanted) await nextTurn();
    const keyLines = known.keyLines ?? await this.#readKeyLines(server, known);
    if (!keyLines) return;
    const keys: string[] = [];
    await eachInSlices(keyLines.split("\n"), (line) => {
      const all = line.includes("\t") ? line.split("\t") : [line];
      if (!wanted || all.some(wanted)) keys.push(all[0]);
    });
    if (!keys.length) return;

    const loaded: Command[][] = [];
    const atStart = known.weight;
    let weight = 0;
    const isDone = (): boolean => loaded.length === keys.length || weight > MOST_IN_A_LOAD;
    function* keysUpTo(added: number): Generator<string> {
      while (!isDone() && known.weight - atStart < added) yield keys[loaded.length];
    }
    const compileUpTo = (added: number): Promise<void> =>
      db.read(() =>
        eachInSlices(keysUpTo(added), (key) => {
          if (!known.compiled.has(key)) this.#compile(server, known, key);
          const { commands = [], weight: own = 0 } = known.compiled.get(key) ?? {};
          weight += own;
          loaded.push(commands);
        })
      );
    await compileUpTo(SMALL_LOAD);
    // Run large loads one at a time. Otherwise memory use would grow with the number of servers that
    // ask at once.
    if (!isDone()) await this.#heavyLoads(() => compileUpTo(Infinity));
    if (loaded.length < keys.length && !wanted) {
      warn(
        `warning: The commands of server ${server} are too large for help, which has the first ` +
          `${loaded.length} of ${keys.length}. All of them answer.`,
      );
    }
    return await layerOf(loaded.flat());
  }

  #compile(server: string, known: Known, key: string): void {
    const { db, warn, current, categories } = this.host;
    const version = currentVersion(db, server, key);
    if (!version) return;
    const surroundings = { ...current(), goneCategories: categories.gone() };
    const stored = compileStored(version, server, surroundings);
    const error = stored.problems.find(({ level }) => level === "error");
    // The commands of a category that isn't listed are logged when the config is loaded.
    if (error && !stored.unlistedCategory) {
      const what = JSON.stringify(`${version.name}: ${describeProblem(error)}`);
      warn(
        `warning: A command of server ${server} is kept, but switched off until this is fixed: ${what}`,
      );
    }
    const weight = weigh(stored, version.source);
    const usable = error ? standInFor(version, server, surroundings) : stored;
    known.compiled.set(key, {
      commands: notOverruled(surroundings.catalog, usable, server),
      weight,
    });
    known.weight += weight;
  }
}
