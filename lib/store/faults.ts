/** What can be wrong with the file, and what the operator should do about it. */
import { lstatSync } from "node:fs";

export const FOLDER = "data";
export const FILE = `${FOLDER}/bot.sqlite`;

// Deno's errors have SQLite's code only for prepared statements, so they are told by their words.
export const BUSY = /is locked/;
export const READ_ONLY = /attempt to write a readonly database/;
export const DAMAGED = /malformed|not a database/;
/** SQLite would apply a leftover journal to the backup, and so damage it. */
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

/** Deno after 2.9.6 opens no database through a link, and the bot may not write to its target. */
function linkAdvice(): string {
  const link = [FOLDER, FILE].find((path) => {
    try {
      return lstatSync(path).isSymbolicLink();
    } catch { /* Missing, or in a folder that can't be read. */ }
  });
  if (!link) return "";
  return `${link} is a symbolic link, which Deno may refuse. Move or mount its target there. Else: `;
}

/** Its message names the file, the cause and the remedy. */
export class StoreFault extends Error {}

/** Ends a command from chat with this answer, and undoes its transaction. */
export class Refused extends Error {}

/** An error of SQLite or of the system as a `StoreFault`, if its remedy is known. */
export function explain(error: Error): Error {
  const [cause, remedy] = REMEDIES.find(([cause]) => cause.test(error.message)) ?? [];
  const link = cause === UNOPENED ? linkAdvice() : "";
  return remedy ? new StoreFault(`Can't use ${FILE}: ${error.message}. ${link}${remedy}`) : error;
}
