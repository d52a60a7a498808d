/** Each server's own commands. One is read and compiled when a message may be about it. */
import { inSlices, nextTurn } from "../commands/waiting.ts";
import { compileOwn, layerOf, notOverruled } from "../compile/stored.ts";
import { describeProblem } from "../config/problems.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog, Layer, Stored } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { currentVersion, keyLinesOf } from "./commands.ts";
import type { Database } from "./database.ts";
import { weigh } from "./weight.ts";

export interface Servers extends Pick<Stored, "commands"> {
  /** After this process has changed a command. */
  changed(server: string, key: string): void;
  /** After another process has changed the file, or for a new config. */
  forget(): void;
}

interface Compiled {
  commands: Command[];
  weight: number;
}

/** What has been read of one server. */
interface Known {
  keyLines?: string;
  compiled: Map<string, Compiled>;
  /** All of its commands. Askers who come while it loads share it. */
  whole?: Promise<Layer | undefined>;
  /** Of `compiled`. */
  weight: number;
  /** What it adds to the total: all that it held when its last load ended. */
  counted: number;
  /** How many are under way. A server that is loading is not dropped. */
  loads: number;
}

// These three are in the bytes that `weigh` estimates.
const KEPT_IN_ALL = 160e6;
const MOST_IN_A_LOAD = 128e6;
/** A load that compiles more waits its turn behind other such loads. */
const SMALL_LOAD = 2e6;

export function createServers({ db, log, current }: {
  db: Database;
  log(text: string): void;
  current(): { config: Config; catalog: Catalog };
}): Servers {
  /** The one that was used longest ago is first. */
  const servers = new Map<string, Known>();
  let total = 0;
  let heavyLoads: Promise<unknown> = Promise.resolve();

  function compile(server: string, key: string): Compiled {
    const version = currentVersion(db, server, key);
    if (!version) return { commands: [], weight: 0 };
    const own = compileOwn(version, server, current());
    const error = own.problems.find(({ level }) => level === "error");
    if (error) {
      const what = JSON.stringify(`${version.name}: ${describeProblem(error)}`);
      log(
        `warning: A command of server ${server} is kept, but skipped until it is edited: ${what}`,
      );
    }
    return {
      commands: notOverruled(current().catalog, own, server),
      weight: weigh(own, version.source),
    };
  }

  async function keysWanted(
    server: string,
    known: Known,
    wanted?: (key: string) => boolean,
  ): Promise<string[]> {
    const keyLines = await db.read(() => known.keyLines ??= keyLinesOf(db, server));
    const found: string[] = [];
    await inSlices(
      keyLines.split("\n").values().map((line) => {
        const keys = line.includes("\t") ? line.split("\t") : [line];
        if (line && (!wanted || keys.some(wanted))) found.push(keys[0]);
      }),
    );
    return found;
  }

  async function load(
    server: string,
    known: Known,
    wanted?: (key: string) => boolean,
  ): Promise<Layer | undefined> {
    if (!wanted) await nextTurn(); // Many servers may ask for help at once.
    const keys = await keysWanted(server, known, wanted);
    const loaded: Command[][] = [];
    let [weight, added] = [0, 0];
    const isDone = (): boolean => loaded.length === keys.length || weight > MOST_IN_A_LOAD;
    function* compileUpTo(most: number): Generator<void> {
      while (!isDone() && added < most) {
        const key = keys[loaded.length];
        const isNew = !known.compiled.has(key);
        const each = known.compiled.getOrInsertComputed(key, () => compile(server, key));
        if (isNew) [added, known.weight] = [added + each.weight, known.weight + each.weight];
        weight += each.weight;
        loaded.push(each.commands);
        yield;
      }
    }
    await db.read(() => inSlices(compileUpTo(SMALL_LOAD)));
    if (!isDone()) {
      // One at a time, or memory would grow with the number of servers that ask at once.
      const done = heavyLoads.then(() => db.read(() => inSlices(compileUpTo(Infinity))));
      heavyLoads = done.catch(() => {});
      await done;
    }
    if (loaded.length < keys.length && !wanted) {
      log(
        `warning: The commands of server ${server} are too large for help, which has the first ` +
          `${loaded.length} of ${keys.length}. All of them answer.`,
      );
    }
    return keys.length ? await layerOf(loaded.flat()) : undefined;
  }

  function makeRoom(grown: Known): void {
    total -= grown.counted;
    total += grown.counted = grown.weight + 2 * (grown.keyLines?.length ?? 0) + 500;
    for (const [server, known] of servers) {
      if (total <= KEPT_IN_ALL) return;
      if (known.loads) continue;
      total -= known.counted;
      servers.delete(server);
    }
  }

  return {
    async commands(server, wanted): Promise<Layer | undefined> {
      const known: Known = servers.get(server) ??
        { compiled: new Map(), weight: 0, counted: 0, loads: 0 };
      servers.delete(server);
      servers.set(server, known);
      known.loads++;
      try {
        return await (wanted ? load(server, known, wanted) : known.whole ??= load(server, known));
      } catch (error) {
        known.whole = undefined;
        throw error;
      } finally {
        known.loads--;
        if (servers.get(server) === known) makeRoom(known);
      }
    },
    changed(server, key): void {
      const known = servers.get(server);
      if (!known) return;
      known.weight -= known.compiled.get(key)?.weight ?? 0;
      known.compiled.delete(key);
      known.keyLines = known.whole = undefined;
    },
    forget(): void {
      servers.clear();
      total = 0;
    },
  };
}
