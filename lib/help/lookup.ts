/**
 * Works out what a help request is about. The "subject" is the text after the help command. It may
 * name a topic, a command, a category or a group (the commands that start with the same words), and
 * otherwise it is searched for.
 *
 * Names are compared by "key": the name "folded" to lower case, with spaces, apostrophes and the
 * like in one standard form. A `View` holds the commands that the person asking may see.
 */
import { prefixesIn } from "../commands/match.ts";
import type { Topic } from "../model/catalog.ts";
import type { Category, Command } from "../model/command.ts";
import { alphabetical, fold } from "../text/fold.ts";
import { USER } from "../text/markup.ts";
import { nearest } from "../text/nearest.ts";
import { CLOSING } from "../text/punctuation.ts";
import { clip, shorten, stemOf } from "../text/shorten.ts";
import type { Steps } from "../text/steps.ts";
import { walk } from "../text/trie.ts";
import { search } from "./search.ts";
import type { View } from "./view.ts";

/** The punctuation at the end of a request, with any spaces among it. */
const CLOSING_SIGNS = new RegExp(String.raw`(?<![\s${CLOSING}])[\s${CLOSING}]+$`);

export interface Found {
  topic?: Topic;
  /** The commands whose name is exactly the subject. */
  exact: Command[];
  /** The commands whose name is the subject plus more words, such as "tag add" for "tag". */
  group: Command[];
  category?: Category;
}

/**
 * A parsed help request. `found` is set if the subject is a known name, and `matches` if it was
 * searched for. With neither, the request is for the summary, which is help's front page.
 */
export interface HelpRequest {
  subject: string;
  page?: number;
  found?: Found;
  matches?: Command[];
}

/** Something that can be asked about by name. `key` is that name, folded. */
interface Subject {
  name: string;
  key: string;
}

/** The categories that have a command to show, with those commands. */
export function categoriesOf({ commands, config }: View): Map<Category, Command[]> {
  const listed = commands.filter(({ category, unlisted }) => category && !unlisted);
  const groups = Array.from(
    Map.groupBy(listed, ({ category }) => category!.key).values(),
    (members): [Category, Command[]] => [members[0].category!, members],
  );
  return new Map(
    groups.sort(([a], [b]) => config.help.sort ? alphabetical(a.name, b.name) : a.rank - b.rank),
  );
}

/**
 * Returns the topics to list in help. Aliases are left out, so that no page is listed twice, and so
 * are topics about CadenceBot's radio commands, which this bot doesn't have.
 */
export const topicsOf = ({ topics }: View): Topic[] =>
  [...topics.values()].filter(({ offered, alias }) => offered && !alias);

/**
 * Returns the keys to look a subject up by: first the subject as typed, and then the subject
 * without each prefix that it starts with. This lets "help !ping" find "ping".
 */
export function subjectKeys(
  { index, asker, spelling: { mention } }: View,
  subject: string,
): string[] {
  const text = subject.startsWith(mention) ? subject.slice(mention.length) : subject;
  const ends = [prefixesIn(index, asker.guildId), index.prefixes]
    .flatMap(({ trie }) => walk(trie, text).map(([, end]) => end));
  return [...new Set([0, ...ends].map((end) => fold(text.slice(end).trim())))];
}

/**
 * Returns the possible readings of a query, in the order to try them. "item 2" is first tried as a
 * name, and then as page 2 of "item". "item 2/6" is read only as page 2, unless something has
 * exactly that name.
 */
function readingsOf(view: View, query: string): HelpRequest[] {
  const number = view.page === undefined && /(?<!\S)(\d{1,9})(\/\d+)?$/.exec(query);
  const readings: HelpRequest[] = number && number[2] && !lookUp(view, query)
    ? []
    : [{ subject: restore(view, query), page: view.page }];
  if (number) {
    readings.push({ subject: query.slice(0, number.index).trim(), page: Number(number[1]) || 1 });
  }
  const bare = query.replace(USER, "").replace(CLOSING_SIGNS, "").trim();
  if (view.config.ignoreExtra && bare !== query) readings.push({ subject: bare, page: view.page });
  return readings;
}

/**
 * Reads a query as a request for the summary, or for a topic, command, category or group. Returns
 * undefined if the query names none of these.
 */
export function requestByName(view: View, query: string): HelpRequest | undefined {
  const readings = readingsOf(view, query);
  for (const reading of readings) {
    const found = reading.subject ? lookUp(view, reading.subject) : undefined;
    if (found || !reading.subject) return { ...reading, found };
  }
  const slashed = view.slash?.byName.get(query.replace(/^\//, ""));
  if (slashed && view.commands.includes(slashed)) {
    const subject = slashed.trigger.trim();
    return { subject, page: view.page, found: lookUp(view, subject) };
  }
  for (const reading of readings.toReversed()) {
    const called = calledIn(view, reading.subject);
    if (called) return { ...reading, found: { exact: [called], group: [] } };
  }
}

export function* readRequest(view: View, query: string): Steps<HelpRequest | undefined> {
  return requestByName(view, query) ?? (yield* requestBySearch(view, query));
}

/** Searches the commands for the words of a query that is not the name of anything. */
function* requestBySearch(view: View, query: string): Steps<HelpRequest | undefined> {
  const readings = readingsOf(view, query);
  for (const reading of readings) {
    // Allow misspelled words only in the last reading, after the exact searches have failed. Don't
    // allow them if the query is close to a name, since "Did you mean…?" is then the better answer.
    const typos = reading === readings.at(-1) && !nearSubjects(view, query).length;
    const matches = yield* search(view, subjectKeys(view, reading.subject).at(-1) ?? "", { typos });
    if (matches.length) return { ...reading, matches };
  }
}

function lookUp(view: View, subject: string): Found | undefined {
  const keys = subjectKeys(view, subject);
  const category = [...categoriesOf(view).keys()].find(({ key }) => key === keys[0]);
  const topic = view.topics.get(keys[0]);
  // The summary may list both a category "Other" and a topic "other", which have the same key. If
  // the user typed the category's exact name, show only the category.
  if (topic && category?.name === subject && topic.name !== subject) {
    return { category, exact: [], group: [] };
  }
  const key = keys.find((key) => view.commands.some((command) => command.key === key));
  const exact = view.commands.filter((command) => command.key === key);
  const starts = (key ? [key] : keys).map((key) => `${key} `);
  const group = view.commands.filter(({ key, unlisted }) =>
    !unlisted && starts.some((start) => key.startsWith(start))
  );
  if (topic || category || exact.length || group.length) return { topic, category, exact, group };
}

/**
 * Finds the command for a subject that includes arguments. For example, "echo <text>" and
 * "echo hello" are both requests for help on "echo".
 */
function calledIn(view: View, subject: string): Command | undefined {
  const keys = subjectKeys(view, subject);
  const called = view.commands.filter(({ key, layout }) =>
    layout.length && keys.some((typed) => typed.startsWith(key) && typed[key.length] === " ")
  );
  // Skip a command whose whole name is a prefix, such as "Cadence". It would match every subject
  // that was typed with that prefix.
  return called.filter(({ key }) =>
    !view.index.prefixes.list.some((prefix) => fold(prefix.trim()) === key)
  )
    .sort((a, b) => b.key.length - a.key.length)[0];
}

export function topicsAndCategories(view: View): Subject[] {
  const topics = view.topics.values().filter(({ offered }) => offered);
  return [...topics, ...categoriesOf(view).keys()].map(({ name }) => ({ name, key: fold(name) }));
}

export const subjectOf = ({ name, trigger, key }: Command): Subject => ({
  name: name ?? trigger.trim(),
  key,
});

const subjectsOf = (view: View): Subject[] =>
  topicsAndCategories(view).concat(view.commands.map(subjectOf));

/** Returns up to three names of topics, categories or commands that `subject` may be a typo of. */
export function nearSubjects(view: View, subject: string): string[] {
  const near = nearest(subjectKeys(view, subject).at(-1) ?? "", subjectsOf(view), ({ key }) => key);
  return [...Map.groupBy(near, ({ key }) => key).values()].slice(0, 3).map(([{ name }]) => name);
}

/**
 * The longest subject that a help button can carry. Discord allows 100 characters in a button's
 * `custom_id`, and the ID's other fields need the rest.
 */
const SUBJECT_LIMIT = 56;

/**
 * Shortens a subject so that it fits in a button's ID or a menu's value. A long subject is cut and
 * given a hash at its end, from which `restore` can find the full subject again.
 */
export function abridge(subject: string): string {
  const line = clip(subject, Infinity);
  return line.length > SUBJECT_LIMIT ? shorten(fold(line), SUBJECT_LIMIT) : line;
}

/**
 * Undoes `abridge`, by finding the visible name (or the first words of a name) that abridges to
 * `short`. Returns `short` itself if it was never shortened, or if no name matches.
 */
export function restore(view: View, short: string): string {
  const stem = stemOf(short);
  if (stem === undefined) return short;
  for (const { name } of subjectsOf(view).filter(({ key }) => key.startsWith(stem))) {
    const words = name.trim().split(/\s+/);
    const subject = words.map((_, i) => words.slice(0, i + 1).join(" "))
      .find((subject) => abridge(subject) === short);
    if (subject) return subject;
  }
  return short;
}

/** What to type for help on a subject, or for the summary. */
export function requestFor({ config: { commands }, typed }: View, subject = ""): string {
  return `${typed(subject ? commands.helpTopic : commands.help)} ${subject}`.trim();
}
