/**
 * The `init FOLDER` command: creates a folder for the user's own bot. The folder gets its own
 * config and data, so the user need not edit any of the project's files.
 */
import { Buffer } from "node:buffer";
import { existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { whyUnwritten } from "../model/failure.ts";
import { isBotFolder, PROJECT, writeWhole } from "./files.ts";
import { Fatal } from "./log.ts";
import starter from "./starter.json" with { type: "text" };
import { denoJson, projectIn } from "./tasks.ts";

/**
 * The lines of .gitignore, which keep the token, the stored data, the log and half-written files out
 * of Git. None may match an answer: a leading "/" spares tags/data/, and the last line spares a
 * folder named "a.log".
 */
const SECRETS = [
  ".env*",
  "auth.json",
  "/data/",
  "/backup.sqlite*",
  "nohup.out",
  "/*.unfinished",
  "*.log",
  "!*.log/",
];
/** A line of .gitignore that overrides the user's global one, where Vim's users have "tags". */
const KEEP_ANSWERS = "!tags/";
/**
 * A .gitattributes file that stops Git for Windows from converting line endings, so that every
 * clone of the bot's folder has identical files.
 */
const ATTRIBUTES = "* text=auto eol=lf\n";
const ANSWER = `---
title: How do I add an answer?
---
Put a file like this one in the folder **tags**. Its name is the command.
`;

function configFiles(schema: string): Record<string, string> {
  const config = starter.replace('"./config.schema.json"', () => schema)
    .replace(/\/\/.*\n *\/\/ (?="commandFolders")/, "");
  // The config comes last, because a second run takes it as the sign that both were written.
  return { "tags/faq.md": ANSWER, "config.json": config };
}

/**
 * Checks a deno.json that the folder already has, whose content is `text`. Throws if it lacks the
 * bot's tasks, or if they point to somewhere other than this copy of the project.
 */
function checkTasks(folder: string, text: string): void {
  if (!isBotFolder(folder)) {
    throw new Fatal(
      "That folder's deno.json has no tasks for the bot. Move it away, and try again.",
    );
  }
  const path = projectIn(text);
  // The owner has rewritten the tasks, so we can't tell which copy of the project they run.
  if (path === undefined) return;
  const project = resolve(folder, path);
  const isThere = existsSync(join(project, "main.ts"));
  if (isThere && realpathSync(project) === realpathSync(PROJECT)) return;
  const problem = isThere
    ? `runs another copy of the project, the one in ${path}`
    : `looks for the project in ${path}, but it is not there`;
  throw new Fatal(
    `That folder's deno.json ${problem}. To use this copy, delete that file and run init again.`,
  );
}

/** Returns the content of a .gitignore with our lines added, or undefined if it has them all. */
function completedIgnoreFile(file: string): Uint8Array | undefined {
  // Git compares bytes. Latin-1 has a character for each byte, so it leaves the owner's unchanged.
  const text = existsSync(file) ? readFileSync(file, "latin1").replace(/^\xef\xbb\xbf/, "") : "";
  const isMissing = (line: string): boolean => !text.split(/\r?\n/).includes(line);
  // A later line wins, so an owner who ignores the answers on purpose still does.
  const [before, after] = [[KEEP_ANSWERS], SECRETS].map((lines) => lines.filter(isMissing));
  if (!before.length && !after.length) return;
  const own = text ? [text.replace(/\n$/, "")] : [];
  return Buffer.from(`${[...before, ...own, ...after].join("\n")}\n`, "latin1");
}

/** Adds the files that are missing. Returns their names, and what is left for the owner to do. */
function addFiles(folder: string): { names: string[]; advice: string[] } {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const read = (name: string): string => has(name) ? readFileSync(join(folder, name), "utf8") : "";
  const path = relative(folder, realpathSync(PROJECT)).replaceAll(sep, "/");
  if (!path) throw new Fatal("That is the project's folder. Name another, such as ../my-bot.");
  if (has("deno.json")) checkTasks(folder, read("deno.json"));
  const project = /^(\.\.(\/|$)|\w:)/.test(path) ? path : `./${path}`;
  const schema = JSON.stringify(`${project}/docs/config.schema.json`);
  const hasConfig = has("config.json") || has("default-config.json");
  const files = {
    ...hasConfig ? {} : configFiles(schema),
    "deno.json": denoJson(project),
    ".gitattributes": ATTRIBUTES,
  };
  const added: [string, string | Uint8Array][] = Object.entries(files).filter(([name]) =>
    !has(name)
  );
  const ignoreFile = completedIgnoreFile(join(folder, ".gitignore"));
  if (ignoreFile) added.unshift([".gitignore", ignoreFile]);
  for (const [name, content] of added) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeWhole(join(folder, name), content);
  }
  const isStale = read("config.json").includes('"$schema"') &&
    !read("config.json").includes(schema);
  return {
    names: added.map(([name]) => name),
    advice: isStale
      ? [`For your text editor, write this in config.json: "$schema": ${schema}`]
      : [],
  };
}

/** Sets up the folder `named` without overwriting any file. Returns the text to print. */
export async function init(named: string): Promise<string> {
  const mayWrite = Deno.permissions.querySync({ name: "write" }).state === "granted";
  // The new folder's tasks must point to the project's source folder. When this code runs from the
  // bundled script (`deno task build`), there is no such folder.
  if (!mayWrite || !import.meta.url.endsWith("/lib/host/init.ts")) {
    throw new Fatal("To make a bot's folder, run this in the project's: deno task init FOLDER");
  }
  const { names, advice } = await Promise.try(() => {
    mkdirSync(named, { recursive: true });
    return addFiles(realpathSync(named));
  }).catch((error) => {
    if (error instanceof Fatal) throw error;
    throw new Fatal(`Can't write to ${named}: ${whyUnwritten(error)}`);
  });
  // Editing from chat needs write access to data/, which the tasks grant by its full path. Deno
  // splits that path at a comma, and collapses two spaces into one when it expands the variable
  // that holds the path. Either way, the permission would be for the wrong folder.
  if (/,| {2}/.test(realpathSync(named))) {
    advice.push("To edit from chat, choose a path with no comma and no two spaces in a row.");
  }
  if (!existsSync(join(named, "bot.snap"))) {
    const args = ["task", "--quiet", "snapshots", "-u"];
    const made = await new Deno.Command(Deno.execPath(), { args, cwd: named }).output();
    const remedy = "Made no snapshots. To try again, run this there: deno task snapshots -u";
    if (made.success) names.push("bot.snap");
    else advice.push(new TextDecoder().decode(made.stderr) + remedy);
  }
  return [
    `Added ${names.join(", ") || "nothing"} to ${named}.`,
    ...advice,
    `Next: cd ${/^[\w./\\:-]+$/.test(named) ? named : `"${named}"`}, and deno task start`,
  ].join("\n");
}
