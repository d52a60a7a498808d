/** How the operator hears from the bot. All of it goes to stderr: stdout is for replies. */

export function log(text: string): void {
  console.error("%s", `${new Date().toISOString()} ${text}`);
}

/** A failure that the operator can mend. Its message has the remedy, so no stack trace is shown. */
export class Fatal extends Error {
  constructor(message: string, readonly exitCode = 1) {
    super(message);
  }
}
