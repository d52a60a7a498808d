/** Each server's own commands. One is read and compiled when a message may be about it. */
import { LRUCache } from "lru-cache";
import { eachInSlices, nextTurn } from "../commands/waiting.ts";
import {
  compileStored,
  layerOf,
  notOverruled,
  standInFor,
  type StoredCommand,
} from "../compile/stored.ts";
import { describeProblem } from "../config/problems.ts";
import { STAYS_PUBLIC } from "../config/restrictions.ts";
import type { Config } from "../config/schema.ts";
import { countValues } from "../config/tree.ts";
import type { Catalog, Layer } from "../model/catalog.ts";
import { type Command, parametersOf } from "../model/command.ts";
import { currentVersion, keyLinesOf } from "./commands.ts";
import type { Database } from "./database.ts";

interface Surroundings {
  db: Database;
  log(text: string): void;
  current(): { config: Config; catalog: Catalog };
}

/** What has been read of one server. */
interface Known {
  keyLines?: string;
  compiled: Map<string, { commands: Command[]; weight: number }>;
  /** Of `compiled`. */
  weight: number;
  /** All of its commands. Askers who come while it loads share it. */
  whole?: Promise<Layer | undefined>;
}

// These three are in the bytes that `weigh` estimates.
const KEPT_IN_ALL = 160e6;
const MOST_IN_A_LOAD = 128e6;
/** A load that compiles more waits its turn behind other such loads. */
const SMALL_LOAD = 2e6;

/** Parameters and the category count extra, since each list of help spends time on them. */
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
  #heavyLoads: Promise<unknown> = Promise.resolve();

  constructor(readonly host: Surroundings) {}

  /** The commands with a `wanted` key, else all. */
  commands(server: string, wanted?: (key: string) => boolean): Promise<Layer | undefined> {
    return this.#reading(server, (known) => {
      if (wanted) return this.#load(server, known, wanted);
      return known.whole ??= this.#load(server, known);
    });
  }

  /** The `wanted` ones among the keys of the commands and of their aliases. */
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

  /** Lets `read` add to what is known of a server, and then weighs that again. */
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
      // The cache weighs a server only when it comes in. A dropped server may have missed a change.
      const hasGrown = known.weight + (known.keyLines?.length ?? 0) !== before;
      if (hasGrown && this.#servers.peek(server) === known) {
        this.#servers.delete(server);
        this.#servers.set(server, known);
      }
    }
  }

  /** After this process has changed a command. */
  changed(server: string, key: string): void {
    const known = this.#servers.peek(server);
    if (!known) return;
    known.weight -= known.compiled.get(key)?.weight ?? 0;
    known.compiled.delete(key);
    known.keyLines = known.whole = undefined;
  }

  /** After another process has changed the file, or for a new config. */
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
    const { db, log } = this.host;
    if (!wanted) await nextTurn(); // Many servers may ask for help at once.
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
    if (!isDone()) {
      // One at a time, or memory would grow with the number of servers that ask at once.
      const done = this.#heavyLoads.then(() => compileUpTo(Infinity));
      this.#heavyLoads = done.catch(() => {});
      await done;
    }
    if (loaded.length < keys.length && !wanted) {
      log(
        `warning: The commands of server ${server} are too large for help, which has the first ` +
          `${loaded.length} of ${keys.length}. All of them answer.`,
      );
    }
    return await layerOf(loaded.flat());
  }

  #compile(server: string, known: Known, key: string): void {
    const { db, log, current } = this.host;
    const version = currentVersion(db, server, key);
    if (!version) return;
    const stored = compileStored(version, server, current());
    const error = stored.problems.find(({ level }) => level === "error");
    if (error) {
      const what = JSON.stringify(`${version.name}: ${describeProblem(error)}`);
      log(
        `warning: A command of server ${server} is kept, but skipped until this is fixed: ${what}`,
      );
    } else if (stored.problems.some(({ text }) => text.includes(STAYS_PUBLIC))) {
      const what = `The command ${JSON.stringify(version.name)} of server ${server}`;
      log(`warning: ${what} has a restriction in its text, where it does nothing. ${STAYS_PUBLIC}`);
    }
    const weight = weigh(stored, version.source);
    const usable = error ? standInFor(version, server, current()) : stored;
    known.compiled.set(key, { commands: notOverruled(current().catalog, usable, server), weight });
    known.weight += weight;
  }
}
