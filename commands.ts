/** A message in, replies out: match, check, parse, respond. */
import { help, usage } from "./help.ts";
import { type Mistake, parseArguments } from "./lib/commands/arguments.ts";
import { failedCheck } from "./lib/commands/checks.ts";
import { addressees, compose, refusal, toPages } from "./lib/commands/compose.ts";
import { type Cooldowns, spendUse } from "./lib/commands/cooldowns.ts";
import { match } from "./lib/commands/match.ts";
import { type Caller, viewOf } from "./lib/help/view.ts";
import type { Catalog } from "./lib/model/catalog.ts";
import type { Command, Context, Values } from "./lib/model/command.ts";
import type { Hooks } from "./lib/model/hooks.ts";
import type { Asker, Message, Reply } from "./lib/model/message.ts";
import { describeCheck, describeParameter, duration } from "./lib/model/phrases.ts";
import { escape } from "./lib/text/markup.ts";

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
}

/** A promise only where code has to run. */
export type Answer = Reply[] | Promise<Reply[]>;

export function respond(
  catalog: Catalog,
  { text, asker, botRoleId }: Message,
  world: World,
): Answer {
  const botId = catalog.config.mentionPrefix || world.mentionsOnly ? world.botId : undefined;
  const found = match(catalog.index, text, { guildId: asker.guildId, botId, botRoleId });
  if (!found || found.command.disabled) return [];
  const values = parseArguments(found.command, found.rest, catalog.say);
  return invoke(catalog, { ...found, asker, values }, world);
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

  const { response, reply } = command;
  const args = [...values].map(([{ name, many }, given]) => [name, many ? given : given[0]]);
  const context = { args: Object.fromEntries(args), asker, command, bot: world.bot };
  const answer = (): Answer => {
    switch (response.type) {
      case "text":
        return toPages({
          ...compose(response, { values, asker, say, roll: world.random() }),
          reply,
        });
      case "help":
        return help(viewOf(catalog, call), [...values.values()].join());
      case "code": {
        const pings = { users: addressees(asker, values), roles: [], everyone: false };
        return Promise.resolve(response.run(context))
          .then((text) => toPages({ text: `${text ?? ""}`, reply, pings }));
      }
    }
  };
  if (response.type !== "code" && !world.hooks) return answer();
  return runWithHooks(answer, context, world).then((replies) => replies ?? refusal(say("failed")));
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
