/** A slash command or a press in, replies out, by the same `invoke` as a message. */
import { type Answer, invoke, isBanned, type World } from "../../commands.ts";
import { usage } from "../../help.ts";
import { parse, parseEach } from "../arguments.ts";
import type { Catalog } from "../catalog.ts";
import { type Asker, type Command, parametersOf } from "../command.ts";
import { refusal } from "../compose.ts";
import { abridge, readPress, restore } from "../help/controls.ts";
import { resolve, subjectsOf } from "../help/lookup.ts";
import { type Caller, viewOf } from "../help/view.ts";
import { match, spellingIn } from "../match.ts";
import { fold } from "../text/fold.ts";
import { clip, MOST, shorten } from "../text/shorten.ts";
import { RUN, slashName } from "./registered.ts";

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
  const [mention, prefix] = world.mentionsOnly && asker.guildId ? [`<@${world.botId}> `, ""] : [];
  return { asker, spelling: spellingIn(index, asker.guildId, mention, prefix) };
}

function askHelp(catalog: Catalog, caller: Caller, query: string, world: World): Answer {
  const command = catalog.help;
  const values = new Map([[parametersOf(command)[0], [query.trim()]]]);
  return invoke(catalog, { ...caller, command, values, mustAnswer: true }, world);
}

/** Nothing, if the config has no such slash command. */
export function runSlash(catalog: Catalog, call: SlashCall, world: World): Outcome | undefined {
  const { slash, say } = catalog;
  const { name, options, asker } = call;
  const caller = callerOf(catalog, asker, world);
  const command = slash?.byName.get(name);
  if (command?.response.type === "help") {
    const view = viewOf(catalog, caller);
    const topic = restore(view, [...options.values()].join().trim());
    const meant = !resolve(view, topic)?.found && slash?.byName.get(topic.replace(/^\//, ""));
    const query = meant && view.commands.includes(meant) ? meant.trigger : topic;
    return { answer: askHelp(catalog, caller, query, world), place: "private" };
  }
  if (!command && !isRun(catalog, name)) return;
  const found = command ? { command, rest: undefined } : findTyped(catalog, caller, options);
  if (!found) return { answer: refusal(say("noSuchCommand")), place: "private" };
  const values = found.rest === undefined
    ? parseEach(found.command, ({ name }) => options.get(slashName(name)) ?? "", say)
    : parse(found.command, found.rest, say);
  return {
    answer: invoke(catalog, { ...caller, command: found.command, values, mustAnswer: true }, world),
    place: found.command.response.type === "help" ? "private" : "channel",
  };
}

const labelOf = (command: Command): string => shorten(usage(command), MOST.text);

/** What /run was given: one of its suggestions, or a command as in chat, with or without prefix. */
function findTyped(
  { slash, index }: Catalog,
  { asker: { guildId } }: Caller,
  options: SlashCall["options"],
): { command: Command; rest: string } | undefined {
  const [typed, rest] = ["command", "arguments"].map((name) => options.get(name)?.trim() ?? "");
  const command = slash?.overflow.values().find((command) => labelOf(command) === typed);
  if (command) return { command, rest };
  // A mention of the bot stands for any prefix, or for none.
  const found = match(index, `<@0> ${typed} ${rest}`.trim(), { guildId, botId: "0" });
  return found && !found.command.disabled && found.command.slash !== false ? found : undefined;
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
    return hits.sort((a, b) => +b.key.startsWith(start) - +a.key.startsWith(start))
      .slice(0, MOST.list);
  };
  if (forHelp) {
    return Array.from(
      Map.groupBy(best(subjectsOf(view)), ({ key }) => key).values(),
      ([{ name }]) => ({ name: clip(name, MOST.text), value: abridge(name) }),
    );
  }
  return best(view.commands.filter((command) => slash?.overflow.has(command)))
    .map((command) => ({ name: labelOf(command), value: labelOf(command) }));
}

/** Nothing, if the control is not help's. */
export function press(
  catalog: Catalog,
  { asker, ...control }: { id: string; picked?: string; asker: Asker },
  world: World,
): Outcome | undefined {
  const read = readPress(catalog.index, { ...control, guildId: asker.guildId, botId: world.botId });
  if (!read) return;
  const caller = { asker, spelling: read.spelling, menu: read.menu };
  const query = `${restore(viewOf(catalog, caller), read.subject)} ${read.page}/${read.page}`;
  const answer = askHelp(catalog, caller, query, world);
  return { answer, place: read.owner === asker.id ? "pressed" : "private" };
}
