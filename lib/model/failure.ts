/** Why a request to Discord failed. */

/** `status` is 999, as discordeno has it, when there was no response. */
export interface RestResult {
  ok: boolean;
  status: number;
  body?: string;
  /** Set when the request was never sent, for a reason that needs no line in the log. */
  withheld?: boolean;
}

/** The HTTP status of a failed request, and Discord's own code and message. */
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

/** An exception in the bot's own code: its name and frames. Its message may quote someone's chat. */
export function describeBug(error: unknown): string {
  const { name = "Error", message = "", stack = "" }: Partial<Error> = Object(error);
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/(?<=^ +)at .*/gm);
  return [name, ...frames ?? []].join(" ");
}
