/**
 * Each server's own commands, ready to answer. Only their names are in memory for every server. A
 * command is read and compiled when a message may be about it.
 */
import { after, inSlices } from "../commands/later.ts";
import { compileOwn, layerOf, type OwnCommand, type OwnLayer } from "../compile/own.ts";
import { readMarkdown } from "../config/markdown.ts";
import { describeProblem } from "../config/problems.ts";
import { mayBeMeant } from "../help/suggest.ts";
import { prepareSearch } from "../help/words.ts";
import { setBounded } from "../model/bounded.ts";
import type { Command } from "../model/command.ts";
import type { StoreContext } from "./context.ts";
import { currentVersion, keysByServer } from "./versions.ts";

export interface Servers {
  /** The commands that a text after the prefix may be about. Without one, all, as help needs. */
  layerFor(server: string, typed?: string): OwnLayer | undefined | Promise<OwnLayer | undefined>;
  /** False if none of the server's commands can be meant by this folded text. */
  mayHave(server: string, typed: string): boolean;
  compile(server: string, name: string, source: string): OwnCommand;
  /** After a change by this process. */
  refresh(server: string, key: string): Promise<void>;
  /** At start, or for a new config: reads all names, and warns of what no longer compiles. */
  restart(): Promise<void>;
  /** After a change by another process. */
  forget(): void;
}

interface Compiled {
  byKey: Map<string, Command[]>;
  whole?: Promise<OwnLayer>;
}

/** Servers whose compiled commands are kept. */
const KEPT = 100;
/** Commands that are compiled before anyone asks. */
const WARMED = 1000;

export function createServers({ db, log, current }: StoreContext): Servers {
  let keys = new Map<string, string>();
  /** Whether a server that `keys` lacks has no commands. */
  let complete = false;
  const compiled = new Map<string, Compiled>();

  function compile(server: string, name: string, source: string): OwnCommand {
    return compileOwn(readMarkdown({ file: "", text: source }, name), server, current());
  }

  function compiledOf(server: string): Compiled {
    const entry = compiled.get(server) ?? { byKey: new Map() };
    setBounded(compiled, server, entry, KEPT);
    return entry;
  }

  function commandsOf(server: string, key: string): Command[] {
    const version = currentVersion(db, server, key);
    if (!version) return [];
    const { commands, problems } = compile(server, version.name, version.source);
    const error = problems.find(({ level }) => level === "error");
    if (error) {
      const what = JSON.stringify(`${version.name}: ${describeProblem(error)}`);
      log(
        `warning: A command of server ${server} is kept, but skipped until it is edited: ${what}`,
      );
    }
    return commands;
  }

  async function load(server: string, lines: string[]): Promise<OwnLayer> {
    const { byKey } = compiledOf(server);
    const wanted = lines.map((line) => line.split("\t", 1)[0]);
    const missing = wanted.filter((key) => !byKey.has(key));
    await db.read(() =>
      inSlices(() => {
        const key = missing.at(-1);
        if (key !== undefined) byKey.set(key, commandsOf(server, key));
        return missing.pop() !== undefined;
      })
    );
    return layerOf(wanted.flatMap((key) => byKey.get(key) ?? []));
  }

  async function loadWhole(server: string, lines: string[]): Promise<OwnLayer> {
    const layer = await load(server, lines);
    await inSlices(() => prepareSearch(layer.commands));
    return layer;
  }

  function linesAbout(all: string, typed: string): string[] {
    const isNear = current().catalog.config.suggest ? mayBeMeant(typed) : undefined;
    const isAbout = (key: string): boolean => typed.startsWith(key) || Boolean(isNear?.(key));
    return all.split("\n").filter((line) =>
      line.includes("\t") ? line.split("\t").some(isAbout) : isAbout(line)
    );
  }

  function layerAmong(server: string, all: string, typed?: string): Promise<OwnLayer> | undefined {
    if (!all) return;
    if (typed !== undefined) {
      const lines = linesAbout(all, typed);
      return lines.length ? load(server, lines) : undefined;
    }
    const entry = compiledOf(server);
    entry.whole ??= loadWhole(server, all.split("\n"));
    entry.whole.catch(() => entry.whole = undefined);
    return entry.whole;
  }

  function readKeys(server: string): Promise<string> {
    return db.read(() => keys.set(server, keysByServer(db, server).get(server) ?? "").get(server)!);
  }

  function forget(): void {
    [keys, complete] = [new Map(), false];
    compiled.clear();
  }

  return {
    compile,
    forget,
    mayHave(server, typed): boolean {
      const all = keys.get(server);
      return all === undefined ? !complete : all !== "" && linesAbout(all, typed).length > 0;
    },
    layerFor(server, typed): ReturnType<Servers["layerFor"]> {
      return after(
        keys.get(server) ?? (complete ? "" : readKeys(server)),
        (all) => layerAmong(server, all, typed),
      );
    },
    async refresh(server, key): Promise<void> {
      const entry = compiledOf(server);
      entry.byKey.delete(key);
      entry.whole = undefined;
      try {
        await readKeys(server);
        await load(server, [key]);
        entry.whole = undefined;
      } catch {
        forget(); // The change is on disk, and is read when the file is free again.
      }
    },
    async restart(): Promise<void> {
      forget();
      await db.read(() => [keys, complete] = [keysByServer(db), true]);
      let left = WARMED;
      for (const [server, all] of [...keys].slice(0, KEPT)) {
        const lines = all.split("\n").slice(0, left);
        left -= lines.length;
        if (lines.length) await load(server, lines);
      }
    },
  };
}
