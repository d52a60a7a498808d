/** How the operator hears from the bot. All of it goes to stderr: stdout is for replies. */
import { causeOf, describeBug, describeFailure } from "../model/failure.ts";
import { withoutControls } from "../text/markup.ts";

let write = (text: string): void => console.error("%s", `${new Date().toISOString()} ${text}`);

export const log = (text: string): void => write(withoutControls(text));

/** Text for stdout. On a terminal, an escape code that an editor wrote is shown and not obeyed. */
export const printable = (text: string): string =>
  Deno.stdout.isTerminal() ? text.replace(/\r(?!\n)|[^\t\r\n]+/g, withoutControls) : text;

/** For a terminal, where a line must not land in the middle of what is being typed. */
export function redirectLog(to: (text: string) => void): void {
  write = to;
}

/** A failure that the operator can fix. Its message has the remedy, so no stack trace is shown. */
export class Fatal extends Error {
  constructor(message: string, readonly exitCode = 1) {
    super(message);
  }
}

/** Ends the process if the operator must fix this error, and else returns. */
export function exitIfFatal(error: unknown): void {
  if (!(error instanceof Fatal)) return;
  console.error("%s", error.message);
  Deno.exit(error.exitCode);
}

/** Logs a request that Discord refused, or an exception. */
export function logFailure(doing: string, error: unknown): void {
  if (Object(Object(error).cause).withheld) return;
  log(
    `Failed to ${doing}: ${causeOf(error).status ? describeFailure(error) : describeBug(error)}.`,
  );
}
