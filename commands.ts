/**
 * Turns a chat message into the bot's replies: finds the command, parses its arguments, applies
 * bans, checks and cooldowns, and builds the answer. Nothing here sends a message.
 *
 * The "catalog" is the compiled config, the "asker" is the user who wrote the message, and a
 * "check" is a rule about who may run a command and where.
 */
import { helpInSlices, usage } from "./help.ts";
import { leftOverUsers, type Mistake, parseArguments } from "./lib/commands/arguments.ts";
import { failedCheck, lacksOnlyTrust } from "./lib/commands/checks.ts";
import { contextOf, refusedByCode, repliesFromCode, runWithHooks } from "./lib/commands/code.ts";
import { addressees, compose } from "./lib/commands/compose.ts";
import { spendUse } from "./lib/commands/cooldowns.ts";
import { findCommand } from "./lib/commands/find.ts";
import { addressTo, refusal, toPages } from "./lib/commands/replies.ts";
import { scopeOf, type World } from "./lib/commands/world.ts";
import { answerMiss, type Miss } from "./lib/help/suggest.ts";
import { type Caller, loadView } from "./lib/help/view.ts";
import { type Catalog, isBanned } from "./lib/model/catalog.ts";
import type { Command, Context, Cooldown, Values } from "./lib/model/command.ts";
import type { Message, Reply } from "./lib/model/message.ts";
import { type Outcome, type Silence, silence } from "./lib/model/outcome.ts";
import { describeCheck, describeParameter, duration } from "./lib/model/phrases.ts";
import { escape } from "./lib/text/markup.ts";

/** One use of a command: which command it is, who called it, and with which arguments. */
export interface Call extends Caller {
  command: Command;
  values: Values | Mistake;
  /** The text after the command's trigger, from which `values` was parsed. Set for chat only. */
  rest?: string;
  /**
   * Set when the answer is meant for someone else, as in "!rules @Ann": the users to mention at the
   * start of the answer, and the ID of a message that the answer should be a reply to.
   */
  addressed?: { users: string[]; replyTo?: string; pingsReplied?: boolean };
  /**
   * Set when the user has edited a message that already counted against this command's cooldown, so
   * that the same message isn't counted twice.
   */
  skipsCooldown?: boolean;
}

/**
 * The checks at the top of the config apply to every command. In chat, a user who fails one is told
 * so at most once a minute in each channel, and is ignored the rest of the time.
 */
const ONCE_A_MINUTE: Cooldown = { rate: 1, per: 60, bucket: "user" };

/** Returns the replies to a message, if any, and what happened. */
export async function handle(catalog: Catalog, said: Message, world: World): Promise<Outcome> {
  return carryOut(catalog, await interpret(catalog, said, world), world);
}

/**
 * What a message turns out to be: a `Call` of a command, a `Miss` (a prefix that is not followed by
 * any command's name), a `Silence` (a call to ignore, because the user is banned or the command is
 * disabled), or undefined for ordinary chat.
 */
type Meaning = Call | Miss | Silence | undefined;

/**
 * Decides what a message means. Discord and the terminal both rely on this one function, so they
 * always agree. It doesn't run the command or count against a cooldown.
 */
export async function interpret(catalog: Catalog, said: Message, world: World): Promise<Meaning> {
  const { asker, botRoleId: _, ...message } = { attachments: [], ...said };
  const found = await findCommand(catalog, message.text, scopeOf(catalog, said, world));
  if (!found) return;
  const { spelling, rest } = found;
  if (!("command" in found)) {
    const banned = isBanned(catalog, asker.id, world.now());
    return banned ? undefined : { asker, message, spelling, rest, near: found.near };
  }
  const { command } = found;
  const ignored = whyIgnored(catalog, { command, asker }, world);
  if (ignored) return ignored;
  const values = parseArguments(command, rest, catalog.say, asker.directory);
  const users = leftOverUsers(command, rest, values).filter((id) => id !== world.botId);
  const { id: replyTo, pings: pingsReplied } = command.ignoreExtra && message.repliesTo || {};
  const addressed = { users, replyTo, pingsReplied };
  return { command, spelling, asker, message, rest, values, addressed };
}

/**
 * Acts on the result of `interpret`. For a call, bans and checks come first, then mistakes in the
 * arguments, then the cooldown, and only then does the command run.
 */
export async function carryOut(catalog: Catalog, meant: Meaning, world: World): Promise<Outcome> {
  if (!meant) return { type: "no command", replies: [] };
  if ("reason" in meant) return meant;
  if (!("command" in meant)) return answerMiss(catalog, meant, world);
  return await objectionTo(catalog, meant, world) ?? run(catalog, meant, world);
}

const refuse = (command: Command, text: string): Outcome => ({
  type: "refused",
  command,
  replies: refusal(text),
});

/** Returns a `Silence` if the asker is banned, or the command is disabled or switched off. */
function whyIgnored(
  catalog: Catalog,
  { command, asker }: Pick<Call, "command" | "asker">,
  world: World,
): Silence | undefined {
  if (isBanned(catalog, asker.id, world.now())) return silence(command, "banned");
  if (command.disabled) return silence(command, "disabled");
}

/**
 * Returns the refusal or silence for a call that may not run, or undefined if the call is allowed.
 * Every call passes through here, whether it comes from chat, a slash command or a program.
 */
export async function objectionTo(
  catalog: Catalog,
  call: Omit<Call, "values">,
  world: World,
): Promise<Outcome | undefined> {
  const { command, asker, mustAnswer } = call;
  const { say } = catalog;
  const ignored = whyIgnored(catalog, call, world);
  if (ignored && !mustAnswer) return ignored;
  if (ignored) {
    return refuse(command, say(ignored.reason === "banned" ? "banned" : "noSuchCommand"));
  }
  const check = failedCheck(command.checks, asker);
  const untrusted = check && lacksOnlyTrust(command.checks, asker) && asker.guildId;
  if (untrusted) world.onUntrusted?.(untrusted);
  const topCheck = failedCheck(catalog.checks, asker);
  if (topCheck && !mustAnswer) {
    const where = `refused ${asker.channelId}`;
    const wasToldAlready = spendUse(world.cooldowns, where, ONCE_A_MINUTE, asker, world.now());
    if (wasToldAlready) return { ...silence(command, "top-level checks"), check: topCheck };
  }
  if (untrusted) return refuse(command, say("untrusted", { id: untrusted }));
  if (check) return refuse(command, say("refused", { needs: describeCheck(check, say) }));
  const refused = await refusedByCode([command], call, world);
  if (refused.has(command)) return refuse(command, refused.get(command) || say("notAllowed"));
}

async function run(catalog: Catalog, call: Call, world: World): Promise<Outcome> {
  const { command, asker, values, mustAnswer, addressed, skipsCooldown } = call;
  const { say } = catalog;
  if ("mistake" in values) return refuse(command, describeMistake(catalog, call, values));
  const { cooldown, path } = command.target ?? command;
  const cooling = cooldown && !skipsCooldown
    ? spendUse(world.cooldowns, JSON.stringify(path), cooldown, asker, world.now())
    : undefined;
  if (cooling?.again && !mustAnswer) return silence(command, "cooldown");
  if (cooling) return refuse(command, say("tooSoon", { wait: duration(cooling.wait, say) }));

  const context = contextOf(command, call, world, values);
  const reply = (): Promise<Reply[]> => answerTo(catalog, { ...call, values }, context, world);
  const { hasRun, replies = refusal(say("failed")) } = await runWithHooks(reply, context, world);
  const { users = [], replyTo: id, pingsReplied: pings } = addressed ?? {};
  return {
    type: hasRun ? "answered" : "stopped by hook",
    command,
    replies: addressTo(replies, users, id ? { id, ...pings === false && { pings } } : undefined),
  };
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
    case "help":
      return helpInSlices(await loadView(catalog, call, world), [...values.values()].join());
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
