/**
 * The `snapshots` command. A snapshot file is a saved description of the bot's help, commands and
 * settings. This compares the bot with that file to show what an edit changed, or updates the file.
 */
import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import { formatProblems, hasErrors } from "../config/problems.ts";
import { describeChanges, isFromEarlierRelease } from "../snapshots/changes.ts";
import { formatSnapshots, parseSnapshots } from "../snapshots/format.ts";
import { type Section, sectionsOf } from "../snapshots/sections.ts";
import type { Flags } from "./cli.ts";
import { locate, PROJECT, readOrStop, SNAPSHOT_FILE } from "./files.ts";
import { Loader } from "./loader.ts";
import { Fatal } from "./log.ts";
import { foldersOf, readFiles } from "./sources.ts";

/** The snapshot file for the project's own config.json. `deno test` checks the same file. */
const PROJECTS_FILE = "tests/__snapshots__/shipped.test.ts.snap";

const CONFLICT = /^<{7} /m;

export interface Verdict {
  passed: boolean;
  lines: string[];
}

export async function checkSnapshots(flags: Flags): Promise<Verdict> {
  const { configs, file } = chooseFiles(flags.files);
  const { sections, read } = await readBot(configs);
  const text = readOrStop(file);
  // Look for Git's conflict markers before parsing, because inside a section they would pass as
  // ordinary text. They don't count if the bot's own texts contain such a marker.
  const hasConflict = CONFLICT.test(text ?? "") && !CONFLICT.test(formatSnapshots(sections));
  const saved = text === undefined || hasConflict ? undefined : parseSnapshots(text);
  const changes = saved ? describeChanges(saved, sections, flags) : [];
  const isIncomplete = saved && isFromEarlierRelease(saved);

  // Unlike `snapshots`, `start` reads default-config.json only if it is told to.
  const caveats = !flags.files.length && configs.includes("default-config.json")
    ? [
      `A plain start doesn't read default-config.json. To run this bot, start it with${
        asFlags(configs)
      }`,
    ]
    : [];

  if (flags.update && (!saved || changes.length || isIncomplete)) {
    save(file, sections);
    return { passed: true, lines: [...changes, `Read ${read}, and updated ${file}.`, ...caveats] };
  }
  const update = updateCommand(flags.files);
  if (!saved) {
    const damage = hasConflict ? "has a merge conflict" : "is damaged";
    const cause = text === undefined ? `There is no ${file} here yet` : `${file} ${damage}`;
    throw new Fatal(`${cause}. To make it from the bot as it is now, run: ${update}`);
  }
  const lines = [
    ...changes,
    `Read ${read}. The bot ${changes.length ? "differs from" : "matches"} ${file}.`,
    ...caveats,
  ];
  if (isIncomplete) {
    lines.push(
      `${file} is from an earlier release, so the settings, and who may run each command, were ` +
        "not compared. -u adds the commands and the settings to it.",
    );
  }
  if (changes.length) lines.push(`If you meant that, run: ${update}`);
  return { passed: !changes.length, lines };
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
  // A bot that was migrated from the original CadenceBot has both files. The second overrides the
  // first.
  const own = ["default-config.json", "config.json"].filter(existsSync);
  if (!own.length) Deno.chdir(dirname(locate("config.json")));
  const isProject = Deno.cwd() === PROJECT && existsSync(PROJECTS_FILE);
  if (isProject) return { configs: ["config.json"], file: PROJECTS_FILE };
  return { configs: own.length ? own : ["config.json"], file: SNAPSHOT_FILE };
}

/**
 * Loads the bot and builds its snapshot `sections`. `read` lists the files and folders that were
 * loaded, for the message to the user.
 */
async function readBot(configs: string[]): Promise<{ sections: Section[]; read: string }> {
  const reading = readFiles(configs);
  const { config, catalog, problems } = await new Loader().load(reading);
  if (!config || !catalog || hasErrors(problems)) {
    const remedy = "The snapshots are left as they were. Fix the errors above, and try again.";
    throw new Fatal([...formatProblems(problems), remedy].join("\n"));
  }
  const folders = foldersOf(reading).map((folder) => `the folder ${folder}`);
  return {
    sections: sectionsOf({ config, catalog }, problems),
    read: [...configs, ...folders].join(" and "),
  };
}

function save(file: string, sections: Section[]): void {
  try {
    Deno.writeTextFileSync(file, formatSnapshots(sections));
  } catch (error) {
    // If `cadence-bot` was installed by an earlier release, it lacks permission to write this file.
    const remedy = error instanceof Deno.errors.NotCapable
      ? "Run deno task snapshots -u instead, or install the command again."
      : "Make it writable, and try again.";
    throw new Fatal(`Can't write ${file}: ${(error as Error).message}. ${remedy}`);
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
