/**
 * Compiles a config, together with the Markdown files in its `commandFolders`, into a catalog (the
 * commands in a form that is ready to answer). Keeps the last good results for the next reload.
 */
import { inSlices } from "../commands/waiting.ts";
import { compile, type Loaded } from "../compile/load.ts";
import type { CodeCommand } from "../compile/program.ts";
import type { Reading } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import type { Editing } from "../editing/editing.ts";
import type { Host } from "../editing/host.ts";
import type { Bot } from "../snapshots/commands.ts";
import { describeReload } from "../snapshots/reload.ts";
import { atOnce } from "../text/steps.ts";
import type { Folders } from "./folders.ts";
import { LimitedLog } from "./limited-log.ts";
import { log } from "./log.ts";
import { foldersOf } from "./sources.ts";

export const usesStore = (config?: Config): boolean =>
  Boolean(config?.editors || config?.enableDynamicBans);

const editingLogs = {
  log: new LimitedLog("problems with the database", log).asFunction(),
  warn: new LimitedLog("warnings about stored commands", log).asFunction(),
  logChange: new LimitedLog("changes from chat", log).asFunction(),
};

export class Loader {
  /** The last config that had no errors. */
  current?: Bot;
  // The modules behind `folders` and `editing` are imported on first use, so that a bot that needs
  // neither starts without loading the YAML parser or SQLite.
  folders?: Folders;
  editing?: Editing;
  #goodFiles: Loaded["good"];

  /**
   * `code` holds the commands that are written in TypeScript. `online` has getters for the facts
   * that are known only after connecting to Discord, such as who owns the bot.
   */
  constructor(
    readonly code?: CodeCommand[],
    readonly online: Pick<Host, "owners" | "onlyPrefix"> = { owners: () => undefined },
  ) {}

  /** After the first load, `summary` has the log's lines on what has changed. */
  async load(reading: Reading): Promise<Loaded & { summary?: string[] }> {
    const roots = foldersOf(reading);
    if (roots.length) this.folders ??= new (await import("./folders.ts")).Folders();
    if (usesStore(reading.config)) {
      const host = { ...this.online, ...editingLogs, current: () => this.current! };
      this.editing ??= new (await import("../editing/editing.ts")).Editing(host);
    }
    // At the first load, there are no messages yet that a pause would let through.
    const run = this.current ? inSlices : atOnce;
    const loaded = await run(compile(reading, {
      code: this.code,
      good: this.#goodFiles,
      files: this.folders && await run(this.folders.read(roots, reading.report)),
      builtIns: this.editing?.builtIns,
    }));
    const { config, catalog, good } = loaded;
    if (!config || !catalog) return loaded;
    // This pauses too, so it comes before anything uses the new config.
    const summary = this.current && await run(describeReload(this.current, { config, catalog }));
    this.current = { config, catalog };
    this.#goodFiles = good;
    return { ...loaded, summary };
  }
}
