/** What came of a message, besides its replies. The log reads this, and so does following edits. */
import type { Check, Command } from "./command.ts";
import type { Reply } from "./message.ts";

/** Why a message that called a command gets no reply at all. */
export type Reason = "banned" | "disabled" | "cooldown" | "top-level checks";

export interface Silence {
  type: "silent";
  command: Command;
  reason: Reason;
  /** For the top-level checks, the one that the asker failed. */
  check?: Check;
  replies: [];
}

export type Outcome =
  /** The command ran. If it threw, the replies are an apology. */
  | { type: "answered"; command: Command; replies: Reply[] }
  /** The call passed its checks and spent a use, but a program's `before` hook threw. */
  | { type: "stopped by hook"; command: Command; replies: Reply[] }
  /** A check, a cooldown or a wrong argument stopped the call, and the replies say which. */
  | { type: "refused"; command: Command; replies: Reply[] }
  | Silence
  /** The message called no command, and a program's `unknown` hook answered it. */
  | { type: "answered by hook"; replies: Reply[] }
  /** The message called no command. The replies, if there are any, suggest one. */
  | { type: "no command"; replies: Reply[] };

export const silence = (command: Command, reason: Reason): Silence => ({
  type: "silent",
  command,
  reason,
  replies: [],
});
