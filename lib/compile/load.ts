/**
 * Loads a config: parses its text, compiles it and its Markdown command files into a "catalog" (the
 * form that the bot answers from), and collects all errors and warnings.
 */
import type { Definition } from "../config/definitions.ts";
import { LIMITS } from "../config/limits.ts";
import { hasErrors, type Problem, sortProblems } from "../config/problems.ts";
import { type CommandFile, readConfig, type Reading, type Source } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import { reportInto, TOO_MANY_COMMANDS } from "../config/tree.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Steps } from "../text/steps.ts";
import { createCatalog } from "./catalog.ts";
import { checkUnlistedCategories } from "./categories.ts";
import type { Compilation } from "./commands/compilation.ts";
import { reportingInto } from "./commands/files.ts";
import { FileState } from "./file-state.ts";
import type { CodeCommand } from "./program.ts";

export interface Loaded {
  /**
   * Absent if the config itself has an error. An error in a Markdown file affects only that file's
   * command, so there is still a catalog.
   */
  catalog?: Catalog;
  config?: Config;
  problems: Problem[];
  /**
   * By path, the version of each Markdown file that is in use, leaving out files that are switched
   * off. The next load falls back to these versions for files that then have errors.
   */
  good?: Map<string, CommandFile>;
  /**
   * Counts the Markdown files with errors: `skipped` are switched off, and `kept` still answer with
   * their last good version.
   */
  broken?: { skipped: number; kept: number };
}

/** Parses and merges config files. Each one overrides the ones before it. */
export function readSources(sources: Source[], code: CodeCommand[] = []): Reading {
  return readConfig(
    sources,
    code.map(({ trigger, run: _run, check: _check, ...definition }) => [trigger, definition]),
  );
}

/**
 * Compiles a parsed config. `files` are the Markdown files in its `commandFolders`, which the
 * caller must read, since this module does no I/O. `good` is the `good` of the previous load.
 */
export function* compile(
  reading: Reading,
  { code = [], files = [], good, builtIns }: {
    code?: CodeCommand[];
    files?: CommandFile[];
    good?: Loaded["good"];
    builtIns?: Compilation["builtIns"];
  } = {},
): Steps<Loaded> {
  const { config, tree, problems, report } = reading;
  const byTrigger = new Map(code.map(({ trigger, run, check }) => [trigger, { run, check }]));
  const tooMany = config && countCommands(config, files) > LIMITS.commands;
  if (tooMany) report("error", ["customCommands"], TOO_MANY_COMMANDS);

  const sorted = (ofConfig: Problem[], ofCommands: Problem[]): Problem[] =>
    sortProblems(
      problems.concat(ofConfig, reading.restrictionProblems ?? [], ofCommands),
      reading.files,
    );
  if (!config || !tree || tooMany) {
    return { problems: sorted([], files.flatMap(({ problems }) => problems)) };
  }

  const states = files.map((file) => new FileState(file, good?.get(file.file)));
  // Some errors in a file are only found by compiling it. Such a file falls back to its last good
  // version or is switched off, and everything is compiled again, until no file changes state.
  while (true) {
    const versions = states.map(({ version }) => version);
    const [ofConfig, ofFiles]: Problem[][] = [[], []];
    const report = reportingInto(versions, ofFiles, reportInto(ofConfig, tree));
    const catalog = yield* createCatalog({
      config,
      code: byTrigger,
      files: versions,
      builtIns,
      report,
    });

    const problemsOf = Map.groupBy(ofFiles, ({ place }) => place?.file);
    const reviews = states.map((each) => each.review(problemsOf.get(each.written.file) ?? []));
    if (reviews.includes("changed")) continue;

    // These errors cost only the commands that they name.
    const ofCommands = states.flatMap(({ problems }) => problems);
    checkUnlistedCategories(catalog, reportInto(ofCommands, tree));
    const all = sorted(ofConfig, ofCommands);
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
