/** What the bot offers to someone who missed a command. */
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

/** Where this is false, nothing of the config is suggested, whatever the asker may see. */
export function isNearAnything({ index, topics, categories }: Catalog, typed: Typed): boolean {
  const { key, isNear } = typed;
  if (OTHER_BOTS.list.includes(key) || topics.has(key) || categories.has(key)) return true;
  for (const command of index.layers[0].enabled) if (isNear(command.key)) return true;
  return false;
}

/** For the leading words of some commands: those commands. */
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

/** The request for help on a topic or a category, if the asker is offered it. */
function pointerTo(view: View, subject?: Topic | Category): string | undefined {
  if (!subject || "offered" in subject && !subject.offered || view.help.disabled) return;
  const request = escape(requestFor(view, subject.name));
  if ("offered" in subject && !subject.page) return view.say("textOnlyPointer", { request });
  return view.say("suggestion", { names: request });
}

/** The first that fits: a topic, a group, a category, the list of all, the nearest names. */
function suggestion(view: View, { typed, key, named }: Typed): string | undefined {
  const category = [...categoriesOf(view).keys()].find((category) => category.key === key);
  const section = topicsOf(view).find(({ page }) => !page && OTHER_BOTS.list.includes(key));
  return pointerTo(view, view.topics.get(key)) ?? groupOf(view, key) ??
    pointerTo(view, category ?? section) ??
    didYouMeanCommand(view, nearNames(view, typed)) ??
    (named ? didYouMeanCommand(view, namedOrNear(view, named)) : undefined);
}

/** "!tag rules" means "!rules", and not "!roles" too. "tag me when ready" is chat. */
function namedOrNear(view: View, named: string): Command[] {
  const name = withoutClosing(named.replace(USER, "").trim());
  const exact = view.commands.filter(({ key }) => key === name);
  return exact.length
    ? exact
    : nearNames(view, name).filter(({ key, layout }) => layout.length || isTypoOf(name, key));
}

/** One suggestion for each user in 10 seconds. */
const SUGGESTING: Cooldown = { rate: 1, per: 10, bucket: "user" };

export interface Miss extends Caller, NoMatch {
  /** Set for an edit of a message to which a program's `unknown` hook may have answered already. */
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
  // Working out what the asker may see costs more than finding that nothing is near.
  if (!near || !near.keys.length && !isNearAnything(catalog, near.words)) return [];
  const miss = near.words;
  // Any stored command may be in a category.
  const wanted = catalog.categories.has(miss.key) ? undefined : miss.isNear;
  const offer = suggestion(await loadView(catalog, caller, world, wanted), miss);
  if (!offer) return [];
  const isTooSoon = spendUse(world.cooldowns, "suggest", SUGGESTING, asker, world.now());
  if (isTooSoon && !mustAnswer) return [];
  return toPages({ text: offer, replyTo: "question" });
}
