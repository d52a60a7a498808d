/**
 * The `export` command: writes the commands that a server made in chat as Markdown files, which the
 * config's `commandFolders` can load.
 */
import { existsSync, rmSync } from "node:fs";
import { readMarkdown } from "../config/markdown/read.ts";
import { changeSettings } from "../config/markdown/settings.ts";
import { joinSource, splitSource } from "../config/markdown/source.ts";
import { whyUnwritten } from "../model/failure.ts";
import { counted } from "../model/phrases.ts";
import { fileOfName } from "../text/filename.ts";
import { fold } from "../text/fold.ts";
import { savedCategories } from "./categories.ts";
import { allVersions, type Version } from "./commands.ts";
import { Database } from "./database.ts";
import { FILE, FOLDER, StoreFault } from "./faults.ts";

/**
 * Converts a stored command's Markdown text to the content of a file, adding `pings: false` if the
 * file would otherwise ping more people. A command made in chat pings nobody by default, and only
 * users with `pings: true`. A file follows the config's `pings`, and `true` pings roles too.
 */
export function asFile(source: string): string {
  const { pings, format, random } = readMarkdown({ file: "", text: source }, "").definition ?? {};
  const mentions = pings ? /<@&|@everyone|@here/ : /<@|@everyone|@here/;
  if (!mentions.test(JSON.stringify([format, random]))) return source;
  const { matter = "", body = "" } = splitSource(source);
  return joinSource(changeSettings(matter, { pings: false }), body.trim());
}

/** Writes the files to data/export/<server>, and returns a message that says so. */
export async function exportServer(server: string): Promise<string> {
  const db = new Database();
  const versions = await db.read(() => allVersions(db, server));
  if (!versions.length) {
    throw new StoreFault(
      `${FILE} has no commands of server ${server}. Check the ID, and run this in the bot's folder.`,
    );
  }
  const warnings = await db.read(() => categoryWarnings(db, versions));
  const folder = `${FOLDER}/export/${server}`;
  try {
    const earlier = writeFolder(folder, versions);
    const kept = earlier ? ` The earlier export is now ${earlier}.` : "";
    return [`Wrote ${counted(versions.length, "file")} to ${folder}.${kept}`, ...warnings].join(
      "\n",
    );
  } catch (error) {
    throw new StoreFault(`Can't write ${folder}: ${whyUnwritten(error)}`);
  }
}

/**
 * The folder gets its name only once it is complete. An earlier export is renamed and not
 * overwritten, because the owner may have edited it. Returns that one's new name.
 */
function writeFolder(folder: string, versions: Version[]): string | undefined {
  const draft = `${folder}.unfinished`;
  const removeDraft = (): void => rmSync(draft, { recursive: true, force: true });
  removeDraft(); // A run that was killed leaves one behind.
  try {
    Deno.mkdirSync(draft, { recursive: true });
    for (const { name, source } of versions) {
      Deno.writeTextFileSync(`${draft}/${fileOfName(name)}`, asFile(source), { createNew: true });
    }
    let number = 1;
    while (existsSync(`${folder}.${number}`)) number++;
    const earlier = existsSync(folder) ? `${folder}.${number}` : undefined;
    if (earlier) Deno.renameSync(folder, earlier);
    Deno.renameSync(draft, folder);
    return earlier;
  } finally {
    removeDraft();
  }
}

/**
 * A command from chat is switched off if its restricted category leaves the config, but a file in
 * that category is public if no other has checks. This names the commands which that may affect.
 */
function categoryWarnings(db: Database, versions: Version[]): string[] {
  const restricted = savedCategories(db);
  if (!restricted.size) return [];
  const byCategory = Map.groupBy(
    versions,
    ({ source }) => readMarkdown({ file: "", text: source }, "").definition?.category?.trim() ?? "",
  );
  return [...byCategory].filter(([category]) => restricted.has(fold(category))).map((
    [category, members],
  ) =>
    `Before you use these files, check that the config lists the category "${category}" with its ` +
    `checks. Otherwise these are switched off, or public if no category has checks: ${
      members.map(({ name }) => name).join(", ")
    }.`
  );
}
