/** A program's hooks. */
import type { CodeAnswer, CodeCheck, Context } from "./command.ts";

/** Around every command that passed its checks, whether it is in code or in the config. */
export interface Hooks {
  before?(context: Context): unknown;
  /** Also after a command that threw. */
  after?(context: Context): unknown;
  /** May return the answer, in place of the apology. */
  error?(error: unknown, context: Context): unknown;
  check?: CodeCheck;
  /** Gets a prefix that no command follows, with the `text` after it. May return the answer. */
  unknown?(
    context: Omit<Context, "args" | "command"> & { text: string },
  ): CodeAnswer | Promise<CodeAnswer>;
}
