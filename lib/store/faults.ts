/**
 * The location of the database file, the errors that using it can cause, and what to tell the
 * person who runs the bot about each error.
 */
import { lstatSync } from "node:fs";

export const FOLDER = "data";
export const FILE = `${FOLDER}/bot.sqlite`;

// Deno includes SQLite's error code only in errors from prepared statements, so we recognize errors
// by their message instead.
export const BUSY = /is locked/;
export const READ_ONLY = /attempt to write a readonly database/;
export const DAMAGED = /malformed|not a database/;
/**
 * Advice to give before a backup is restored. The journal must go too, because SQLite would apply a
 * leftover journal to the restored file and damage it.
 */
export const MOVE_AWAY = `Stop the bot, and move away this file and any ${FILE}-journal.`;
const UNOPENED = /read-?only|unable to open|write access|os error/i;
const REMEDIES: [RegExp, string][] = [
  [BUSY, "Close the other program that holds it."],
  [/is full|I\/O error|No space/, "Free some disk space, and check the disk."],
  [
    UNOPENED,
    `Make the folder ${FOLDER} writable, and the file too, and run with --allow-write=${FOLDER}.`,
  ],
];

/**
 * Returns extra advice if the data folder or the database is a symbolic link. Deno after 2.9.6
 * won't open a database through a link, and the bot has no permission to write to its target.
 */
function linkAdvice(): string {
  const link = [FOLDER, FILE].find((path) => {
    try {
      return lstatSync(path).isSymbolicLink();
    } catch { /* Missing, or in a folder that can't be read. */ }
  });
  if (!link) return "";
  return `${link} is a symbolic link, which Deno may refuse. Move or mount its target there. Else: `;
}

/** A problem with the database file. Its message names the file, the cause and the remedy. */
export class StoreFault extends Error {}

/**
 * Thrown to refuse a command from chat. Its message is sent to the user as the answer, and the
 * command's transaction is rolled back.
 */
export class Refused extends Error {}

/**
 * Turns an SQLite or system error into a `StoreFault` with advice, if we know a remedy for it.
 * Otherwise returns the error unchanged.
 */
export function explain(error: Error): Error {
  const [cause, remedy] = REMEDIES.find(([cause]) => cause.test(error.message)) ?? [];
  const link = cause === UNOPENED ? linkAdvice() : "";
  return remedy ? new StoreFault(`Can't use ${FILE}: ${error.message}. ${link}${remedy}`) : error;
}
