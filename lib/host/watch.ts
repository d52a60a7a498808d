/** Keeps the catalog in step with the config files. */
import { existsSync } from "node:fs";
import builtIn from "../../config.json" with { type: "text" };
import type { CodeCommand } from "../compile/code.ts";
import { load, type Loaded } from "../compile/load.ts";
import { formatProblems, type Problem } from "../config/problems.ts";
import type { Source } from "../config/read.ts";
import type { Catalog } from "../model/catalog.ts";
import { locate, readText } from "./files.ts";
import { Fatal, log } from "./log.ts";

/** The last config that had no errors. */
export interface LiveConfig {
  catalog: Catalog;
  /** The files that it came from. */
  origin: string;
  onReload?(): void;
}

// Polling sees what file events can miss: a save by rename, a swapped link, a container's mount.
const POLL = 250;
export const BUILT_IN = "the built-in config";

function fingerprint(file: string): string {
  try {
    const { ino, size, mtime, ctime } = Deno.statSync(file);
    return `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
  } catch (error) {
    return error instanceof Deno.errors.NotFound ? "missing" : "unreadable";
  }
}

function loadFiles(files: string[], code?: CodeCommand[]): Loaded {
  const sources: Source[] = [];
  const problems: Problem[] = [];
  for (const file of files) {
    try {
      const read = readText(file);
      if (!read) throw new Error(`it is not in ${Deno.cwd()}`);
      sources.push({ file, ...read });
    } catch (error) {
      const { message } = error as Error;
      const text = `Can't read ${file}: ${message}. Mend that, or name another file.`;
      problems.push({ level: "error", path: [], text });
    }
  }
  return problems.length ? { problems } : load(sources, code);
}

function loadBuiltIn(code?: CodeCommand[]): Loaded {
  // Deno imports text as UTF-8, whatever it was saved as.
  if (!/[\0\ufffd]/.test(builtIn)) return load([{ file: "(built-in)", text: builtIn }], code);
  throw new Fatal(
    `Can't read ${BUILT_IN}. Save the clone's config.json as UTF-8, and build again.`,
  );
}

/** With no files named: `config.json`, else the built-in config until there is such a file. */
export function watchConfig(named: string[], code?: CodeCommand[]): LiveConfig {
  const files = named.length ? named : [locate("config.json")];
  const look = (): string => files.map(fingerprint).join();
  let seen = look();
  let loaded = seen;

  const own = named.length > 0 || seen !== "missing";
  const { catalog, problems } = own ? loadFiles(files, code) : loadBuiltIn(code);
  if (!named.length && existsSync("default-config.json")) {
    const text = "CadenceBot's default-config.json is not loaded. To use it, add: " +
      `--config default-config.json${existsSync("config.json") ? " --config config.json" : ""}`;
    problems.unshift({ level: "notice", path: [], text });
  }
  const misnamed = !own &&
    ["config.yaml", "config.yml", "config.toml", "config.json.txt", "config.jsonc"].find((name) =>
      existsSync(name)
    );
  if (misnamed) {
    const text = `${misnamed} is not loaded. The config is JSON, in a file named config.json.`;
    problems.unshift({ level: "notice", path: [], text });
  }
  for (const line of formatProblems(problems)) console.error("%s", line);
  if (!catalog) throw new Fatal("The config has errors. Mend them and try again.");
  const live: LiveConfig = { catalog, origin: own ? files.join(" + ") : BUILT_IN };

  function reload(): void {
    const { catalog, problems } = loadFiles(files, code);
    formatProblems(problems.filter(({ level }) => level !== "notice")).forEach(log);
    if (!catalog) return log("The config has errors. Keeping the last good one.");
    live.catalog = catalog;
    log("Reloaded the config.");
    live.onReload?.();
  }

  Deno.unrefTimer(setInterval(() => {
    const before = seen;
    seen = look();
    // A file that changed since the last look may be half written.
    if (seen !== before || seen === loaded) return;
    loaded = seen;
    reload();
  }, POLL));
  return live;
}
