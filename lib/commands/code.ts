/**
 * Runs the commands, checks and hooks that are written in code and passed to `start`, and turns
 * what they return into replies. Errors that they throw are caught and logged.
 */
import type { CodeAnswer, Command, Context, Values } from "../model/command.ts";
import type { Embed, WrittenEmbed } from "../model/embed.ts";
import { describeBug, describeFailure } from "../model/failure.ts";
import { type Asker, type MessageInfo, plainAsker, type Reply } from "../model/message.ts";
import { readColor } from "../text/color.ts";
import { toPages } from "./replies.ts";
import { withinTime } from "./waiting.ts";
import type { World } from "./world.ts";

/**
 * How many milliseconds a check in code may take before it counts as a refusal. Autocomplete runs
 * these checks too, and Discord waits only 3 seconds for its answer.
 */
const CHECK_PATIENCE = 2000;

function logThrown({ log }: World, where: string, error: unknown): void {
  log(`Failed in "${where.trim()}": ${describeFailure(error).split("\n")[0]}`);
}

export function contextOf(
  command: Command,
  { asker, message = { text: "", attachments: [] }, rest }:
    & Pick<Context, "asker">
    & Partial<Context>,
  { bot }: World,
  values: Values = new Map(),
): Context {
  const args = [...values].map(([{ name, many }, given]) => [name, many ? given : given[0]]);
  return { args: Object.fromEntries(args), asker: plainAsker(asker), command, message, rest, bot };
}

/** Whether running a command may have side effects, such as changing stored data. */
export const acts = ({ response }: Command): boolean =>
  response.type === "code" && !response.onlyReads;

/**
 * What a built-in command returns when it refuses or fails. `text` is sent as the answer, and the
 * reply is marked as having changed nothing.
 */
export class NothingDone {
  constructor(readonly text: string) {}
}

/**
 * Turns the return value of a command or hook into messages. They may ping the users whose IDs are
 * in `users`, but never a role or @everyone.
 */
export function repliesFromCode(answer: unknown, users: string[], command?: Command): Reply[] {
  const { text, embed, private: alone } = isAnswerObject(answer)
    ? answer
    : { text: `${answer ?? ""}` };
  const pings = { users, roles: [], everyone: false };
  const { reply, linkPreviews } = command ?? {};
  return toPages({
    text: `${text ?? ""}`,
    embed: embed && toEmbed(embed),
    delivery: alone ? "private" : undefined,
    pings,
    replyTo: reply ? "question" : undefined,
    linkPreviews,
    ...answer instanceof NothingDone && { changedNothing: true },
  });
}

function isAnswerObject(value: unknown): value is Exclude<CodeAnswer, string | void> {
  return typeof value === "object" && value !== null &&
    ("text" in value || "embed" in value || value.constructor === Object);
}

function toEmbed({ color, image, thumbnail, footer, author, ...rest }: WrittenEmbed): Embed {
  const number = readColor(color ?? "");
  if (color !== undefined && (number ?? Infinity) > 0xffffff) {
    throw new Error(`${color} is no colour.`);
  }
  return {
    ...rest,
    color: number,
    image: typeof image === "string" ? { url: image } : image,
    thumbnail: typeof thumbnail === "string" ? { url: thumbnail } : thumbnail,
    footer: typeof footer === "string" ? { text: footer } : footer,
    author: typeof author === "string" ? { name: author } : author,
  };
}

/**
 * Runs the checks in code (the `check` hook, then each command's own `check`) and returns the
 * commands that were refused. Each maps to the reason that the check gave, or to "" if it gave no
 * reason. A check that throws or takes too long counts as a refusal.
 */
export async function refusedByCode(
  commands: Command[],
  caller: { asker: Asker; message?: MessageInfo },
  world: World,
): Promise<Map<Command, string>> {
  const checked = commands.filter(({ check }) => check || world.hooks?.check);
  const refused = new Map(checked.map((command) => [command, ""]));
  if (!checked.length) return refused;
  const faults: [Command, unknown][] = [];
  const waiting = new Set(refused.keys());
  async function ask(command: Command): Promise<void> {
    const context = contextOf(command, caller, world);
    try {
      let verdict = world.hooks?.check ? await world.hooks.check(context) : true;
      if (verdict === true && command.check) verdict = await command.check(context);
      if (verdict === true) refused.delete(command);
      else if (typeof verdict === "string") refused.set(command, verdict.trim());
    } catch (error) {
      faults.push([command, error]);
    }
    waiting.delete(command);
  }
  await withinTime(Promise.all(checked.map(ask)), CHECK_PATIENCE);
  for (const command of waiting) faults.push([command, `its check took over ${CHECK_PATIENCE} ms`]);
  // Log only the first failure. Help runs the checks of every command, so one faulty hook would
  // otherwise write a line for each of them.
  for (const [command, error] of faults.slice(0, 1)) logThrown(world, command.trigger, error);
  return new Map(refused);
}

/**
 * Calls the `before` hook, then `answer` (which runs the command), then the `after` hook. `hasRun`
 * is false if `before` threw, as the command is then skipped. If `before` or the command threw,
 * `replies` is the `error` hook's answer, or undefined if that hook gave no answer.
 */
export async function runWithHooks(
  answer: () => Promise<Reply[]>,
  context: Context,
  world: World,
): Promise<{ hasRun: boolean; replies?: Reply[] }> {
  const { hooks = {} } = world;
  const report = (error: unknown): undefined => {
    logThrown(world, context.command.trigger, error);
  };
  let hasRun = false;
  try {
    await hooks.before?.(context);
    hasRun = true;
    return { hasRun, replies: await answer() };
  } catch (error) {
    const isInProgram = !hasRun || context.command.response.type === "code";
    if (isInProgram) report(error);
    else world.log(`Failed to answer: ${describeBug(error)}.`);
    return { hasRun, replies: await askErrorHook(error, context, world).catch(report) };
  } finally {
    await Promise.try(() => hooks.after?.(context)).catch(report);
  }
}

async function askErrorHook(
  error: unknown,
  context: Context,
  { hooks }: World,
): Promise<Reply[] | undefined> {
  const returned = await hooks?.error?.(error, context);
  // A hook may return a value that is not meant as an answer, such as the count from `errors.push`.
  if (typeof returned !== "string" && !isAnswerObject(returned)) return;
  const replies = repliesFromCode(returned, [context.asker.id]).map((reply, page): Reply => ({
    ...reply,
    replyTo: page === 0 ? "question" : undefined,
    delivery: reply.delivery ?? "refusal",
  }));
  return replies.length ? replies : undefined;
}

/**
 * Calls the `unknown` hook, which may answer a message that has a prefix but names no command.
 * `text` is what followed the prefix.
 */
export async function askUnknownHook(
  { asker, message }: { asker: Asker; message?: MessageInfo },
  text: string,
  world: World,
): Promise<Reply[]> {
  const { hooks, bot } = world;
  if (!hooks?.unknown || !message) return [];
  try {
    return repliesFromCode(await hooks.unknown({ text, asker: plainAsker(asker), message, bot }), [
      asker.id,
    ]);
  } catch (error) {
    logThrown(world, "hooks.unknown", error);
    return [];
  }
}
