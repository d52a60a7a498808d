/** Each server's own commands. One is read and compiled when a message may be about it. */
import { inSlices } from "../commands/waiting.ts";
import { compileOwn, layerOf, notOverruled, type OwnCommand } from "../compile/own.ts";
import { readMarkdown } from "../config/markdown.ts";
import { describeProblem } from "../config/problems.ts";
import { setBounded } from "../model/bounded.ts";
import type { Layer } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { StoreContext } from "./context.ts";
import { currentVersion, namesOf } from "./versions.ts";

export interface Servers {
  /** The commands that have a `wanted` name or alias. Without that test, all of them. */
  layerFor(server: string, wanted?: (key: string) => boolean): Promise<Layer | undefined>;
  compile(server: string, name: string, source: string): OwnCommand;
  /** After this process has changed a command. */
  changed(server: string, key: string): void;
  /** After another process has changed the file, or for a new config. */
  forget(): void;
}

/** What has been read of one server. */
interface Known {
  names?: string;
  compiled: Map<string, Command[]>;
  /** All of them. Askers who come while it loads share it. */
  whole?: Promise<Layer>;
}

const KEPT = 100;

export function createServers({ db, log, current }: StoreContext): Servers {
  const servers = new Map<string, Known>();

  function compile(server: string, name: string, source: string): OwnCommand {
    return compileOwn(readMarkdown({ file: "", text: source }, name), server, current());
  }

  function read(server: string, key: string): Command[] {
    const version = currentVersion(db, server, key);
    if (!version) return [];
    const own = compile(server, version.name, version.source);
    const error = own.problems.find(({ level }) => level === "error");
    if (error) {
      const what = JSON.stringify(`${version.name}: ${describeProblem(error)}`);
      log(
        `warning: A command of server ${server} is kept, but skipped until it is edited: ${what}`,
      );
    }
    return notOverruled(current().catalog, own, server);
  }

  function load(server: string, { compiled }: Known, lines: string[]): Promise<Layer> {
    const commandsOf = (line: string): Command[] =>
      compiled.getOrInsertComputed(line.split("\t", 1)[0], (key) => read(server, key));
    return db.read(async () => {
      await inSlices(lines.values().map(commandsOf));
      return layerOf(lines.flatMap(commandsOf));
    });
  }

  return {
    compile,
    async layerFor(server, wanted): Promise<Layer | undefined> {
      const known: Known = servers.get(server) ?? { compiled: new Map() };
      setBounded(servers, server, known, KEPT);
      const names = known.names ??= await db.read(() => namesOf(db, server));
      const lines = names.split("\n").filter((line) =>
        line && (!wanted || (line.includes("\t") ? line.split("\t").some(wanted) : wanted(line)))
      );
      if (!lines.length) return;
      if (wanted) return load(server, known, lines);
      return known.whole ??= load(server, known, lines).catch((error) => {
        known.whole = undefined;
        throw error;
      });
    },
    changed(server, key): void {
      const { compiled } = servers.get(server) ?? {};
      compiled?.delete(key);
      if (compiled) servers.set(server, { compiled });
    },
    forget: () => servers.clear(),
  };
}
