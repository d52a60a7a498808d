/** What is edited from chat, joined to the config's catalog. */
import { after } from "../commands/later.ts";
import { afterPrefix, match } from "../commands/match.ts";
import { scopeOf, type World } from "../commands/world.ts";
import type { Compilation } from "../compile/compilation.ts";
import { withLayer } from "../compile/own.ts";
import { LIMITS } from "../config/limits.ts";
import type { Source } from "../config/read.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Message } from "../model/message.ts";
import { fold } from "../text/fold.ts";
import { createBans } from "./bans.ts";
import type { StoreContext } from "./context.ts";
import { createDatabase, FILE, StoreFault } from "./database.ts";
import { createEditing, type Editing } from "./editing.ts";
import { createServers, type Servers } from "./servers.ts";

export interface Store extends Pick<Editing, "formText"> {
  builtIns: NonNullable<Compilation["builtIns"]>;
  /** Starts on a config that compiled. `bansFile` is CadenceBot's bans.json, if there is one. */
  use(bansFile?: Source): Promise<void>;
  /** The catalog with stored bans, and with as many of the server's commands as a message needs. */
  catalogForMessage(message: Message, world: World): Catalog | Promise<Catalog>;
  mayHave: Servers["mayHave"];
  /** The same, with all of a server's commands, or with none. */
  catalogFor(server?: string): Catalog | Promise<Catalog>;
}

/** How often to look for another process's changes. */
const POLL = 500;

export function createStore(host: Omit<StoreContext, "db">): Store {
  const { log, current } = host;
  const db = createDatabase();
  const context = { ...host, db };
  const servers = createServers(context);
  const editing = createEditing(context, servers);
  const bans = createBans(context);
  let seen: string | undefined;
  let timer: ReturnType<typeof setInterval> | undefined;
  let lastFault = "";

  /** Reading goes on without the file, and says so once. */
  function report(error: unknown): undefined {
    const text = error instanceof StoreFault ? error.message : `Failed to read ${FILE}: ${error}`;
    if (text !== lastFault) log(text);
    lastFault = text;
  }

  function poll(): void {
    try {
      const version = db.version();
      if (version === seen) return;
      [seen, lastFault] = [version, ""];
      servers.forget();
      bans.reload().catch(() => seen = undefined);
    } catch { /* What is in memory goes on answering. Whoever needs the file reports its fault. */ }
  }

  function catalogFor(server?: string, typed?: string): Catalog | Promise<Catalog> {
    const { config, catalog } = current();
    const base = { ...catalog, bans: bans.all() };
    const layer = server !== undefined && config.editors
      ? servers.layerFor(server, typed)
      : undefined;
    return after(
      layer instanceof Promise ? layer.catch(report) : layer,
      (own) => own ? withLayer(base, own) : base,
    );
  }

  return {
    formText: editing.formText,
    mayHave: servers.mayHave,
    builtIns: (compilation) =>
      new Map([...editing.entries(compilation), ...bans.entries(compilation)]),
    catalogFor,
    catalogForMessage(message, world): Catalog | Promise<Catalog> {
      const { catalog } = current();
      const scope = scopeOf(catalog, message, world);
      const found = match(catalog.index, message.text, scope);
      if (found) {
        return catalogFor(found.command.response.type === "help" ? scope.guildId : undefined);
      }
      // A config whose prefix is "" has no miss to tell from chat.
      const rest = afterPrefix(catalog.index, message.text, scope)?.rest ??
        (catalog.index.prefixes.list[0] ? "" : message.text);
      return rest ? catalogFor(scope.guildId, fold(rest.slice(0, LIMITS.trigger))) : catalogFor();
    },
    async use(bansFile): Promise<void> {
      if (!timer) Deno.unrefTimer(timer = setInterval(poll, POLL));
      servers.forget();
      try {
        seen = await db.read(db.version);
        await bans.reload();
        if (current().config.editors) await servers.restart();
      } catch (error) {
        report(error);
      }
      if (bansFile) await bans.takeIn(bansFile).catch(report);
    },
  };
}
