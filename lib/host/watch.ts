/** Keeps the catalog in step with the config files. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import builtIn from "../../config.json" with { type: "text" };
import type { CodeCommand } from "../compile/code.ts";
import { compile, type Loaded, readSources } from "../compile/load.ts";
import { formatProblems, type Problem } from "../config/problems.ts";
import type { Reading, Source } from "../config/read.ts";
import type { Catalog } from "../model/catalog.ts";
import { fingerprint, locate, readText } from "./files.ts";
import type { Folders } from "./folders.ts";
import { Fatal, log } from "./log.ts";

/** The last config that had no errors. */
export interface LiveConfig extends Disposable {
  catalog: Catalog;
  /** The files that it came from. */
  origin: string;
  onReload?(): void;
}

// Polling sees what file events can miss: a save by rename, a swapped link, a container's mount.
const POLL = 250;
export const BUILT_IN = "the built-in config";

function readFiles(files: string[], code?: CodeCommand[]): Reading {
  const sources: Source[] = [];
  const problems: Problem[] = [];
  for (const file of files) {
    try {
      const read = readText(file);
      if (!read) throw new Error(`it is not in ${Deno.cwd()}`);
      sources.push({ file, ...read });
    } catch (error) {
      const text = `Can't read ${file}: ${
        (error as Error).message
      }. Mend that, or name another file.`;
      problems.push({ level: "error", path: [], text });
    }
  }
  return problems.length ? { problems, files, report: () => {} } : readSources(sources, code);
}

function readBuiltIn(code?: CodeCommand[]): Reading {
  // Deno imports text as UTF-8, whatever it was saved as.
  if (!/[\0\ufffd]/.test(builtIn)) {
    return readSources([{ file: "(built-in)", text: builtIn }], code);
  }
  throw new Fatal(
    `Can't read ${BUILT_IN}. Save the clone's config.json as UTF-8, and build again.`,
  );
}

/** Notices of files in this folder that look like the config, and are not loaded. */
function passedOver(): Problem[] {
  const own = existsSync("config.json");
  const texts = ["config.yaml", "config.yml", "config.toml", "config.json.txt", "config.jsonc"]
    .filter((name) => !own && existsSync(name))
    .map((name) => `${name} is not loaded. The config is JSON, in a file named config.json.`);
  if (existsSync("default-config.json")) {
    texts.push(
      `CadenceBot's default-config.json is not loaded. To use it, add: --config default-config.json${
        own ? " --config config.json" : ""
      }`,
    );
  }
  return texts.map((text) => ({ level: "notice", path: [], text }));
}

/** With no files named: `config.json`, else the built-in config until there is such a file. */
export async function watchConfig(named: string[], code?: CodeCommand[]): Promise<LiveConfig> {
  const files = named.length ? named : [locate("config.json")];
  let folders: Folders | undefined;
  const look = (): string => `${files.map(fingerprint)} ${folders?.version() ?? 0}`;
  let seen = look();
  let loaded = seen;
  let own = named.length > 0;

  async function load(): Promise<Loaded> {
    own ||= fingerprint(files[0]) !== "missing";
    const reading = own ? readFiles(files, code) : readBuiltIn(code);
    const roots =
      reading.config?.commandFolders.map((folder, i) =>
        isAbsolute(folder) ? folder : join(dirname(reading.fileOf!(["commandFolders", i])), folder)
      ) ?? [];
    // Imported only here, so that a config without folders starts without YAML.
    if (roots.length) folders ??= (await import("./folders.ts")).createFolders();
    return compile(reading, code, folders?.read(roots, reading.report));
  }

  const { catalog, problems } = await load();
  for (const line of formatProblems([...named.length ? [] : passedOver(), ...problems])) {
    console.error("%s", line);
  }
  if (!catalog) throw new Fatal("The config has errors. Mend them and try again.");
  const live: LiveConfig = {
    catalog,
    origin: own ? files.join(" + ") : BUILT_IN,
    [Symbol.dispose]: () => folders?.close(),
  };

  async function reload(): Promise<void> {
    const { catalog, problems } = await load();
    formatProblems(problems.filter(({ level }) => level !== "notice")).forEach(log);
    if (!catalog) return log("The config has errors. Keeping the last good one.");
    live.catalog = catalog;
    log("Reloaded the config.");
    live.onReload?.();
  }

  let reloading = Promise.resolve();
  Deno.unrefTimer(setInterval(() => {
    const before = seen;
    seen = look();
    // A file that changed since the last look may be half written.
    if (seen !== before || seen === loaded) return;
    loaded = seen;
    reloading = reloading.then(reload).catch((error) => log(`Failed to reload: ${error}`));
  }, POLL));
  return live;
}
