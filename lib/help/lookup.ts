/** Works out what someone wants help on. */
import { prefixesIn } from "../commands/match.ts";
import type { Steps } from "../commands/waiting.ts";
import type { Topic } from "../model/catalog.ts";
import type { Category, Command } from "../model/command.ts";
import { alphabetical, fold } from "../text/fold.ts";
import { USER } from "../text/markup.ts";
import { nearest } from "../text/nearest.ts";
import { CLOSING } from "../text/punctuation.ts";
import { clip, shorten, stemOf } from "../text/shorten.ts";
import { walk } from "../text/trie.ts";
import { search } from "./search.ts";
import type { View } from "./view.ts";

/** The punctuation at the end of a request, with any spaces among it. */
const CLOSING_SIGNS = new RegExp(String.raw`(?<![\s${CLOSING}])[\s${CLOSING}]+$`);

export interface Found {
  topic?: Topic;
  /** The commands of that name, and those whose name goes on from it. */
  exact: Command[];
  group: Command[];
  category?: Category;
}

/** A subject, and the page wanted. With neither `found` nor `matches`, the summary. */
export interface HelpRequest {
  subject: string;
  page?: number;
  found?: Found;
  matches?: Command[];
}

/** Something that can be asked about by name. `key` is that name, folded. */
export interface Subject {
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

/** The topics that lists show: one name for each page. */
export const topicsOf = ({ topics }: View): Topic[] =>
  [...topics.values()].filter(({ offered, alias }) => offered && !alias);

/** The subject as typed, then less each prefix that it starts with. */
export function subjectKeys(
  { index, asker, spelling: { mention } }: View,
  subject: string,
): string[] {
  const text = subject.startsWith(mention) ? subject.slice(mention.length) : subject;
  const ends = [prefixesIn(index, asker.guildId), index.prefixes]
    .flatMap(({ trie }) => walk(trie, text).map(([, end]) => end));
  return [...new Set([0, ...ends].map((end) => fold(text.slice(end).trim())))];
}

/** A number at the end is a page, unless it is part of a name. "2/6" is always a page. */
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

/** A request for the summary, or for a topic, command, category or group. */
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

/** For a query that names nothing. */
function* requestBySearch(view: View, query: string): Steps<HelpRequest | undefined> {
  const readings = readingsOf(view, query);
  for (const reading of readings) {
    // Typos come last, and a name that is a typo away is a better guess than a word that is.
    const typos = reading === readings.at(-1) && !nearSubjects(view, query).length;
    const matches = yield* search(view, subjectKeys(view, reading.subject).at(-1) ?? "", { typos });
    if (matches.length) return { ...reading, matches };
  }
}

function lookUp(view: View, subject: string): Found | undefined {
  const keys = subjectKeys(view, subject);
  const category = [...categoriesOf(view).keys()].find(({ key }) => key === keys[0]);
  const topic = view.topics.get(keys[0]);
  // The summary offers the category "Other" and the topic "other" apart.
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

/** The command that the subject would run: "echo <text>" and "echo hello" are about "echo". */
function calledIn(view: View, subject: string): Command | undefined {
  const keys = subjectKeys(view, subject);
  const called = view.commands.filter(({ key, layout }) =>
    layout.length && keys.some((typed) => typed.startsWith(key) && typed[key.length] === " ")
  );
  // A trigger that is only the prefix would claim every subject.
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

/** Up to three names that are a typo away. */
export function nearSubjects(view: View, subject: string): string[] {
  const near = nearest(subjectKeys(view, subject).at(-1) ?? "", subjectsOf(view), ({ key }) => key);
  return [...Map.groupBy(near, ({ key }) => key).values()].slice(0, 3).map(([{ name }]) => name);
}

/** What is left of a `custom_id`'s 100 characters after the other fields. */
const SUBJECT_LIMIT = 56;

/** A subject in a form that fits any field, and that `restore` undoes. */
export function abridge(subject: string): string {
  const line = clip(subject, Infinity);
  return line.length > SUBJECT_LIMIT ? shorten(fold(line), SUBJECT_LIMIT) : line;
}

/** Finds a long subject among the names, and their leading words, that this asker may see. */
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
