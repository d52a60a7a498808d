/** A message in, replies out: match, check, parse, respond. */
import { helpInSteps, usage } from "./help.ts";
import { leftOverUsers, type Mistake, parseArguments } from "./lib/commands/arguments.ts";
import { failedCheck } from "./lib/commands/checks.ts";
import { contextOf, refusedByCode, repliesFromCode, runWithHooks } from "./lib/commands/code.ts";
import { addressees, compose } from "./lib/commands/compose.ts";
import { spendUse } from "./lib/commands/cooldowns.ts";
import { findCommand } from "./lib/commands/find.ts";
import { addressTo, refusal, toPages } from "./lib/commands/replies.ts";
import { inSlices } from "./lib/commands/waiting.ts";
import { scopeOf, type World } from "./lib/commands/world.ts";
import { answerMiss, type Miss } from "./lib/help/suggest.ts";
import { type Caller, loadView } from "./lib/help/view.ts";
import type { Catalog } from "./lib/model/catalog.ts";
import type { Command, Context, Cooldown, Values } from "./lib/model/command.ts";
import type { Asker, Message, Reply } from "./lib/model/message.ts";
import { describeCheck, describeParameter, duration } from "./lib/model/phrases.ts";
import { escape } from "./lib/text/markup.ts";

export type { World } from "./lib/commands/world.ts";

/** A command as someone called it. */
export interface Call extends Caller {
  command: Command;
  values: Values | Mistake;
  /** In chat, the text that the values were read from. */
  rest?: string;
  /** Users to name at the head of the answer, and a message that it replies to. */
  addressed?: { users: string[]; replyTo?: string; pingsReplied?: boolean };
}

/** How often chat hears of a check that holds for every command. */
const ONCE_A_MINUTE: Cooldown = { rate: 1, per: 60, bucket: "user" };

export type Answer = Reply[] | Promise<Reply[]>;

/** The replies to a message. Ordinary chat gets none. */
export async function respond(catalog: Catalog, said: Message, world: World): Promise<Reply[]> {
  const meant = await understand(catalog, said, world);
  return meant ? await answer(catalog, meant, world) : [];
}

/**
 * Decides whether a message is a command, a prefix that no command follows, or neither. Nothing else
 * makes that decision, on Discord or in the terminal. It runs nothing, and spends nothing.
 */
export async function understand(
  catalog: Catalog,
  said: Message,
  world: World,
): Promise<Call | Miss | undefined> {
  const { asker, botRoleId: _, ...message } = { attachments: [], ...said };
  if (isBanned(catalog, asker, world.now())) return;
  const found = await findCommand(catalog, message.text, scopeOf(catalog, said, world));
  if (!found) return;
  const { spelling, rest } = found;
  if (!("command" in found)) return { asker, message, spelling, rest, near: found.near };
  const { command } = found;
  if (command.disabled) return;
  const values = parseArguments(command, rest, catalog.say, asker.directory);
  const users = leftOverUsers(command, rest, values).filter((id) => id !== world.botId);
  const { id: replyTo, pings: pingsReplied } = command.ignoreExtra && message.repliesTo || {};
  const addressed = { users, replyTo, pingsReplied };
  return { command, spelling, asker, message, rest, values, addressed };
}

/** The replies to what `understand` gave. */
export function answer(catalog: Catalog, meant: Call | Miss, world: World): Promise<Reply[]> {
  return "command" in meant ? invoke(catalog, meant, world) : answerMiss(catalog, meant, world);
}

/** Runs a command whose arguments are read already: its checks, its cooldown, then its answer. */
export function invoke(catalog: Catalog, call: Call, world: World): Promise<Reply[]> {
  return ifAllowed(catalog, call, world, () => run(catalog, call, world));
}

export function isBanned({ bans }: Catalog, { id }: Asker, now: number): boolean {
  return bans.get(id)?.some(({ start, end }) => start <= now && now <= end) ?? false;
}

/** Goes on if bans and checks let the asker. Else the refusal is the answer. */
export async function ifAllowed(
  catalog: Catalog,
  call: Omit<Call, "values">,
  world: World,
  goOn: () => Answer,
): Promise<Reply[]> {
  const { command, asker, mustAnswer } = call;
  const { say } = catalog;
  if (isBanned(catalog, asker, world.now())) return mustAnswer ? refusal(say("banned")) : [];
  if (!mustAnswer && failedCheck(catalog.checks, asker)) {
    const where = `refused ${asker.channelId}`;
    if (spendUse(world.cooldowns, where, ONCE_A_MINUTE, asker, world.now())) return [];
  }
  const check = failedCheck(command.checks, asker);
  if (check) return refusal(say("refused", { needs: describeCheck(check, say) }));
  const refused = await refusedByCode([command], call, world);
  return refused.has(command) ? refusal(refused.get(command) || say("notAllowed")) : goOn();
}

async function run(catalog: Catalog, call: Call, world: World): Promise<Reply[]> {
  const { command, asker, values, mustAnswer, addressed } = call;
  const { say } = catalog;
  if ("mistake" in values) return refusal(describeMistake(catalog, call, values));
  const { cooldown, path } = command.target ?? command;
  const cooling = cooldown &&
    spendUse(world.cooldowns, JSON.stringify(path), cooldown, asker, world.now());
  if (cooling?.again && !mustAnswer) return [];
  if (cooling) return refusal(say("tooSoon", { wait: duration(cooling.wait, say) }));

  const context = contextOf(command, call, world, values);
  const reply = (): Promise<Reply[]> => answerTo(catalog, { ...call, values }, context, world);
  const replies = await runWithHooks(reply, context, world) ?? refusal(say("failed"));
  const { users = [], replyTo: id, pingsReplied: pings } = addressed ?? {};
  return addressTo(replies, users, id ? { id, ...pings === false && { pings } } : undefined);
}

async function answerTo(
  catalog: Catalog,
  call: Call & { values: Values },
  context: Context,
  world: World,
): Promise<Reply[]> {
  const { command, asker, values } = call;
  const { response, reply, linkPreviews } = command;
  switch (response.type) {
    case "text": {
      const occasion = { values, asker, say: catalog.say, roll: world.random() };
      const replyTo = reply ? "question" : undefined;
      return toPages({ ...compose(response, command, occasion), replyTo, linkPreviews });
    }
    case "help": {
      const view = await loadView(catalog, call, world);
      return inSlices(helpInSteps(view, [...values.values()].join()));
    }
    case "code":
      return repliesFromCode(await response.run(context), addressees(asker, values), command);
  }
}

function describeMistake({ say }: Catalog, call: Call, { mistake, parameter }: Mistake): string {
  const about = parameter &&
    { name: escape(`<${parameter.name}>`), expected: describeParameter(parameter, say) };
  const howTo = say("usage", { usage: escape(usage(call.command, call.spelling)) });
  return `${say(mistake, about)} ${howTo}`;
}
