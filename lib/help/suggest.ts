/**
 * Answers a "miss": a message that starts with the bot's prefix, or mentions the bot, but names no
 * command. The answer may be "Did you mean…?", a list of commands, or a pointer to help.
 *
 * A "key" is a name normalized for comparison (lower case, standard spaces and so on), and the
 * "asker" is the user who wrote the message.
 */
import { failedCheck } from "../commands/checks.ts";
import { askUnknownHook } from "../commands/code.ts";
import { spendUse } from "../commands/cooldowns.ts";
import type { NoMatch } from "../commands/find.ts";
import { spellingIn } from "../commands/match.ts";
import type { Typed } from "../commands/miss.ts";
import { spell } from "../commands/prefixes.ts";
import { toPages } from "../commands/replies.ts";
import type { World } from "../commands/world.ts";
import type { Catalog, Topic } from "../model/catalog.ts";
import type { Category, Command, Cooldown } from "../model/command.ts";
import type { Reply } from "../model/message.ts";
import { OTHER_BOTS } from "../model/other-bots.ts";
import type { Outcome } from "../model/outcome.ts";
import { joinList } from "../model/phrases.ts";
import { escape, USER } from "../text/markup.ts";
import { isTypoOf } from "../text/nearest.ts";
import { withoutClosing } from "../text/punctuation.ts";
import { categoriesOf, requestFor, topicsOf } from "./lookup.ts";
import { nearNames } from "./search.ts";
import { type Caller, loadView, type View } from "./view.ts";

const MOST_NEAR = 3;
const MOST_OF_GROUP = 15;

function namesOf({ spelling }: View, commands: Command[]): string[] {
  const distinct = Map.groupBy(commands, ({ key }) => key).values();
  return Array.from(distinct, ([command]) => escape(spell(command, spelling)));
}

export function didYouMeanCommand(view: View, commands: Command[]): string | undefined {
  const names = namesOf(view, commands.slice(0, 20)).slice(0, MOST_NEAR);
  return names.length
    ? view.say("suggestion", { names: joinList(names, view.say, "or") })
    : undefined;
}

/**
 * A quick test of whether the typed text resembles any command, topic or category in the config. It
 * ignores what the asker may see, so true means only that there may be a suggestion, while false
 * means that the config has nothing to suggest.
 */
export function isNearAnything({ index, topics, categories }: Catalog, typed: Typed): boolean {
  const { key, isNear } = typed;
  if (OTHER_BOTS.list.includes(key) || topics.has(key) || categories.has(key)) return true;
  for (const command of index.layers[0].enabled) if (isNear(command.key)) return true;
  return false;
}

/**
 * Lists the commands whose names start with `words`, such as "tag add" and "tag remove" for "tag".
 * If there is only one, it is offered as "Did you mean…?".
 */
function groupOf(view: View, words: string): string | undefined {
  const start = `${words} `;
  const group = view.commands.filter(({ key, unlisted }) => !unlisted && key.startsWith(start));
  if (group.length < 2) return didYouMeanCommand(view, group);
  const { trigger, name = trigger } = group[0];
  const subject = name.trim().split(/\s+/, words.split(" ").length).join(" ");
  const count = group.length - MOST_OF_GROUP;
  return [
    `**${view.say("groupTitle", { subject: escape(subject) })}**`,
    ...namesOf(view, group.slice(0, MOST_OF_GROUP)).map((name) => `- ${name}`),
    ...count > 0 ? [view.say("andMore", { count })] : [],
  ].join("\n");
}

/**
 * Returns a sentence that says what to type for help on a topic or a category. Returns undefined if
 * help is turned off, or the topic is one that help doesn't list.
 */
function pointerTo(view: View, subject?: Topic | Category): string | undefined {
  if (!subject || "offered" in subject && !subject.offered || view.help.disabled) return;
  const request = escape(requestFor(view, subject.name));
  if ("offered" in subject && !subject.page) return view.say("textOnlyPointer", { request });
  return view.say("suggestion", { names: request });
}

/**
 * Chooses the suggestion. The first of these that applies is used: a help topic with the typed
 * name, the commands that start with the typed words, a category with that name, the list of text
 * commands (for words like "commands" that other bots use), or commands with similar names.
 */
function suggestion(view: View, { typed, key, named }: Typed): string | undefined {
  const category = [...categoriesOf(view).keys()].find((category) => category.key === key);
  const section = topicsOf(view).find(({ page }) => !page && OTHER_BOTS.list.includes(key));
  return pointerTo(view, view.topics.get(key)) ?? groupOf(view, key) ??
    pointerTo(view, category ?? section) ??
    didYouMeanCommand(view, nearNames(view, typed)) ??
    (named ? didYouMeanCommand(view, namedOrNear(view, named)) : undefined);
}

/**
 * Finds the commands meant by another bot's syntax, "!tag <name>". An exact name is returned alone,
 * so "!tag rules" suggests "!rules" and not also "!roles". Words after the name rule out a command
 * that takes no arguments, so "tag me when ready" doesn't suggest a command "me".
 */
function namedOrNear(view: View, named: string): Command[] {
  const name = withoutClosing(named.replace(USER, "").trim());
  const exact = view.commands.filter(({ key }) => key === name);
  return exact.length
    ? exact
    : nearNames(view, name).filter(({ key, layout }) => layout.length || isTypoOf(name, key));
}

/** Each user gets at most one suggestion every 10 seconds. */
const SUGGESTING: Cooldown = { rate: 1, per: 10, bucket: "user" };

export interface Miss extends Caller, NoMatch {
  /**
   * Set for an edited message whose earlier text the `unknown` hook (code passed to `start`) may
   * already have handled, so that the hook doesn't run twice for one message.
   */
  skipsHook?: boolean;
}

export async function answerMiss(catalog: Catalog, miss: Miss, world: World): Promise<Outcome> {
  if (failedCheck(catalog.checks, miss.asker)) return { type: "no command", replies: [] };
  const replies = miss.rest && !miss.skipsHook ? await askUnknownHook(miss, miss.rest, world) : [];
  if (replies.length) return { type: "answered by hook", replies };
  return { type: "no command", replies: await suggest(catalog, miss, world) };
}

async function suggest(catalog: Catalog, caller: Miss, world: World): Promise<Reply[]> {
  const { asker, spelling, rest: text, near, mustAnswer } = caller;
  const { index, help, say } = catalog;
  if (!text) {
    if (!spelling.mention || help.disabled) return [];
    const here = asker.guildId && world.mentionsOnly ? spelling : spellingIn(index, asker.guildId);
    const request = escape(spell(help, here));
    return toPages({ text: say("mentioned", { request }), replyTo: "question" });
  }
  const guide = catalog.stored?.guide(text, caller);
  if (guide) return toPages({ text: guide, replyTo: "question" });
  // Building the asker's view of the commands is slow, so stop first if no name is even similar.
  if (!near || !near.keys.length && !isNearAnything(catalog, near.words)) return [];
  const miss = near.words;
  // Usually only those of the server's own commands that have a similar name need loading. If the
  // text names a category, load them all, since any of them could be in that category.
  const wanted = catalog.categories.has(miss.key) ? undefined : miss.isNear;
  const offer = suggestion(await loadView(catalog, caller, world, wanted), miss);
  if (!offer) return [];
  const isTooSoon = spendUse(world.cooldowns, "suggest", SUGGESTING, asker, world.now());
  if (isTooSoon && !mustAnswer) return [];
  return toPages({ text: offer, replyTo: "question" });
}
