/** Finds and reads the operator's files, however an editor saved them. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../config/limits.ts";
import { decode, type Decoded } from "../text/decode.ts";

/** The project's own folder. */
export const PROJECT: string = join(import.meta.dirname ?? "", "../..");

export const SNAPSHOT_FILE = "bot.snap";

/**
 * The installed command and the built file have one set of permissions for all their commands, and
 * it includes the snapshot file. Every other command gives that up, so a running bot can't write it.
 */
export function giveUpSnapshotFile(): void {
  // Revoking would also take away a wider permission, such as a program's --allow-write.
  if (Deno.permissions.querySync({ name: "write", path: "." }).state === "granted") return;
  Deno.permissions.revokeSync({ name: "write", path: SNAPSHOT_FILE });
}

/** The clone, if `deno task` started the bot there. */
let clone: string | undefined;

/**
 * `deno task` moves to the clone, and notes the user's folder in INIT_CWD. Anywhere else that
 * variable is left over from some other program.
 */
export function returnToUser(): void {
  if (PROJECT !== Deno.cwd()) return;
  const folder = Deno.env.get("INIT_CWD");
  if (!folder || !existsSync(folder)) return;
  Deno.chdir(folder);
  // A bot's own folder must not go online with a token that was left in the clone.
  if (!isBotFolder()) clone = PROJECT;
}

/** Whether `init` has given this folder its tasks. */
export function isBotFolder(folder = "."): boolean {
  const file = join(folder, "deno.json");
  return existsSync(file) && readFileSync(file, "utf8").includes("unset INIT_CWD");
}

/** A file that nobody named: in the user's folder, else in the clone. */
export function locate(name: string): string {
  return clone && !existsSync(name) && existsSync(join(clone, name)) ? join(clone, name) : name;
}

/** The text of a file, or nothing if there is no such file. */
export function readText(file: string): Decoded | undefined {
  try {
    const { isFile, size } = Deno.statSync(file);
    if (!isFile) throw new Error("it is not a file");
    if (size > LIMITS.megabytes * 2 ** 20) {
      throw new Error(`it is over the limit of ${LIMITS.megabytes} MB`);
    }
    return decode(Deno.readFileSync(file));
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Changes whenever the file does. */
export function fingerprint(file: string): string {
  try {
    const { ino, size, mtime, ctime } = Deno.statSync(file);
    return `${ino} ${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
  } catch (error) {
    return error instanceof Deno.errors.NotFound ? "missing" : "unreadable";
  }
}
