/** Config text in; a catalog and every problem out. */
import type { Definition } from "../config/definitions.ts";
import { LIMITS } from "../config/limits.ts";
import { hasErrors, type Problem, sortProblems } from "../config/problems.ts";
import { type CommandFile, readConfig, type Reading, type Source } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import { reportInto, TOO_MANY_COMMANDS } from "../config/tree.ts";
import type { Catalog } from "../model/catalog.ts";
import { fold } from "../text/fold.ts";
import { createCatalog } from "./catalog.ts";
import type { Compilation } from "./commands/compilation.ts";
import { reportingInto } from "./commands/files.ts";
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

/** A file that answers nothing, and lets nothing else answer to its names. */
function silenced(read: CommandFile): CommandFile {
  const { aliases } = read.definition ?? {};
  return { ...read, silenced: true, definition: { disabled: true, ignoreExtra: true, aliases } };
}

/** A file's last good version, unless that is open and the new one names a check or a category. */
function standInFor(
  read: CommandFile,
  config: Config,
  last?: CommandFile,
): CommandFile | undefined {
  if (!last) return;
  const { checks, category = "" } = last.definition ?? {};
  const isLast = (name: string): boolean => fold(name.trim()) === fold(category.trim());
  const wasOpen = !checks &&
    !Object.entries(config.categories).some(([name, { checks }]) => checks && isLast(name));
  const restricts = read.meansToRestrict || read.categoriesNamed?.some(({ name }) => !isLast(name));
  return wasOpen && restricts ? undefined : last;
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
    sortProblems(problems.concat(ofConfig, reading.doubts ?? [], ofFiles), reading.files);
  if (!config || !tree || tooMany) {
    return { problems: sorted([], files.flatMap(({ problems }) => problems)) };
  }

  // A file that fails gives way to its last good version, and that version to silence.
  const attempts = files.map((read) => {
    const standIn = standInFor(read, config, good?.get(read.file));
    const versions = [...new Set([read, standIn ?? read]), silenced(read)];
    return {
      read,
      problems: read.problems,
      versions: versions.slice(hasErrors(read.problems) ? 1 : 0),
    };
  });

  while (true) {
    const tried = attempts.map(({ versions }) => versions[0]);
    const [ofConfig, ofFiles]: Problem[][] = [[], []];
    const report = reportingInto(tried, ofFiles, reportInto(ofConfig, tree));
    const catalog = createCatalog({ config, code: byTrigger, files: tried, builtIns, report });

    const byFile = Map.groupBy(ofFiles, ({ place }) => place?.file);
    const foundIn = ({ read }: { read: CommandFile }): Problem[] => byFile.get(read.file) ?? [];
    for (const attempt of attempts.filter(({ read, versions }) => versions[0] === read)) {
      attempt.problems = attempt.read.problems.concat(foundIn(attempt));
    }
    const failed = attempts.filter((each) => hasErrors(foundIn(each)) && each.versions.length > 1);
    for (const { versions } of failed) versions.shift();
    if (failed.length) continue;

    const all = sorted(ofConfig, attempts.flatMap(({ problems }) => problems));
    if (hasErrors(problems) || hasErrors(ofConfig)) return { problems: all };
    const answering = attempts.filter(({ versions }) => versions.length > 1);
    return {
      catalog,
      config,
      problems: all,
      good: new Map(answering.map(({ read, versions }) => [read.file, versions[0]])),
      broken: {
        skipped: attempts.length - answering.length,
        kept: answering.filter(({ read, versions }) => versions[0] !== read).length,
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
