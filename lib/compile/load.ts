/** Config text in; a catalog and every problem out. */
import { type Problem, sortProblems } from "../config/problems.ts";
import { type CommandFile, readConfig, type Reading, type Source } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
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
  const catalog = config && createCatalog({ config, code: byTrigger, files, builtIns, report });
  sortProblems(problems, reading.files);
  return problems.some(({ level }) => level === "error")
    ? { problems }
    : { catalog, config, problems };
}
