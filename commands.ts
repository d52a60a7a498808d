/** A message in, replies out: match, check, parse, respond. */
import { help, usage } from "./help.ts";
import { type Mistake, parseArguments } from "./lib/commands/arguments.ts";
import { failedCheck } from "./lib/commands/checks.ts";
import { contextOf, refusedByCode, repliesFromCode, runWithHooks } from "./lib/commands/code.ts";
import { addressees, compose } from "./lib/commands/compose.ts";
import { spendUse } from "./lib/commands/cooldowns.ts";
import { after } from "./lib/commands/later.ts";
import { afterPrefix, match } from "./lib/commands/match.ts";
import { addressTo, refusal, toPages } from "./lib/commands/replies.ts";
import { scopeOf, type World } from "./lib/commands/world.ts";
import { answerMiss } from "./lib/help/suggest.ts";
import { type Caller, checkedView } from "./lib/help/view.ts";
import type { Catalog } from "./lib/model/catalog.ts";
import type { Command, Context, Values } from "./lib/model/command.ts";
import type { Asker, Message, Reply } from "./lib/model/message.ts";
import { describeCheck, describeParameter, duration } from "./lib/model/phrases.ts";
import { escape, idsIn, USER } from "./lib/text/markup.ts";

export type { World } from "./lib/commands/world.ts";

/** A command as someone called it. */
export interface Call extends Caller {
  command: Command;
  values: Values | Mistake;
  /** Discord shows an interaction that gets no answer as having failed. */
  mustAnswer?: boolean;
  /** Users to name at the head of the answer, and a message that it replies to. */
  addressed?: { users: string[]; replyTo?: string };
}

/** A promise only where code has to run, or help must first index many commands. */
export type Answer = Reply[] | Promise<Reply[]>;

export function respond(catalog: Catalog, said: Message, world: World): Answer {
  const { asker, botRoleId: _, ...message } = { attachments: [], ...said };
  const scope = scopeOf(catalog, said, world);
  const found = match(catalog.index, message.text, scope);
  if (!found) {
    const miss = afterPrefix(catalog.index, message.text, scope);
    if (!miss || isBanned(catalog, asker, world.now())) return [];
    return answerMiss(catalog, { asker, message, spelling: miss.spelling }, miss.rest, world);
  }
  const { command, spelling, rest } = found;
  if (command.disabled) return [];
  const call = { command, spelling, asker, message };
  return ifAllowed(catalog, call, world, () => {
    const values = parseArguments(command, rest, catalog.say, asker.directory);
    const users = idsIn(rest, USER).filter((id) => id !== world.botId);
    const addressed = command.ignoreExtra ? { users, replyTo: message.repliesTo?.id } : undefined;
    return run(catalog, { ...call, values, addressed }, world);
  });
}

/** For a call whose arguments came apart, as a slash command's do. */
export function invoke(catalog: Catalog, call: Call, world: World): Answer {
  return ifAllowed(catalog, call, world, () => run(catalog, call, world));
}

export function isBanned({ bans }: Catalog, { id }: Asker, now: number): boolean {
  return bans.get(id)?.some(({ start, end }) => start <= now && now <= end) ?? false;
}

/** Goes on if bans and checks let the asker. Else the refusal is the answer. */
export function ifAllowed(
  catalog: Catalog,
  call: Omit<Call, "values">,
  world: World,
  goOn: () => Answer,
): Answer {
  const { command, asker, mustAnswer } = call;
  const { say } = catalog;
  if (isBanned(catalog, asker, world.now())) return mustAnswer ? refusal(say("banned")) : [];
  const check = failedCheck(command.checks, asker);
  if (check) return refusal(say("refused", { needs: describeCheck(check, say) }));
  if (!command.check && !world.hooks?.check) return goOn();
  return refusedByCode([contextOf(command, call, world)], world).then((refused) =>
    refused.has(command) ? refusal(refused.get(command) || say("notAllowed")) : goOn()
  );
}

function run(catalog: Catalog, call: Call, world: World): Answer {
  const { command, asker, values, mustAnswer, addressed } = call;
  const { say } = catalog;
  if ("mistake" in values) return refusal(describeMistake(catalog, call, values));
  const cooling = spendUse(world.cooldowns, command, asker, world.now());
  if (cooling?.again && !mustAnswer) return [];
  if (cooling) return refusal(say("tooSoon", { wait: duration(cooling.wait, say) }));

  const context = contextOf(command, call, world, values);
  const address = (replies: Reply[]): Reply[] =>
    addressTo(replies, addressed?.users ?? [], addressed?.replyTo);
  const answer = (): Answer =>
    after(answerTo(catalog, { ...call, values }, context, world), address);
  if (command.response.type !== "code" && !world.hooks) return answer();
  return runWithHooks(answer, context, world).then((replies) => replies ?? refusal(say("failed")));
}

function answerTo(
  catalog: Catalog,
  call: Call & { values: Values },
  context: Context,
  world: World,
): Answer {
  const { command, asker, values } = call;
  const { response, reply, linkPreviews } = command;
  switch (response.type) {
    case "text": {
      const occasion = { values, asker, say: catalog.say, roll: world.random() };
      return toPages({ ...compose(response, command, occasion), reply, linkPreviews });
    }
    case "help": {
      const subject = [...values.values()].join();
      return after(checkedView(catalog, call, world), (view) => help(view, subject));
    }
    case "code": {
      const users = addressees(asker, values);
      return after(response.run(context), (answer) => repliesFromCode(answer, users, command));
    }
  }
}

function describeMistake({ say }: Catalog, call: Call, { mistake, parameter }: Mistake): string {
  const about = parameter &&
    { name: escape(`<${parameter.name}>`), expected: describeParameter(parameter, say) };
  const howTo = say("usage", { usage: escape(usage(call.command, call.spelling)) });
  return `${say(mistake, about)} ${howTo}`;
}
