/**
 * Works out the replies to a slash command, or to a press of one of help's buttons or menus. Both
 * go through `carryOut`, so bans, checks and cooldowns apply just as they do in chat. "/run" is the
 * slash command that runs other commands by name.
 */
import type { DiscordInteractionDataOption } from "discordeno";
import { type Call, carryOut } from "../../../commands.ts";
import { leftOverUsers, parseArguments, parseEach } from "../../commands/arguments.ts";
import { failedCheck } from "../../commands/checks.ts";
import { askUnknownHook } from "../../commands/code.ts";
import { calledBy, withStored } from "../../commands/find.ts";
import { match, spellingIn, startsIn } from "../../commands/match.ts";
import { mentionOf } from "../../commands/prefixes.ts";
import { refusal } from "../../commands/replies.ts";
import { inSlices } from "../../commands/waiting.ts";
import type { World } from "../../commands/world.ts";
import { slashName } from "../../compile/slash/registration.ts";
import { readPress } from "../../help/controls.ts";
import { subjectKeys } from "../../help/lookup.ts";
import { nearNames, search } from "../../help/search.ts";
import { didYouMeanCommand } from "../../help/suggest.ts";
import { type Caller, loadView, type View } from "../../help/view.ts";
import { type Catalog, isBanned } from "../../model/catalog.ts";
import { type Command, type Parameter, parametersOf } from "../../model/command.ts";
import type { Asker, Reply } from "../../model/message.ts";
import { trimUnseen } from "../../text/fold.ts";
import { idsIn, USER } from "../../text/markup.ts";
import { MOST } from "../../text/shorten.ts";
import { readChoice } from "./choices.ts";

interface SlashCall {
  name: string;
  /** The value of each option, by the option's name, written as it would be typed in chat. */
  options: Map<string, string>;
  asker: Asker;
}

export interface SlashAnswer {
  answer: Promise<Reply[]>;
  /**
   * Where the answer goes: into the channel for all to see, to the asker alone, or in place of the
   * message whose button or menu was pressed.
   */
  place: "channel" | "private" | "pressed";
}

export const refused = (reason: string): SlashAnswer => ({
  answer: Promise.resolve(refusal(reason)),
  place: "private",
});

/**
 * Pairs the asker with the way they would call a command in chat, so that help shows triggers that
 * work for them. That is their server's prefix, or a mention of the bot if Discord shows the bot
 * only the messages that mention it.
 */
export function callerOf({ index }: Catalog, asker: Asker, world: World): Caller {
  const [mention, prefix] = world.mentionsOnly && asker.guildId ? [mentionOf(world.botId), ""] : [];
  return { asker, spelling: spellingIn(index, asker.guildId, mention, prefix) };
}

/** A command together with its parsed arguments. */
type Parsed = Pick<Call, "command" | "values">;

function helpOn({ help }: Catalog, query: string): Parsed {
  return { command: help, values: new Map([[parametersOf(help)[0], [query.trim()]]]) };
}

function slashAnswerTo(catalog: Catalog, call: Call, world: World): SlashAnswer {
  return {
    answer: carryOut(catalog, { ...call, mustAnswer: true }, world).then(({ replies }) => replies),
    place: call.command.response.type === "help" ? "private" : "channel",
  };
}

/** Runs a slash command. Returns undefined if the config has no slash command of that name. */
export async function runSlash(
  catalog: Catalog,
  call: SlashCall,
  world: World,
): Promise<SlashAnswer | undefined> {
  const { name, options, asker } = call;
  const text = [`/${name}`, ...options.values()].join(" ");
  const message = { text, authorName: asker.directory?.nameOf("@", asker.id), attachments: [] };
  const caller = { ...callerOf(catalog, asker, world), message };
  if (name === catalog.slash?.run) return await runByName(catalog, caller, options, world);
  const command = catalog.slash?.byName.get(name);
  return command &&
    slashAnswerTo(catalog, { ...caller, ...readOptions(catalog, command, call) }, world);
}

/**
 * Handles /run. Its `command` option holds either an autocomplete choice, or a command typed as in
 * chat, with or without the prefix.
 */
async function runByName(
  catalog: Catalog,
  caller: Caller,
  options: SlashCall["options"],
  world: World,
): Promise<SlashAnswer> {
  const { say } = catalog;
  const { guildId, directory } = caller.asker;
  const [typed, more, user] = ["command", "arguments", "user"].map((name) =>
    options.get(name)?.trim() ?? ""
  );
  const [text, loose] = [trimUnseen(`${typed} ${more}`), { guildId, prefixOptional: true }];
  const index = await withStored(
    catalog,
    guildId,
    calledBy(text, startsIn(catalog.index, text, loose)),
  );
  const chosen = readChoice({ index, say }, guildId, typed);
  const { command, rest = "" } = chosen
    ? { ...chosen, rest: `${chosen.rest} ${more}`.trim() }
    : match(index, text, { guildId }) ?? match(index, text, loose) ?? {};
  if (!command) return { answer: answerUnknown(catalog, caller, typed, world), place: "private" };
  if (command.slash === false) return refused(say("noSuchCommand"));
  const values = parseArguments(command, rest, say, directory);
  const addressed = { users: [...idsIn(user, USER), ...leftOverUsers(command, rest, values)] };
  const slashAnswer = slashAnswerTo(catalog, { ...caller, command, values, addressed }, world);
  return options.get("private") === "true" ? { ...slashAnswer, place: "private" } : slashAnswer;
}

async function answerUnknown(
  catalog: Catalog,
  caller: Caller,
  typed: string,
  world: World,
): Promise<Reply[]> {
  const { say } = catalog;
  if (isBanned(catalog, caller.asker.id, world.now())) return refusal(say("banned"));
  const own = failedCheck(catalog.checks, caller.asker)
    ? []
    : await askUnknownHook(caller, typed, world);
  if (own.length) return own;
  const view = await loadView(catalog, caller, world);
  if (view.index.layers.some(({ unreadable }) => unreadable)) return refusal(say("notRead"));
  const guess = didYouMeanCommand(view, await offeredByRun(view, typed)) ?? "";
  return refusal(`${say("noSuchCommand")} ${guess}`);
}

/** The commands that /run suggests for the text typed so far, best match first. */
export async function offeredByRun(view: View, typed: string): Promise<Command[]> {
  const query = subjectKeys(view, typed).at(-1) ?? "";
  let found = query
    ? await inSlices(search(view, query, { typos: true }))
    : view.commands.filter(({ target }) => !target);
  if (!found.length) found = nearNames(view, query);
  return found.filter(({ response, slash }) => response.type !== "help" && slash !== false).slice(
    0,
    MOST.list,
  );
}

function readOptions(catalog: Catalog, command: Command, { options, asker }: SlashCall): Parsed {
  if (command.response.type === "help") return helpOn(catalog, [...options.values()].join());
  const textOf = ({ name }: Parameter): string => options.get(slashName(name)) ?? "";
  return { command, values: parseEach(command, textOf, catalog.say, asker.directory) };
}

/**
 * Answers a press of one of help's buttons or menus. Returns undefined if the button or menu
 * doesn't belong to help.
 */
export function press(
  catalog: Catalog,
  { asker, ...control }: { id: string; picked?: string; asker: Asker },
  world: World,
): SlashAnswer | undefined {
  const read = readPress(catalog.index, { ...control, guildId: asker.guildId, botId: world.botId });
  if (!read) return;
  const { spelling, menu, page, subject } = read;
  const { answer } = slashAnswerTo(catalog, {
    asker,
    spelling,
    menu,
    page,
    ...helpOn(catalog, subject),
  }, world);
  return { answer, place: read.owner === asker.id ? "pressed" : "private" };
}

/** What follows the "<" of a mention, by Discord's option type: 6 user, 7 channel, 8 role. */
const MARKS: Record<number, string> = { 6: "@", 7: "#", 8: "@&" };

/** Writes a slash command's options as they would be typed in chat: a user becomes "<@123>". */
export function toOptions(options: DiscordInteractionDataOption[]): Map<string, string> {
  return new Map(
    options.map((
      { name, type, value },
    ) => [name, MARKS[type] ? `<${MARKS[type]}${value}>` : `${value}`]),
  );
}
