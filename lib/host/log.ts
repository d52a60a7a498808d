/**
 * Logging and fatal errors, for the operator (the person who runs the bot). All of it goes to
 * stderr, because stdout is reserved for the bot's replies.
 */
import { causeOf, describeBug, describeFailure } from "../model/failure.ts";
import { withoutControls } from "../text/markup.ts";
import { LimitedLog } from "./limited-log.ts";

/**
 * Prints a line on stderr. If that fails, as on a full disk, the line is lost and the bot goes on:
 * answering matters more than the log.
 */
export function printError(text: string): void {
  try {
    console.error("%s", text);
  } catch { /* There is nowhere left to report this. */ }
}

let write = (text: string): void => printError(`${new Date().toISOString()} ${text}`);

export const log = (text: string): void => write(withoutControls(text));

const troubles = new LimitedLog("problems with requests to Discord", log);

/**
 * Logs a problem with a request to Discord. Users can cause such a problem again and again, so the
 * same line is logged only once in 10 minutes, and all these lines together have a limit.
 */
export const logTrouble = (line: string): void => troubles.writeOnce(line, () => line);

/**
 * Makes text safe to print on stdout. On a terminal, control characters are made visible. Otherwise
 * the terminal would obey an escape code that someone had put into a command's text.
 */
export const printable = (text: string): string =>
  Deno.stdout.isTerminal() ? text.replace(/\r(?!\n)|[^\t\r\n]+/g, withoutControls) : text;

/**
 * Sends log lines to `to` instead of straight to stderr. The terminal chat uses this to keep a log
 * line from landing in the middle of what the user is typing.
 */
export function redirectLog(to: (text: string) => void): void {
  write = to;
}

/** A failure that the operator can fix. Its message has the remedy, so no stack trace is shown. */
export class Fatal extends Error {
  constructor(message: string, readonly exitCode = 1) {
    super(message);
  }
}

/** If `error` is a `Fatal`, prints its message and exits. Does nothing for any other error. */
export function exitIfFatal(error: unknown): void {
  if (!(error instanceof Fatal)) return;
  printError(error.message);
  Deno.exit(error.exitCode);
}

/** Logs a request that Discord refused, or an exception. */
export function logFailure(doing: string, error: unknown): void {
  if (Object(Object(error).cause).withheld) return;
  logTrouble(
    `Failed to ${doing}: ${causeOf(error).status ? describeFailure(error) : describeBug(error)}.`,
  );
}
