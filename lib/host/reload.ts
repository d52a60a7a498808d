/** Keeps the catalog in step with the config files. */
import type { Loaded } from "../compile/load.ts";
import type { CodeCommand } from "../compile/program.ts";
import { formatProblems, hasErrors } from "../config/problems.ts";
import type { Editing } from "../editing/editing.ts";
import type { Catalog } from "../model/catalog.ts";
import { counted } from "../model/phrases.ts";
import type { Bot } from "../snapshots/commands.ts";
import { describeReload } from "../snapshots/reload.ts";
import { fingerprint, locate } from "./files.ts";
import { Loader, usesStore } from "./loader.ts";
import { Fatal, log } from "./log.ts";
import { bansFileBeside, BUILT_IN, passedOver, readBuiltIn, readFiles } from "./sources.ts";

/** The last config that had no errors. */
export interface LiveConfig {
  catalog: Catalog;
  /** The files that it came from. */
  origin: string;
  /** Present while the config has `editors` or `enableDynamicBans`. */
  editing?: Editing;
  /** The owners of the bot's application, once Discord has named them. */
  owners?: string[];
  /** The bot's mention, once Discord has refused to show it other chat. */
  onlyPrefix?: string;
  onReload?(): unknown;
}

const POLL = 250;

function logBroken({ skipped, kept }: Loaded["broken"] = { skipped: 0, kept: 0 }): void {
  if (skipped) log(`Skipped ${counted(skipped, "file")} with errors.`);
  if (kept) log(`Kept the last good version of ${counted(kept, "file")} with errors.`);
}

/** A line for the log. A count that is too low shows, for example, that `data/` was left behind. */
export async function countCommands({ catalog, editing }: LiveConfig): Promise<string> {
  const own = catalog.commands.filter(({ target }) => !target);
  const [inConfig, inFiles] = ["customCommands", "commandFolders"]
    .map((section) => own.filter(({ path }) => path[0] === section).length);
  const fromChat = catalog.stored
    ? await editing?.describeCount()
    : 'none from chat ("editors" is not set)';
  return `Commands: ${inConfig} from the config, ${inFiles} from files, and ${fromChat}.`;
}

/**
 * Returns a test that is given each look at the files, and passes once for each change: when two
 * looks in a row agree. A file that changed since the last look may be half written.
 */
export function settling(first: string): (look: string) => boolean {
  let [seen, loaded] = [first, first];
  return (look) => {
    const settled = look === seen && look !== loaded;
    seen = look;
    if (settled) loaded = look;
    return settled;
  };
}

/** With no files named: `config.json`, else the built-in config until there is such a file. */
export async function watchConfig(
  named: string[],
  { code, running }: { code?: CodeCommand[]; running: boolean },
): Promise<LiveConfig> {
  const files = named.length ? named : [locate("config.json")];
  const loader = new Loader(code, { owners: () => live.owners, onlyPrefix: () => live.onlyPrefix });
  const look = (): string => `${files.map(fingerprint)} ${loader.folders?.changes.look() ?? 0}`;
  const hasSettled = settling(look());
  let hasFile = named.length > 0;

  async function load(): Promise<Loaded> {
    hasFile ||= fingerprint(files[0]) !== "missing";
    return loader.load(hasFile ? readFiles(files, code) : await readBuiltIn(code));
  }

  async function apply({ config, catalog }: Bot): Promise<void> {
    live.editing = usesStore(config) && running ? loader.editing : undefined;
    const bansFile = config.enableDynamicBans && running
      ? bansFileBeside(files.at(-1)!)
      : undefined;
    live.catalog = await live.editing?.open(bansFile) ?? catalog;
  }

  const { catalog, config, problems, broken } = await load();
  for (const line of formatProblems([...named.length ? [] : passedOver(), ...problems])) {
    console.error("%s", line);
  }
  if (!catalog || !config || !running && hasErrors(problems)) {
    throw new Fatal("The config has errors. Fix them and try again.");
  }
  logBroken(broken);
  const live: LiveConfig = {
    catalog,
    origin: hasFile ? files.join(" + ") : BUILT_IN,
  };

  await apply({ config, catalog });

  async function reload(): Promise<void> {
    const before = loader.current!;
    const { catalog, config, problems, broken } = await load();
    formatProblems(problems.filter(({ level }) => level !== "notice")).forEach(log);
    if (!catalog || !config) return log("The config has errors. Keeping the last good one.");
    await apply({ config, catalog });
    logBroken(broken);
    describeReload(before, { config, catalog }).forEach(log);
    live.onReload?.();
  }

  let reloading = Promise.resolve();
  Deno.unrefTimer(setInterval(() => {
    if (!hasSettled(look())) return;
    reloading = reloading.then(reload).catch((error) => log(`Failed to reload: ${error}`));
  }, POLL));
  return live;
}
