/**
 * Loads the config, and reloads it whenever its files change. The result of loading is a catalog:
 * the config's commands, compiled and ready to answer.
 */
import { existsSync } from "node:fs";
import { oneAtATime } from "../commands/waiting.ts";
import type { Loaded } from "../compile/load.ts";
import type { CodeCommand } from "../compile/program.ts";
import { formatProblems, hasErrors } from "../config/problems.ts";
import type { Editing } from "../editing/editing.ts";
import type { Catalog } from "../model/catalog.ts";
import { counted } from "../model/phrases.ts";
import type { Bot } from "../snapshots/commands.ts";
import { fingerprint } from "./files.ts";
import { Loader, usesStore } from "./loader.ts";
import { Fatal, log, printError } from "./log.ts";
import {
  bansFileBeside,
  BUILT_IN,
  defaultConfigs,
  passedOver,
  readBuiltIn,
  readFiles,
} from "./sources.ts";

/** What the bot is running with: the last config that had no errors. Reloads update it in place. */
export interface LiveConfig {
  catalog: Catalog;
  /** Names the config's files, for messages to the user. */
  origin: string;
  /** Present while the config has `editors` or `enableDynamicBans`. */
  editing?: Editing;
  /** The user IDs of the owners of the bot's Discord application, once Discord has sent them. */
  owners?: string[];
  /**
   * The bot's @mention. Set if Discord refuses the Message Content intent: the bot then can't read
   * server messages that don't mention it, so the mention is the only prefix that works.
   */
  onlyPrefix?: string;
  onReload?(): unknown;
}

const POLL = 250;
const MOST_UNSETTLED = 20;

function logBroken({ skipped, kept }: Loaded["broken"] = { skipped: 0, kept: 0 }): void {
  if (skipped) log(`Skipped ${counted(skipped, "file")} with errors.`);
  if (kept) log(`Kept the last good version of ${counted(kept, "file")} with errors.`);
}

/**
 * Returns a log line that counts the commands from the config, from files and from chat. A low
 * count helps the owner notice, for example, that `data/` was left behind when the bot was moved.
 */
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
 * Returns a function that decides when to reload. Call it on every poll with a `look`, a string
 * that changes whenever the files do. It returns true once per change, as soon as two polls in a
 * row give the same string. Reloading any sooner could read a file that is only half written.
 * Files that never stop changing are reloaded all the same, every `MOST_UNSETTLED` polls.
 */
export function settling(first: string): (look: string) => boolean {
  let [seen, loaded, unsettled] = [first, first, 0];
  return (look) => {
    unsettled = look === seen ? 0 : (unsettled + 1) % MOST_UNSETTLED;
    const settled = !unsettled && look !== loaded;
    seen = look;
    if (settled) loaded = look;
    return settled;
  };
}

/**
 * Loads the config from the `named` files, and keeps the result up to date as they change. If no
 * files are named, uses the default ones, or the built-in config for as long as those are missing.
 */
export async function watchConfig(
  named: string[],
  { code, running }: { code?: CodeCommand[]; running: boolean },
): Promise<LiveConfig> {
  const watched = named.length ? named : defaultConfigs();
  const loader = new Loader(code, { owners: () => live.owners, onlyPrefix: () => live.onlyPrefix });
  const look = (): string => `${watched.map(fingerprint)} ${loader.folders?.changes.look() ?? 0}`;
  const hasSettled = settling(look());
  let files = named;

  async function load(): ReturnType<Loader["load"]> {
    // If the owner's main file goes missing, that is an error. The bot must not run without it.
    const main = files.at(-1);
    if (!named.length) files = watched.filter((file) => file === main || existsSync(file));
    return loader.load(files.length ? readFiles(files, code) : await readBuiltIn(code));
  }

  async function apply({ config, catalog }: Bot): Promise<void> {
    live.editing = usesStore(config) && running ? loader.editing : undefined;
    const bansFile = config.enableDynamicBans && running
      ? bansFileBeside(watched.at(-1)!)
      : undefined;
    live.catalog = await live.editing?.open(bansFile) ?? catalog;
  }

  const { catalog, config, problems, broken } = await load();
  for (const line of formatProblems([...named.length ? [] : passedOver(), ...problems])) {
    printError(line);
  }
  if (!catalog || !config || !running && hasErrors(problems)) {
    throw new Fatal("The config has errors. Fix them and try again.");
  }
  logBroken(broken);
  const live: LiveConfig = {
    catalog,
    origin: files.join(" + ") || BUILT_IN,
  };

  await apply({ config, catalog });

  async function reload(): Promise<void> {
    const before = loader.current!;
    const goneBefore = loader.editing?.goneCategories ?? [];
    const { catalog, config, problems, broken, summary } = await load();
    // A notice about the config as a whole is given only at start.
    formatProblems(problems.filter(({ level, place }) => level !== "notice" || place)).forEach(log);
    if (!catalog || !config) return log("The config has errors. Keeping the last good one.");
    await apply({ config, catalog });
    logBroken(broken);
    live.editing?.describeCategoryChanges(before.catalog, goneBefore).forEach(log);
    summary?.forEach(log);
    live.onReload?.();
  }

  const inOrder = oneAtATime();
  Deno.unrefTimer(setInterval(() => {
    if (!hasSettled(look())) return;
    inOrder(reload).catch((error) => log(`Failed to reload: ${error}`));
  }, POLL));
  return live;
}
