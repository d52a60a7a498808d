/** Config text in; a catalog and every problem out. */
import { type Problem, sortProblems } from "../config/problems.ts";
import { readConfig, type Source } from "../config/read.ts";
import type { Catalog } from "../model/catalog.ts";
import { createCatalog } from "./catalog.ts";
import type { CodeCommand } from "./code.ts";

export interface Loaded {
  /** Absent if any problem is an error. */
  catalog?: Catalog;
  problems: Problem[];
}

/** Each source overrides the ones before it. */
export function load(sources: Source[], code: CodeCommand[] = []): Loaded {
  const { config, report, problems } = readConfig(
    sources,
    code.map(({ trigger, run: _, ...definition }) => [trigger, definition]),
  );
  const runs = new Map(code.map(({ trigger, run }) => [trigger, run]));
  const catalog = config && createCatalog(config, runs, report);
  sortProblems(problems, sources.map(({ file }) => file));
  return problems.some(({ level }) => level === "error") ? { problems } : { catalog, problems };
}
