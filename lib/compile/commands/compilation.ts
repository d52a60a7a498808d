/** Defines the context object that is passed to each step of compiling a config into commands. */
import type { Report } from "../../config/problems.ts";
import type { CommandFile } from "../../config/read.ts";
import type { Config } from "../../config/schema.ts";
import type { Prefixes } from "../../model/catalog.ts";
import type { CodeCheck, Run } from "../../model/command.ts";
import type { Say } from "../../model/sentences.ts";
import type { Guards } from "./checks.ts";
import type { Entry } from "./response.ts";

export interface Compilation {
  config: Config;
  prefixes: Prefixes;
  /**
   * The functions of the commands that are written in code, by trigger. The rest of their
   * definitions is in the config's `typed` table.
   */
  code: Map<string, { run: Run; check?: CodeCheck }>;
  guards: Guards;
  /** Returns the built-in commands of optional features, such as editing in chat, by trigger. */
  builtIns?(compilation: Compilation): Map<string, Entry>;
  files: CommandFile[];
  say: Say;
  report: Report;
}
