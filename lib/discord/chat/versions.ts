/** Answers each version of a message so that an edit repeats nothing that the message has done. */
import { answer, type Call, understand } from "../../../commands.ts";
import { acts, repliesFromCode } from "../../commands/code.ts";
import { createCooldowns } from "../../commands/cooldowns.ts";
import type { World } from "../../commands/world.ts";
import type { Miss } from "../../help/suggest.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { CodeAnswer } from "../../model/command.ts";
import type { Hooks } from "../../model/hooks.ts";
import type { Message, Reply } from "../../model/message.ts";
import { hash } from "../../text/shorten.ts";

/** What the versions of a message have done so far. */
export interface History {
  /** False if the message may have changed stored data, or run code, unknown to the bot. */
  mayAct: boolean;
  /** Whether it did either. No edit changes its answer then. */
  hasActed?: boolean;
  /** Whether its answer stays when the message is deleted. */
  stays?: boolean;
  isAnswered?: boolean;
  /** A hash of the command and the arguments, if the last version ran a command. */
  lastCall?: string;
  /** The paths of the commands of which it has spent a use. */
  spent?: string[];
}

export interface Question {
  catalog: Catalog;
  said: Message;
  world: World;
}

/** Without `replies`, the answer stays as it is. */
export interface Outcome {
  history: History;
  replies?: Reply[];
}

export async function answerVersion(question: Question, before: History): Promise<Outcome> {
  if (before.hasActed) return { history: before };
  const meant = await understand(question.catalog, question.said, question.world);
  if (!meant) return outcomeOf(before, []);
  // A notice that is said only once may be said again in place of an answer.
  const again = { ...meant, mustAnswer: before.isAnswered };
  return "command" in again
    ? answerCall(question, again, before)
    : answerMiss(question, again, before);
}

function outcomeOf({ mayAct, spent }: History, replies: Reply[], done?: Partial<History>): Outcome {
  return { replies, history: { mayAct, spent, isAnswered: replies.length > 0, ...done } };
}

async function answerCall(
  { catalog, world }: Question,
  call: Call,
  before: History,
): Promise<Outcome> {
  const { command, values, rest, addressed } = call;
  const { path: keys, cooldown } = command.target ?? command;
  const path = JSON.stringify(keys);
  // Code may read the text itself, where quotes count.
  const given = values instanceof Map && command.response.type !== "code"
    ? [...values.values()]
    : rest;
  const lastCall = hash(JSON.stringify([path, given, addressed]));
  if (lastCall === before.lastCall) return { history: before };
  if (acts(command) && !before.mayAct) return outcomeOf(before, []);

  // The hook runs once a call has passed its checks and its cooldown.
  let [hasPassed, hasRun] = [false, false];
  const hooks: Hooks = {
    ...hooksOf(world),
    async before(context): Promise<void> {
      hasPassed = true;
      await world.hooks?.before?.(context);
      hasRun = true;
    },
  };
  const { spent = [] } = before;
  const isPaid = spent.includes(path);
  const cooldowns = isPaid ? createCooldowns() : world.cooldowns;
  const replies = await answer(catalog, call, { ...world, hooks, cooldowns });
  if (!hasPassed || replies[0]?.changedNothing) return outcomeOf(before, replies);
  const hasActed = hasRun && acts(command);
  return outcomeOf(before, replies, {
    lastCall,
    hasActed,
    stays: hasActed || command.followDeletes === false,
    spent: cooldown && !isPaid ? [...spent, path] : spent,
  });
}

/** A program's `unknown` hook is code too, and answers a message once. */
async function answerMiss(
  { catalog, world }: Question,
  miss: Miss,
  before: History,
): Promise<Outcome> {
  if (!world.hooks?.unknown) return outcomeOf(before, await answer(catalog, miss, world));
  let hasActed = false;
  const hooks: Hooks = {
    ...hooksOf(world),
    async unknown(context): Promise<CodeAnswer> {
      const returned = before.mayAct ? await world.hooks?.unknown?.(context) : undefined;
      hasActed = repliesFromCode(returned, []).length > 0;
      return returned;
    },
  };
  const replies = await answer(catalog, miss, { ...world, hooks });
  return outcomeOf(before, replies, { hasActed, stays: hasActed });
}

/** A program's hooks, which may be the methods of a class, as plain functions. */
function hooksOf({ hooks }: World): Hooks {
  return {
    check: hooks?.check?.bind(hooks),
    error: hooks?.error?.bind(hooks),
    after: hooks?.after?.bind(hooks),
  };
}
