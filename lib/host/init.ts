/** Makes a folder for a bot of one's own, which shares no file with the project. */
import { appendFileSync, existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { isBotFolder, PROJECT } from "./files.ts";
import { Fatal } from "./log.ts";
import starter from "./starter.json" with { type: "text" };

/** The project's tasks that a bot's folder has too. */
const TASKS = "start chat validate snapshots reference export messages program".split(" ");
const SECRETS = [".env", ".env.txt", "auth.json", "data/", "backup.sqlite*"];
const ANSWER = `---
title: How do I add an answer?
---
Put a file like this one in the folder **tags**. Its name is the command.
`;

/** Each task calls the project's, so no flag is copied that could go stale. */
function denoJson(project: string): string {
  const config = `'${project.replaceAll("'", `'"'"'`)}/deno.json'`;
  // With INIT_CWD set here, a task also works from a subfolder.
  const task = (name: string): string =>
    `INIT_CWD=$PWD deno task --quiet --config ${config} ${name}`;
  const tasks = Object.fromEntries(TASKS.map((name) => [name, task(name)]));
  const file = {
    tasks: { ...tasks, test: `deno test --config ${config} .` },
    imports: { "cadence-bot": `${encodeURI(project).replaceAll("#", "%23")}/main.ts` },
    // Without this, Deno warns in a folder that is inside the project's.
    workspace: [],
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}

function configFiles(project: string): Record<string, string> {
  const config = starter
    .replace('"./config.schema.json"', () => JSON.stringify(`${project}/docs/config.schema.json`))
    .replace(/\/\/.*\n *\/\/ (?="commandFolders")/, "");
  return { "config.json": config, "tags/faq.md": ANSWER };
}

/** Adds the files that are missing, and returns their names. */
function addFiles(folder: string): string[] {
  const has = (name: string): boolean => existsSync(join(folder, name));
  const project = relative(folder, realpathSync(PROJECT)).replaceAll(sep, "/");
  if (!project) throw new Fatal("That is the project's folder. Name another, such as ../my-bot.");
  const hasConfig = has("config.json") || has("default-config.json");
  const files = { ...hasConfig ? {} : configFiles(project), "deno.json": denoJson(project) };
  const added = Object.entries(files).filter(([name]) => !has(name));

  const ignored = has(".gitignore") ? readFileSync(join(folder, ".gitignore"), "utf8") : "";
  const lines = SECRETS.filter((line) => !ignored.split(/\r?\n/).includes(line));
  const lineBreak = /[^\n]$/.test(ignored) ? "\n" : "";
  if (lines.length) added.push([".gitignore", `${lineBreak}${lines.join("\n")}\n`]);

  for (const [name, text] of added) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    appendFileSync(join(folder, name), text);
  }
  return added.map(([name]) => name);
}

/** Overwrites nothing. Returns what to tell the owner. */
export async function init(named: string): Promise<string> {
  if (Deno.permissions.querySync({ name: "write" }).state !== "granted") {
    throw new Fatal("To make a bot's folder, run this in the project's: deno task init FOLDER");
  }
  let added: string[];
  try {
    mkdirSync(named, { recursive: true });
    added = addFiles(realpathSync(named));
  } catch (error) {
    if (error instanceof Fatal) throw error;
    throw new Fatal(`Can't write to ${named}: ${(error as Error).message}. Name another folder.`);
  }
  let next = `Next: cd ${/^[\w./\\:-]+$/.test(named) ? named : `"${named}"`}, and deno task start`;
  if (!isBotFolder(named)) {
    next = "Its deno.json has no tasks for the bot. Move that file away, and run this again.";
  } else if (!existsSync(join(named, "bot.snap"))) {
    const args = ["task", "snapshots", "-u"];
    const { success } = await new Deno.Command(Deno.execPath(), { args, cwd: named }).output();
    if (success) added.push("bot.snap");
    else next = `Made no snapshots. To see why, run this there: deno task snapshots -u\n${next}`;
  }
  return `${added.length ? `Added ${added.join(", ")}` : "Added nothing"} to ${named}.\n${next}`;
}
