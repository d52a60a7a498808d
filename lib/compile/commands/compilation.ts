import type { Report } from "../../config/problems.ts";
import type { CommandFile } from "../../config/read.ts";
import type { Config } from "../../config/schema.ts";
import type { Prefixes } from "../../model/catalog.ts";
import type { CodeCheck, Run } from "../../model/command.ts";
import type { Say } from "../../model/sentences.ts";
import type { Guards } from "./checks.ts";
import type { Entry } from "./response.ts";

/** What every step of compiling needs. */
export interface Compilation {
  config: Config;
  prefixes: Prefixes;
  /** The code of `typed` commands, by trigger. */
  code: Map<string, { run: Run; check?: CodeCheck }>;
  guards: Guards;
  /** Commands of the bot's own that an optional feature adds, by trigger. */
  builtIns?(compilation: Compilation): Map<string, Entry>;
  files: CommandFile[];
  say: Say;
  report: Report;
}
