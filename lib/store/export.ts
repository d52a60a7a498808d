/** Writes a server's commands as the Markdown files that `commandFolders` loads. */
import { existsSync } from "node:fs";
import { readMarkdown } from "../config/markdown/read.ts";
import { changeSettings } from "../config/markdown/settings.ts";
import { joinSource, splitSource } from "../config/markdown/source.ts";
import { counted } from "../model/phrases.ts";
import { fileOfName } from "../text/filename.ts";
import { allVersions } from "./commands.ts";
import { Database } from "./database.ts";
import { FILE, FOLDER, StoreFault } from "./faults.ts";

/** A source as a file. There the config's `pings` would hold, and `true` would ping roles too. */
export function asFile(source: string): string {
  const { pings, format, random } = readMarkdown({ file: "", text: source }, "").definition ?? {};
  const mentions = pings ? /<@&|@everyone|@here/ : /<@|@everyone|@here/;
  if (!mentions.test(JSON.stringify([format, random]))) return source;
  const { matter = "", body = "" } = splitSource(source);
  return joinSource(changeSettings(matter, { pings: false }), body.trim());
}

/** Returns what was done. An earlier export, which may have been edited, is kept beside it. */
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
    return `Wrote ${counted(versions.length, "file")} to ${folder}.${kept}`;
  });
}
