/** A slash command or a press in, replies out, by the same `invoke` as a message. */
import { type Answer, type Call, invoke, isBanned, type World } from "../../commands.ts";
import { usage } from "../../help.ts";
import { parseArguments, parseEach } from "../commands/arguments.ts";
import { refusal } from "../commands/compose.ts";
import { match, spellingIn } from "../commands/match.ts";
import { mentionOf } from "../commands/prefixes.ts";
import { RUN, slashName } from "../compile/registration.ts";
import { readPress } from "../help/controls.ts";
import { abridge, subjectsOf } from "../help/lookup.ts";
import { type Caller, viewOf } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";
import { type Command, type Parameter, parametersOf } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { fold } from "../text/fold.ts";
import { clip, MOST, shorten } from "../text/shorten.ts";

export interface SlashCall {
  name: string;
  /** By name, as they would be typed in chat. */
  options: Map<string, string>;
  asker: Asker;
}

export interface Outcome {
  answer: Answer;
  /** For all to see, for the asker alone, or in place of the message that was pressed. */
  place: "channel" | "private" | "pressed";
}

const isRun = ({ slash }: Catalog, name: string): boolean => name === RUN && !!slash?.overflow.size;

/** Help shows triggers as they work in this asker's chat. */
function callerOf({ index }: Catalog, asker: Asker, world: World): Caller {
  const [mention, prefix] = world.mentionsOnly && asker.guildId ? [mentionOf(world.botId), ""] : [];
  return { asker, spelling: spellingIn(index, asker.guildId, mention, prefix) };
}

/** A command with its arguments read. */
type Parsed = Pick<Call, "command" | "values">;

function helpOn({ help }: Catalog, query: string): Parsed {
  return { command: help, values: new Map([[parametersOf(help)[0], [query.trim()]]]) };
}

function outcomeOf(catalog: Catalog, call: Call, world: World): Outcome {
  return {
    answer: invoke(catalog, { ...call, mustAnswer: true }, world),
    place: call.command.response.type === "help" ? "private" : "channel",
  };
}

/** Nothing, if the config has no such slash command. */
export function runSlash(catalog: Catalog, call: SlashCall, world: World): Outcome | undefined {
  const { name, options, asker } = call;
  const command = catalog.slash?.byName.get(name);
  if (!command && !isRun(catalog, name)) return;
  const caller = callerOf(catalog, asker, world);
  const parsed = command ? readOptions(catalog, command, options) : readRun(catalog, call);
  if (!parsed) return { answer: refusal(catalog.say("noSuchCommand")), place: "private" };
  return outcomeOf(catalog, { ...caller, ...parsed }, world);
}

function readOptions(catalog: Catalog, command: Command, options: SlashCall["options"]): Parsed {
  if (command.response.type === "help") return helpOn(catalog, [...options.values()].join());
  const textOf = ({ name }: Parameter): string => options.get(slashName(name)) ?? "";
  return { command, values: parseEach(command, textOf, catalog.say) };
}

const labelOf = (command: Command): string => shorten(usage(command), MOST.text);

/** What /run was given: one of its suggestions, or a command as in chat, with or without prefix. */
function readRun(
  { slash, index, say }: Catalog,
  { asker, options }: SlashCall,
): Parsed | undefined {
  const [typed, rest] = ["command", "arguments"].map((name) => options.get(name)?.trim() ?? "");
  const command = slash?.overflow.values().find((command) => labelOf(command) === typed);
  const scope = { guildId: asker.guildId, prefixOptional: true };
  const found = command ? { command, rest } : match(index, `${typed} ${rest}`.trim(), scope);
  if (!found || found.command.disabled || found.command.slash === false) return;
  return { command: found.command, values: parseArguments(found.command, found.rest, say) };
}

/** Suggestions for the option being typed. Nothing, if the command is not one that has them. */
export function complete(
  catalog: Catalog,
  { name, asker, typed }: Omit<SlashCall, "options"> & { typed: string },
  world: World,
): { name: string; value: string }[] | undefined {
  const { slash } = catalog;
  const forHelp = slash?.byName.get(name)?.response.type === "help";
  if (!forHelp && !isRun(catalog, name)) return;
  if (isBanned(catalog, asker, world.now())) return [];
  const view = viewOf(catalog, callerOf(catalog, asker, world));
  const start = fold(typed.trim());
  const best = <T extends { key: string }>(all: T[]): T[] => {
    const hits = all.filter(({ key }) => key.includes(start));
    const leading = hits.filter(({ key }) => key.startsWith(start));
    return [...new Set([...leading, ...hits])].slice(0, MOST.list);
  };
  if (forHelp) {
    return Array.from(
      Map.groupBy(best(subjectsOf(view)), ({ key }) => key).values(),
      ([{ name }]) => ({ name: clip(name, MOST.text), value: abridge(name) }),
    );
  }
  return best(view.commands.filter((command) => slash?.overflow.has(command)))
    .map(labelOf).map((label) => ({ name: label, value: label }));
}

/** Nothing, if the control is not help's. */
export function press(
  catalog: Catalog,
  { asker, ...control }: { id: string; picked?: string; asker: Asker },
  world: World,
): Outcome | undefined {
  const read = readPress(catalog.index, { ...control, guildId: asker.guildId, botId: world.botId });
  if (!read) return;
  const { spelling, menu, page, subject } = read;
  const { answer } = outcomeOf(catalog, {
    asker,
    spelling,
    menu,
    page,
    ...helpOn(catalog, subject),
  }, world);
  return { answer, place: read.owner === asker.id ? "pressed" : "private" };
}
