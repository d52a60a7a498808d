/**
 * The `snapshots` command. A snapshot file is a saved description of the bot's help, commands and
 * settings. This compares the bot with that file to show what an edit changed, or updates the file.
 */
import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import { formatProblems, hasErrors, type Problem } from "../config/problems.ts";
import { whyUnwritten } from "../model/failure.ts";
import { describeChanges } from "../snapshots/changes.ts";
import type { Bot } from "../snapshots/commands.ts";
import { earlierSectionsOf, lacksCommands } from "../snapshots/earlier.ts";
import {
  FORMAT,
  formatSnapshots,
  isFromEarlierRelease,
  parseSnapshots,
  type Sections,
  VERSION,
} from "../snapshots/format.ts";
import { sectionsOf } from "../snapshots/sections.ts";
import type { Flags } from "./cli.ts";
import { PROJECT, readOrStop, readText, SNAPSHOT_FILE, writeWhole } from "./files.ts";
import { Loader } from "./loader.ts";
import { Fatal } from "./log.ts";
import { defaultConfigs, foldersOf, readFiles } from "./sources.ts";

/** The snapshot file for the project's own config.json. `deno test` checks the same file. */
const PROJECTS_FILE = "tests/__snapshots__/shipped.test.ts.snap";

interface Verdict {
  passed: boolean;
  lines: string[];
}

export async function checkSnapshots({ files, update, all, against }: Flags): Promise<Verdict> {
  // Read the other file first, because `chooseFiles` may change the working folder.
  const other = against === undefined ? undefined : readOther(against);
  const { configs, file } = chooseFiles(files);
  const { bot, problems, read } = await readBot(configs);
  const present = sectionsOf(bot, problems, { isExact: file === PROJECTS_FILE });
  const saved = other ?? readSnapshots(file);

  if (typeof saved === "string") {
    if (!update) {
      throw new Fatal(
        `${saved}. To make it from the bot as it is now, run: ${updateCommand(files)}`,
      );
    }
    // With nothing to compare, any warning may be new, and must not be accepted unseen.
    const warnings = formatProblems(problems.filter(({ level }) => level === "warning"));
    const uncompared = existsSync(file)
      ? [`${saved}, so no changes can be shown.`, ...warnings]
      : [];
    save(file, present);
    return { passed: true, lines: [...uncompared, `Read ${read}, and updated ${file}.`] };
  }

  const isEarlier = isFromEarlierRelease(saved);
  const comparable = isEarlier ? earlierSectionsOf(bot, problems, saved) : present;
  const changes = describeChanges(saved, comparable, { all });
  if (update && (changes.length || isEarlier)) {
    save(file, present);
    return { passed: true, lines: [...changes, `Read ${read}, and updated ${file}.`] };
  }
  const name = against ?? file;
  const notes: string[] = [];
  if (isEarlier) {
    const gap = lacksCommands(saved)
      ? ", so the settings, and who may run each command, were not compared"
      : "";
    const remedy = against
      ? ""
      : " Run this with -u to save it in today's form, which gives better reports.";
    notes.push(`${name} is from an earlier release${gap}.${remedy}`);
  }
  if (changes.length && !against) notes.push(`If you meant that, run: ${updateCommand(files)}`);
  const verdict = `Read ${read}. The bot ${changes.length ? "differs from" : "matches"} ${name}.`;
  return { passed: !changes.length, lines: [...changes, verdict, ...notes] };
}

/** Returns the sections of a snapshot file, or a sentence that says why it can't be used. */
function readSnapshots(file: string): Sections | string {
  const text = readOrStop(file);
  if (text === undefined) return `There is no ${file} here yet`;
  const saved = parseSnapshots(text);
  return typeof saved === "string" ? `${file} ${saved}` : saved;
}

/**
 * Reads the file that `--against` names. An empty file stands for a bot that has nothing yet. That
 * is what a workflow gets for its first pull request, whose base branch has no snapshot file.
 */
function readOther(file: string): Sections {
  const refuse = (cause: string): Fatal =>
    new Fatal(
      `Can't compare with ${file}: ${cause}. After --against, name a copy of ${SNAPSHOT_FILE}.`,
    );
  let text: string | undefined;
  try {
    text = readText(file)?.text;
  } catch {
    throw refuse("it is not an ordinary file that can be read");
  }
  if (text === undefined) throw refuse(`it is not in ${Deno.cwd()}`);
  const saved = text.trim() ? parseSnapshots(text) : new Map([[FORMAT, `${VERSION}`]]);
  if (saved === "is damaged") throw refuse("it is not a whole snapshot file");
  if (typeof saved === "string") throw refuse(`it ${saved}`);
  return saved;
}

/**
 * Chooses the config files and the snapshot file. The paths are made relative, so that no absolute
 * path, which would differ between machines, ends up in the snapshot.
 */
function chooseFiles(named: string[]): { configs: string[]; file: string } {
  if (named.length) {
    const configs = named.map((path) => relative(".", path));
    return { configs, file: SNAPSHOT_FILE };
  }
  Deno.chdir(dirname(defaultConfigs()[0]));
  const configs = defaultConfigs().filter(existsSync);
  const isProject = Deno.cwd() === PROJECT && existsSync(PROJECTS_FILE);
  return {
    configs: configs.length ? configs : ["config.json"],
    file: isProject ? PROJECTS_FILE : SNAPSHOT_FILE,
  };
}

/** Loads the bot. `read` lists the files and folders that were loaded, for the user. */
async function readBot(
  configs: string[],
): Promise<{ bot: Bot; problems: Problem[]; read: string }> {
  const reading = readFiles(configs);
  const { config, catalog, problems } = await new Loader().load(reading);
  if (!config || !catalog || hasErrors(problems)) {
    const remedy = "The snapshots are left as they were. Fix the errors above, and try again.";
    throw new Fatal([...formatProblems(problems), remedy].join("\n"));
  }
  const folders = foldersOf(reading).map((folder) => `the folder ${folder}`);
  return {
    bot: { config, catalog },
    problems,
    read: [...configs, ...folders].join(" and "),
  };
}

function save(file: string, sections: Sections): void {
  try {
    writeWhole(file, formatSnapshots(sections));
  } catch (error) {
    throw new Fatal(`Can't write ${file}, which is left as it was: ${whyUnwritten(error)}`);
  }
}

/** The command line that accepts the changes: `deno task` or `cadence-bot`, to match this run. */
function updateCommand(named: string[]): string {
  // Only `deno task snapshots` has unrestricted write permission. The installed command and the
  // bundled script don't, which is how we tell them apart.
  const isTask = Deno.permissions.querySync({ name: "write" }).state === "granted";
  return `${isTask ? "deno task" : "cadence-bot"} snapshots -u${asFlags(named)}`;
}

const asFlags = (configs: string[]): string =>
  configs.map((path) => ` --config ${/\s/.test(path) ? `"${path}"` : path}`).join("");
