/** What `respond` notes about a message, so that an edit of it repeats nothing. */
import type { Command, Values } from "../model/command.ts";
import { hash } from "../text/shorten.ts";
import type { Mistake } from "./arguments.ts";

export interface Follower {
  /** False if the message may have changed stored data, or run code, unknown to the bot. */
  mayAct: boolean;
  /** Whether it did either. Its answer then stays. */
  hasActed?: boolean;
  /** Whether it has an answer. What is said only once may then be said again, in its place. */
  isAnswered?: boolean;
  /** A hash of the command and the arguments of its last version. */
  lastCall?: string;
  /** Whether that version called the same as the one before, and so got no new answer. */
  isUnchanged?: boolean;
}

/** Notes what a version of the message calls, if anything. Returns whether to go on with it. */
export function noteCall(
  follower: Follower | undefined,
  call?: { command: Command; values: Values | Mistake; rest?: string; addressed?: object },
): boolean {
  if (!follower) return true;
  const { command, values, rest, addressed } = call ?? {};
  // Code may read the text itself, where quotes count.
  const given = values instanceof Map && command?.response.type !== "code"
    ? [...values.values()]
    : rest;
  const called = command &&
    hash(JSON.stringify([(command.target ?? command).path, given, addressed]));
  follower.isUnchanged = called !== undefined && called === follower.lastCall;
  follower.lastCall = called;
  return !follower.isUnchanged && (follower.mayAct || !command || !acts(command));
}

export const acts = ({ response }: Command): boolean =>
  response.type === "code" && !response.onlyReads;

/** The answer of a built-in command that refused, after which an edit may try again. */
export class NothingDone {
  constructor(readonly text: string) {}
}
