/**
 * The `export` command: writes the commands that a server made in chat as Markdown files, which the
 * config's `commandFolders` can load.
 */
import { existsSync } from "node:fs";
import { readMarkdown } from "../config/markdown/read.ts";
import { changeSettings } from "../config/markdown/settings.ts";
import { joinSource, splitSource } from "../config/markdown/source.ts";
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

/**
 * Writes the files to data/export/<server>, and returns a message that says so. An earlier export
 * is renamed rather than overwritten, because the owner may have edited it.
 */
export function exportServer(server: string): Promise<string> {
  const db = new Database();
  return db.read(() => {
    const versions = allVersions(db, server);
    if (!versions.length) {
      throw new StoreFault(
        `${FILE} has no commands of server ${server}. Check the ID, and run this in the bot's folder.`,
      );
    }
    const folder = `${FOLDER}/export/${server}`;
    let earlier = 1;
    while (existsSync(`${folder}.${earlier}`)) earlier++;
    const kept = existsSync(folder) ? ` The earlier export is now ${folder}.${earlier}.` : "";
    if (kept) Deno.renameSync(folder, `${folder}.${earlier}`);
    Deno.mkdirSync(folder, { recursive: true });
    for (const { name, source } of versions) {
      Deno.writeTextFileSync(`${folder}/${fileOfName(name)}`, asFile(source), { createNew: true });
    }
    const written = `Wrote ${counted(versions.length, "file")} to ${folder}.${kept}`;
    return [written, ...categoryWarnings(db, versions)].join("\n");
  });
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
