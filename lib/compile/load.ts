/** Config text in; a catalog and every problem out. */
import type { Definition } from "../config/definitions.ts";
import { LIMITS } from "../config/limits.ts";
import { hasErrors, type Problem, sortProblems } from "../config/problems.ts";
import { type CommandFile, readConfig, type Reading, type Source } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import { reportInto, TOO_MANY_COMMANDS } from "../config/tree.ts";
import type { Catalog } from "../model/catalog.ts";
import { createCatalog } from "./catalog.ts";
import type { Compilation } from "./commands/compilation.ts";
import { fileOf, reportingInto } from "./commands/files.ts";
import { FileState } from "./file-state.ts";
import type { CodeCommand } from "./program.ts";

export interface Loaded {
  /** Absent if the config itself has an error. A file's error costs only that file. */
  catalog?: Catalog;
  config?: Config;
  problems: Problem[];
  /** By path, the version of each file that is in the catalog and answers. */
  good?: Map<string, CommandFile>;
  /** Of the files with errors: how many are silent, and how many go on as they last were. */
  broken?: { skipped: number; kept: number };
}

/** Each source overrides the ones before it. */
export function readSources(sources: Source[], code: CodeCommand[] = []): Reading {
  return readConfig(
    sources,
    code.map(({ trigger, run: _run, check: _check, ...definition }) => [trigger, definition]),
  );
}

/**
 * `files` are those of the config's `commandFolders`, which only the host can read. `good` is what
 * the load before gave.
 */
export function compile(
  reading: Reading,
  { code = [], files = [], good, builtIns }: {
    code?: CodeCommand[];
    files?: CommandFile[];
    good?: Loaded["good"];
    builtIns?: Compilation["builtIns"];
  } = {},
): Loaded {
  const { config, tree, problems, report } = reading;
  const byTrigger = new Map(code.map(({ trigger, run, check }) => [trigger, { run, check }]));
  const tooMany = config && countCommands(config, files) > LIMITS.commands;
  if (tooMany) report("error", ["customCommands"], TOO_MANY_COMMANDS);

  const sorted = (ofConfig: Problem[], ofFiles: Problem[]): Problem[] =>
    sortProblems(
      problems.concat(ofConfig, reading.restrictionProblems ?? [], ofFiles),
      reading.files,
    );
  if (!config || !tree || tooMany) {
    return { problems: sorted([], files.flatMap(({ problems }) => problems)) };
  }

  const states = files.map((file) => new FileState(file, good?.get(file.file)));
  // Some errors only show in compiling, so this goes on until every file has a usable version.
  while (true) {
    const versions = states.map(({ version }) => version);
    const [ofConfig, ofFiles]: Problem[][] = [[], []];
    const report = reportingInto(versions, ofFiles, reportInto(ofConfig, tree));
    const catalog = createCatalog({ config, code: byTrigger, files: versions, builtIns, report });

    const problemsOf = Map.groupBy(ofFiles, ({ place }) => place?.file);
    const commandsOf = Map.groupBy(catalog.allCommands, fileOf);
    const reviews = states.map((each) => {
      const { file } = each.written;
      return each.review(problemsOf.get(file) ?? [], commandsOf.get(file)?.[0], catalog.checks);
    });
    if (reviews.includes("changed")) continue;

    const all = sorted(ofConfig, states.flatMap(({ problems }) => problems));
    if (hasErrors(problems) || hasErrors(ofConfig)) return { problems: all };
    const answering = states.filter(({ state }) => state !== "switched off");
    return {
      catalog,
      config,
      problems: all,
      good: new Map(answering.map(({ written, version }) => [written.file, version])),
      broken: {
        skipped: states.length - answering.length,
        kept: answering.filter(({ state }) => state === "last good version").length,
      },
    };
  }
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
