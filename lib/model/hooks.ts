/** The hooks: functions that a program built on this bot can supply to run around commands. */
import type { CodeAnswer, CodeCheck, Context } from "./command.ts";

/**
 * `before`, `after` and `error` apply to every call that has passed its checks, whether the command
 * is written in code or defined in the config.
 */
export interface Hooks {
  before?(context: Context): unknown;
  /** Runs after the command, even if the command or the `before` hook threw. */
  after?(context: Context): unknown;
  /**
   * Runs if the command or the `before` hook threw. May return an answer, which is sent instead of
   * the bot's usual apology.
   */
  error?(error: unknown, context: Context): unknown;
  check?: CodeCheck;
  /**
   * Runs when a message starts with a prefix but matches no command. `text` is what follows the
   * prefix. May return an answer to send.
   */
  unknown?(
    context: Omit<Context, "args" | "command"> & { text: string },
  ): CodeAnswer | Promise<CodeAnswer>;
}
