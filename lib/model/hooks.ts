/** A program's hooks. */
import type { Context } from "./command.ts";

/** Around every command that passed its checks, whether it is in code or in the config. */
export interface Hooks {
  before?(context: Context): unknown;
  /** Also after a command that threw. */
  after?(context: Context): unknown;
  error?(error: unknown, context: Context): unknown;
}
