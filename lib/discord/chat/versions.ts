/**
 * Works out the answer to each "version" of a message: the original, and the text after each edit.
 * It tracks what earlier versions did, so that an edit can't run code twice, count twice against a
 * cooldown, or draw a new random answer.
 *
 * A message "acts" when it runs a command in code or changes stored data.
 */
import { type Call, carryOut, interpret } from "../../../commands.ts";
import { acts } from "../../commands/code.ts";
import type { World } from "../../commands/world.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Message } from "../../model/message.ts";
import type { Outcome } from "../../model/outcome.ts";
import { hash } from "../../text/shorten.ts";

/** What the versions of a message have done so far. */
export interface History {
  /**
   * Whether the message is allowed to act. False if the bot didn't see the original, for example
   * because of a restart: the message may have acted already.
   */
  mayAct: boolean;
  /** Whether the message has acted. If so, later edits leave its answer as it is. */
  hasActed?: boolean;
  /** Whether the answer stays in the channel when the message is deleted. */
  stays?: boolean;
  isAnswered?: boolean;
  /** A hash of the command and the arguments, if the last version ran a command. */
  lastCall?: string;
  /** The commands whose cooldown this message has already counted against, by config path. */
  spent?: string[];
  /**
   * The random number that it drew for each random command, by the command's path. An edit never
   * draws again. The commands don't share one number, or a user could repeat a command that has no
   * cooldown until it gave the result they want, and then edit that message into one that has.
   */
  rolls?: Record<string, number>;
}

export interface Question {
  catalog: Catalog;
  said: Message;
  world: World;
}

interface Decision {
  history: History;
  /** Absent if the message's current answer should be left as it is. */
  outcome?: Outcome;
}

export async function answerVersion(question: Question, before: History): Promise<Decision> {
  if (before.hasActed) return { history: before };
  const { catalog, said, world } = question;
  const meant = await interpret(catalog, said, world);
  if (!meant || "reason" in meant) return decide(before, await carryOut(catalog, meant, world));
  // Some notices, such as "Not so fast", are normally sent only once. If this message has an answer
  // already, repeat the notice, or the edit would make that answer vanish with no explanation.
  const mustAnswer = before.isAnswered;
  if ("command" in meant) return answerCall(question, { ...meant, mustAnswer }, before);

  // The text has a prefix but names no command. The `unknown` hook, which a program that embeds the
  // bot can supply, may answer it. That hook is code too, so it may answer a message only once.
  const miss = { ...meant, mustAnswer, skipsHook: !before.mayAct };
  const outcome = await carryOut(catalog, miss, world);
  const hasActed = outcome.type === "answered by hook";
  return decide(before, outcome, { hasActed, stays: hasActed });
}

function decide(
  { mayAct, spent, rolls }: History,
  outcome: Outcome,
  done?: Partial<History>,
): Decision {
  return {
    outcome,
    history: { mayAct, spent, rolls, isAnswered: outcome.replies.length > 0, ...done },
  };
}

async function answerCall(
  { catalog, world }: Question,
  call: Call,
  before: History,
): Promise<Decision> {
  const { command, values, rest, addressed } = call;
  const { path: keys, cooldown } = command.target ?? command;
  const path = JSON.stringify(keys);
  // A command in code can read the raw text, so for it even a change of quotes is a new call.
  const given = values instanceof Map && command.response.type !== "code"
    ? [...values.values()]
    : rest;
  const lastCall = hash(JSON.stringify([path, given, addressed]));
  if (lastCall === before.lastCall) return { history: before };
  if (acts(command) && !before.mayAct) return decide(before, { type: "no command", replies: [] });

  const { spent = [], rolls } = before;
  const roll = rolls?.[path] ?? world.random();
  const isRandom = command.response.type === "text" && command.response.random;
  const isPaid = spent.includes(path);
  const outcome = await carryOut(catalog, { ...call, skipsCooldown: isPaid }, {
    ...world,
    random: () => roll,
  });
  const { type, replies } = outcome;
  const wasRefused = type === "refused" || type === "silent" || replies[0]?.changedNothing;
  if (wasRefused) return decide(before, outcome);
  const hasActed = type === "answered" && acts(command);
  return decide(before, outcome, {
    lastCall,
    rolls: isRandom ? { ...rolls, [path]: roll } : rolls,
    hasActed,
    stays: hasActed || command.followDeletes === false,
    spent: cooldown && !isPaid ? [...spent, path] : spent,
  });
}
