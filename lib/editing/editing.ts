/** What is edited from chat, joined to the config's catalog. */
import type { Compilation } from "../compile/compilation.ts";
import { layerOf } from "../compile/stored.ts";
import type { Source } from "../config/read.ts";
import type { Catalog, Stored } from "../model/catalog.ts";
import type { Asker } from "../model/message.ts";
import { createServers } from "../store/cache.ts";
import { createDatabase, FILE, StoreFault } from "../store/database.ts";
import { createBans } from "./bans.ts";
import { createEditors } from "./built-ins.ts";
import { reasonFor, type StoreContext } from "./host.ts";
import type { Form } from "./show.ts";

export interface Store {
  /** What a form starts with, or why there is none. */
  openForm(asker: Asker, action: string, name: string): Promise<Form | string>;
  completeName(server: string, typed: string, removedToo: boolean): Promise<string[]>;
  builtIns: NonNullable<Compilation["builtIns"]>;
  /**
   * Starts on the current config, and gives its catalog with the stored commands and bans.
   * `bansFile` is CadenceBot's bans.json, if there is one.
   */
  open(bansFile?: Source): Promise<Catalog>;
}

/** How often to look for another process's changes. */
const POLL = 500;

export function createStore(host: Omit<StoreContext, "db">, db = createDatabase()): Store {
  const { log, current } = host;
  const context = { ...host, db };
  const servers = createServers(context);
  const editors = createEditors(context, servers);
  const bans = createBans(context);
  let timer: ReturnType<typeof setInterval> | undefined;
  let lastFault = "";
  let bansAreStale = true;

  /** Reading goes on without the file, and says so once. */
  function report(error: unknown): undefined {
    const text = error instanceof StoreFault ? error.message : `Failed to read ${FILE}: ${error}`;
    if (text !== lastFault) log(text);
    lastFault = text;
  }

  /** Takes in what other processes have changed. */
  function catchUp(): void {
    if (db.hasChanged()) {
      [bansAreStale, lastFault] = [true, ""];
      servers.forget();
    }
    if (bansAreStale) bans.reload();
    bansAreStale = false;
  }

  function poll(): void {
    try {
      catchUp();
    } catch { /* What is in memory goes on answering. Whoever needs the file reports its fault. */ }
  }

  const stored: Stored = {
    guide: editors.guide,
    commands: (server, wanted) =>
      servers.commands(server, wanted).catch(async (error) => {
        report(error);
        return { ...await layerOf([]), unreadable: true };
      }),
  };

  return {
    openForm: (...asked) => editors.openForm(...asked).catch((error) => reasonFor(context, error)),
    completeName: async (...asked) => await editors.complete(...asked).catch(report) ?? [],
    builtIns: (compilation) =>
      new Map([...editors.entries(compilation), ...bans.entries(compilation)]),
    async open(bansFile): Promise<Catalog> {
      if (!timer) Deno.unrefTimer(timer = setInterval(poll, POLL));
      servers.forget();
      await db.read(catchUp).catch(report);
      if (bansFile) await bans.takeIn(bansFile).catch(report);
      const { config, catalog } = current();
      return { ...catalog, bans, stored: config.editors && stored };
    },
  };
}
