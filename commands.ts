/** A message in, replies out: match, check, parse, respond. */
import { help, usage } from "./help.ts";
import { type Mistake, parseArguments } from "./lib/commands/arguments.ts";
import { failedCheck } from "./lib/commands/checks.ts";
import { addressees, compose } from "./lib/commands/compose.ts";
import { type Cooldowns, spendUse } from "./lib/commands/cooldowns.ts";
import { after } from "./lib/commands/later.ts";
import { afterPrefix, match, spellingIn } from "./lib/commands/match.ts";
import { spell } from "./lib/commands/prefixes.ts";
import { addressTo, refusal, toPages } from "./lib/commands/replies.ts";
import { suggestion } from "./lib/help/suggest.ts";
import { type Caller, viewOf } from "./lib/help/view.ts";
import type { Catalog } from "./lib/model/catalog.ts";
import type { Command, Context, Values } from "./lib/model/command.ts";
import type { Hooks } from "./lib/model/hooks.ts";
import type { Asker, Message, Reply } from "./lib/model/message.ts";
import { describeCheck, describeParameter, duration } from "./lib/model/phrases.ts";
import { escape, idsIn, USER } from "./lib/text/markup.ts";

/** All that an answer depends on besides the config and the message. */
export interface World {
  now(): number;
  random(): number;
  log(text: string): void;
  cooldowns: Cooldowns;
  botId?: string;
  /** Set when Discord shows the bot only the chat that mentions it. */
  mentionsOnly?: boolean;
  /** For commands in code. */
  bot?: Context["bot"];
  hooks?: Hooks;
}

/** A command as someone called it. */
export interface Call extends Caller {
  command: Command;
  values: Values | Mistake;
  /** Discord shows an interaction that gets no answer as having failed. */
  mustAnswer?: boolean;
  /** Users to name at the head of the answer, and a message that it replies to. */
  addressed?: { users: string[]; replyTo?: string };
}

/** A promise only where code has to run. */
export type Answer = Reply[] | Promise<Reply[]>;

export function respond(catalog: Catalog, message: Message, world: World): Answer {
  const { text, asker, botRoleId, repliesTo } = message;
  const botId = catalog.config.mentionPrefix || world.mentionsOnly ? world.botId : undefined;
  const scope = { guildId: asker.guildId, botId, botRoleId };
  const found = match(catalog.index, text, scope);
  if (!found) {
    const miss = afterPrefix(catalog.index, text, scope);
    return miss ? respondToMiss(catalog, { asker, spelling: miss.spelling }, miss.rest, world) : [];
  }
  const { command, spelling, rest } = found;
  if (command.disabled) return [];
  const values = parseArguments(command, rest, catalog.say);
  const users = idsIn(rest, USER).filter((id) => id !== world.botId);
  const addressed = command.ignoreExtra ? { users, replyTo: repliesTo?.id } : undefined;
  return invoke(catalog, { command, spelling, asker, values, addressed }, world);
}

/** One suggestion for each user in 10 seconds. */
const SUGGESTING = { path: ["suggest"], cooldown: { rate: 1, per: 10, bucket: "user" } } as const;

/** For a prefix that no command follows. */
function respondToMiss(catalog: Catalog, caller: Caller, rest: string, world: World): Answer {
  const { asker, spelling } = caller;
  const greeted = !rest && spelling.mention !== "";
  if (!(greeted || rest && catalog.config.suggest) || isBanned(catalog, asker, world.now())) {
    return [];
  }
  if (greeted) {
    const here = asker.guildId && world.mentionsOnly
      ? spelling
      : spellingIn(catalog.index, asker.guildId);
    const request = escape(spell(catalog.help, here));
    return toPages({ text: catalog.say("mentioned", { request }), reply: true });
  }
  const text = suggestion(viewOf(catalog, caller), rest);
  return text && !spendUse(world.cooldowns, SUGGESTING, asker, world.now())
    ? toPages({ text, reply: true })
    : [];
}

export function invoke(catalog: Catalog, call: Call, world: World): Answer {
  const { command, asker, values } = call;
  const { say } = catalog;
  const ignore = (text: string): Reply[] => call.mustAnswer ? refusal(text) : [];
  if (isBanned(catalog, asker, world.now())) return ignore(say("banned"));
  const check = failedCheck(command.checks, asker);
  if (check) return refusal(say("refused", { needs: describeCheck(check, say) }));
  if ("mistake" in values) return refusal(describeMistake(catalog, call, values));
  const cooling = spendUse(world.cooldowns, command, asker, world.now());
  if (cooling) {
    const text = say("tooSoon", { wait: duration(cooling.wait, say) });
    return cooling.again ? ignore(text) : refusal(text);
  }

  const args = [...values].map(([{ name, many }, given]) => [name, many ? given : given[0]]);
  const context = { args: Object.fromEntries(args), asker, command, bot: world.bot };
  const answer = (): Answer => answerTo(catalog, { ...call, values }, context, world);
  const { users = [], replyTo } = call.addressed ?? {};
  const hooked = command.response.type === "code" || world.hooks;
  return after<Reply[] | undefined, Reply[]>(
    hooked ? runWithHooks(answer, context, world) : answer(),
    (replies) => addressTo(replies ?? refusal(say("failed")), users, replyTo),
  );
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
    case "help":
      return help(viewOf(catalog, call), [...values.values()].join());
    case "code": {
      const pings = { users: addressees(asker, values), roles: [], everyone: false };
      return after(
        response.run(context),
        (text) => toPages({ text: `${text ?? ""}`, reply, pings, linkPreviews }),
      );
    }
  }
}

export function isBanned({ bans }: Catalog, { id }: Asker, now: number): boolean {
  return bans.get(id)?.some(({ start, end }) => start <= now && now <= end) ?? false;
}

function describeMistake({ say }: Catalog, call: Call, { mistake, parameter }: Mistake): string {
  const about = parameter &&
    { name: escape(`<${parameter.name}>`), expected: describeParameter(parameter, say) };
  return `${say(mistake, about)} ${
    say("usage", { usage: escape(usage(call.command, call.spelling)) })
  }`;
}

/** Runs a command between its hooks. Gives nothing if it, or `before`, threw. */
async function runWithHooks(
  answer: () => Answer,
  context: Context,
  { hooks = {}, log }: World,
): Promise<Reply[] | undefined> {
  const report = (error: unknown): void =>
    log(`Failed in "${context.command.trigger.trim()}": ${String(error).split("\n")[0]}`);
  const safely = (hook: () => unknown): Promise<unknown> => Promise.try(hook).catch(report);
  try {
    await hooks.before?.(context);
    return await answer();
  } catch (error) {
    report(error);
    await safely(() => hooks.error?.(error, context));
  } finally {
    await safely(() => hooks.after?.(context));
  }
}
