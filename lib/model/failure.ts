/** Reads the cause of a failed request to Discord, and describes errors for the log. */

/**
 * The result of a request to Discord's REST API. If no response arrived, `status` is 999, which is
 * discordeno's convention.
 */
export interface RestResult {
  ok: boolean;
  status: number;
  body?: string;
  /**
   * Set when the bot chose not to send the request, for example because it was cancelled or a rate
   * limit would delay it too long. Such a failure is not logged.
   */
  withheld?: boolean;
}

/** Extracts a failed request's HTTP status, and Discord's own error code and message if given. */
export function causeOf(error: unknown): { status?: number; code?: number; message?: string } {
  const { status, body = "" }: Partial<RestResult> = Object(Object(error).cause);
  try {
    const { code, message } = JSON.parse(body);
    return { status, code, message };
  } catch {
    return { status };
  }
}

export function describeFailure(error: unknown): string {
  const { status, message = "" } = causeOf(error);
  if (status === 999) return "no response from Discord";
  return status ? `HTTP ${status} ${message}`.trim() : String(error);
}

/**
 * Describes an exception in the bot's own code by its name and stack frames. The error's message is
 * left out, because it may quote someone's chat message, which must not reach the log.
 */
export function describeBug(error: unknown): string {
  const { name = "Error", message = "", stack = "" }: Partial<Error> = Object(error);
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/(?<=^ +)at .*/gm);
  return [name, ...frames ?? []].join(" ");
}

/** The cause and the remedy when a file could not be written. */
export function whyUnwritten(error: unknown): string {
  const { name, message }: Error = Object(error);
  if (name === "NotCapable") return `${message}. If the bot is installed, install it again.`;
  const isFull = /no space|not enough space|quota|too large/i.test(message);
  return `${message}. ${
    isFull ? "Free some disk space" : "Check that the folder can be written to"
  }, and try again.`;
}
