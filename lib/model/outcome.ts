/**
 * The result of handling a message: the replies to send, and what happened (the command ran, was
 * refused, and so on). Logging uses this, as does the code that reacts to edited messages.
 */
import type { Check, Command } from "./command.ts";
import type { Reply } from "./message.ts";

/** Why a message that called a command gets no reply at all. */
type Reason = "banned" | "disabled" | "cooldown" | "top-level checks";

export interface Silence {
  type: "silent";
  command: Command;
  reason: Reason;
  /**
   * If the reason is "top-level checks" (those at the top of the config): the check that failed.
   */
  check?: Check;
  replies: [];
}

export type Outcome =
  /** The command ran. If it threw, the replies are an apology or the `error` hook's answer. */
  | { type: "answered"; command: Command; replies: Reply[] }
  /**
   * The call passed its checks and counted toward its cooldown, but the command didn't run, because
   * the `before` hook (supplied by a program built on this bot) threw.
   */
  | { type: "stopped by hook"; command: Command; replies: Reply[] }
  /** A check, a cooldown or a wrong argument stopped the call, and the replies say which. */
  | { type: "refused"; command: Command; replies: Reply[] }
  | Silence
  /** The message matched no command, and the program's `unknown` hook answered it. */
  | { type: "answered by hook"; replies: Reply[] }
  /** The message matched no command. Any replies suggest a command that may have been meant. */
  | { type: "no command"; replies: Reply[] };

export const silence = (command: Command, reason: Reason): Silence => ({
  type: "silent",
  command,
  reason,
  replies: [],
});
