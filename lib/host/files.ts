/** Finds, reads and writes the files of whoever runs the bot, such as the config and `.env`. */
import { Buffer, isUtf8 } from "node:buffer";
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { LIMITS } from "../config/limits.ts";
import type { Source } from "../config/read.ts";
import { Fatal } from "./log.ts";

/** The root folder of this project's source code, also called "the clone" below. */
export const PROJECT: string = join(import.meta.dirname ?? "", "../..");

export const SNAPSHOT_FILE = "bot.snap";

/**
 * Drops this process's permission to write the snapshot file, so that a running bot can't change
 * it. The installed `cadence-bot` command and the bundled script start with the same permissions
 * for every subcommand, but only `snapshots` needs this one. The other subcommands call this.
 */
export function giveUpSnapshotFile(): void {
  // If the whole folder is writable, as when a custom program runs with a plain --allow-write, do
  // nothing. Revoking the permission for one file would take away that wider permission too.
  if (Deno.permissions.querySync({ name: "write", path: "." }).state === "granted") return;
  for (const path of [SNAPSHOT_FILE, draftOf(SNAPSHOT_FILE)]) {
    Deno.permissions.revokeSync({ name: "write", path });
  }
}

/** The project's folder, if `locate` should look there for files that the user's folder lacks. */
let clone: string | undefined;

/**
 * Changes back to the folder in which the user typed `deno task`. Deno runs a task in the clone,
 * and records the user's folder in INIT_CWD. If we were not started in the clone, that variable is
 * left over from some other program, so it is ignored.
 */
export function returnToUser(): void {
  if (PROJECT !== Deno.cwd()) return;
  const folder = Deno.env.get("INIT_CWD");
  if (!folder || !existsSync(folder)) return;
  Deno.chdir(folder);
  // A bot folder made by `init` never falls back on the clone's files. Otherwise that bot could log
  // in to Discord with a token that was left in the clone.
  if (!isBotFolder()) clone = PROJECT;
}

/** Whether `init` set up this folder, judging by the tasks that it writes into deno.json. */
export function isBotFolder(folder = "."): boolean {
  const file = join(folder, "deno.json");
  return existsSync(file) && readFileSync(file, "utf8").includes("unset INIT_CWD");
}

/**
 * The path of a file that is looked for by default, such as config.json or .env. Prefers the user's
 * folder, and falls back on the clone if the file exists only there (see `returnToUser`).
 */
export function locate(name: string): string {
  return clone && !existsSync(name) && existsSync(join(clone, name)) ? join(clone, name) : name;
}

/** Reads bytes as their byte order mark says, or else as UTF-8, or else as Windows-1252. */
export function decode(bytes: Uint8Array): Omit<Source, "file"> {
  const isValid = isUtf8(bytes);
  return {
    text: legacyHookDecode(bytes, isValid ? "utf-8" : "windows-1252"),
    mayBeMisread: !isValid && !getBOMEncoding(bytes)?.startsWith("utf-16"),
  };
}

/** The text of a file, or nothing if there is no such file. */
export function readText(file: string, megabytes: number = LIMITS.megabytes): Source | undefined {
  try {
    const { isFile, size } = Deno.statSync(file);
    if (!isFile) throw new Error("it is not a file");
    if (size > megabytes * 2 ** 20) throw new Error(`it is over the limit of ${megabytes} MB`);
    return { file, ...decode(Deno.readFileSync(file)) };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** A string that changes whenever the file does. It is "missing" if there is no such file. */
export function fingerprint(file: string): string {
  try {
    const { ino, size, mtime, ctime } = Deno.statSync(file);
    return `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
  } catch (error) {
    return error instanceof Deno.errors.NotFound ? "missing" : "unreadable";
  }
}

/** Like `readText`, but a file that exists and can't be read stops the bot with the remedy. */
export function readOrStop(file: string, megabytes?: number): string | undefined {
  try {
    return readText(file, megabytes)?.text;
  } catch (error) {
    throw new Fatal(`Can't read ${file}: ${(error as Error).message}. Fix or remove it.`);
  }
}

const draftOf = (file: string): string => `${file}.unfinished`;

/**
 * Writes a file whole or not at all, even if the disk is full or the process is killed. A file that
 * it replaces keeps its permissions, because the owner may have made it private.
 */
export function writeWhole(path: string, content: string | Uint8Array): void {
  // If the path is a symbolic link, replace the file that it leads to.
  const file = existsSync(path) ? realpathSync(path) : path;
  const draft = draftOf(file);
  const mode = statSync(file, { throwIfNoEntry: false })?.mode;
  try {
    Deno.writeFileSync(draft, Buffer.from(content), { mode });
    // Otherwise a power cut could keep the new name and lose the text.
    using written = Deno.openSync(draft, { write: true });
    written.syncSync();
    Deno.renameSync(draft, file);
  } finally {
    if (existsSync(draft)) Deno.removeSync(draft);
  }
}
