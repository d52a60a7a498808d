/** Config text in; a catalog and every problem out. */
import type { Definition } from "../config/definitions.ts";
import { LIMITS } from "../config/limits.ts";
import { hasErrors, type Problem, sortProblems } from "../config/problems.ts";
import { type CommandFile, readConfig, type Reading, type Source } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import { TOO_MANY_COMMANDS } from "../config/tree.ts";
import type { Catalog } from "../model/catalog.ts";
import { createCatalog } from "./catalog.ts";
import type { CodeCommand } from "./code.ts";
import type { Compilation } from "./compilation.ts";
import { reportingInto } from "./files.ts";

export interface Loaded {
  /** Absent if any problem is an error. */
  catalog?: Catalog;
  config?: Config;
  problems: Problem[];
}

/** Each source overrides the ones before it. */
export function readSources(sources: Source[], code: CodeCommand[] = []): Reading {
  return readConfig(
    sources,
    code.map(({ trigger, run: _run, check: _check, ...definition }) => [trigger, definition]),
  );
}

/** `files` are those of the config's `commandFolders`, which only the host can read. */
export function compile(
  reading: Reading,
  { code = [], files = [], builtIns }: {
    code?: CodeCommand[];
    files?: CommandFile[];
    builtIns?: Compilation["builtIns"];
  } = {},
): Loaded {
  const { config } = reading;
  const problems = reading.problems;
  for (const file of files) problems.push(...file.problems);
  const byTrigger = new Map(code.map(({ trigger, run, check }) => [trigger, { run, check }]));
  const report = reportingInto(files, problems, reading.report);
  const tooMany = config && countCommands(config, files) > LIMITS.commands;
  if (tooMany) report("error", ["customCommands"], TOO_MANY_COMMANDS);
  const catalog = config && !tooMany
    ? createCatalog({ config, code: byTrigger, files, builtIns, report })
    : undefined;
  sortProblems(problems, reading.files);
  return hasErrors(problems) ? { problems } : { catalog, config, problems };
}

function countCommands({ customCommands }: Config, files: CommandFile[]): number {
  const written = Object.values(customCommands).flatMap((table) =>
    Object.values<string | Definition>(table)
  );
  const all = written.concat(files.map(({ definition = {} }) => definition));
  return all.reduce(
    (sum, each) => sum + 1 + (typeof each === "string" ? 0 : each.aliases?.length ?? 0),
    0,
  );
}
