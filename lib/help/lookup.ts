/** Works out what someone wants help on. */
import type { Topic } from "../catalog.ts";
import type { Category, Command } from "../command.ts";
import { prefixesIn } from "../match.ts";
import { alphabetical, fold } from "../text/fold.ts";
import { nearest } from "../text/nearest.ts";
import { walk } from "../text/trie.ts";
import type { View } from "./view.ts";

export interface Found {
  topic?: Topic;
  /** The commands of that name, and those whose name goes on from it. */
  named: Command[];
  group: Command[];
  category?: Category;
}

/** A subject, and the page wanted. With neither `found` nor `matches`, the summary. */
export interface Request {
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
  const groups = Map.groupBy(
    commands.filter(({ category }) => category),
    ({ category }) => category!,
  );
  return new Map(
    [...groups].sort(([a], [b]) =>
      config.help.sort ? alphabetical(a.name, b.name) : a.rank - b.rank
    ),
  );
}

/** The topics that lists show: one name for each page. */
export const topicsOf = ({ topics }: View): Topic[] =>
  [...topics.values()].filter(({ offered, alias }) => offered && !alias);

/** The subject as typed, then less each prefix that it starts with. */
function keysOf({ index, asker, spelling: { mention } }: View, subject: string): string[] {
  const text = subject.startsWith(mention) ? subject.slice(mention.length) : subject;
  const ends = [prefixesIn(index, asker.guildId), index.prefixes]
    .flatMap(({ trie }) => walk(trie, text).map(([, end]) => end));
  return [...new Set([0, ...ends].map((end) => fold(text.slice(end).trim())))];
}

/** A number at the end is a page, unless it is part of a name. "2/6" is always a page. */
export function resolve(view: View, query: string): Request | undefined {
  const number = /(?<!\S)(\d{1,9})(?:\/\d+)?$/.exec(query);
  const readings: Request[] = [{ subject: query }];
  if (number) {
    readings.push({ subject: query.slice(0, number.index).trim(), page: +number[1] || 1 });
  }
  for (const reading of readings) {
    const found = reading.subject ? lookUp(view, reading.subject) : undefined;
    if (found || !reading.subject) return { ...reading, found };
  }
  for (const reading of readings) {
    const matches = search(view, reading.subject);
    if (matches.length) return { ...reading, matches };
  }
}

function lookUp(view: View, subject: string): Found | undefined {
  const keys = keysOf(view, subject);
  const topic = view.topics.get(keys[0]);
  const category = [...categoriesOf(view).keys()].find(({ name }) => fold(name) === keys[0]);
  const key = keys.find((key) => view.commands.some((command) => command.key === key));
  const named = view.commands.filter((command) => command.key === key);
  const starts = (key ? [key] : keys).map((key) => `${key} `);
  const group = view.commands.filter(({ key }) => starts.some((start) => key.startsWith(start)));
  if (topic || category || named.length || group.length) return { topic, category, named, group };
}

/** The commands that have every word of the subject in their name, or in what was written on them. */
function search(view: View, subject: string): Command[] {
  const words = [...new Set(keysOf(view, subject).at(-1)?.split(" "))];
  return view.commands.filter(({ key, description, help }) => {
    const text = description || help ? `${key} ${fold(`${description ?? ""} ${help ?? ""}`)}` : key;
    return words.every((word) => text.includes(word));
  });
}

export function subjectsOf(view: View): Subject[] {
  const topics = view.topics.values().filter(({ offered }) => offered);
  const others = [...topics, ...categoriesOf(view).keys()];
  return others.map(({ name }) => ({ name, key: fold(name) })).concat(
    view.commands.map(({ name, trigger, key }) => ({ name: name ?? trigger.trim(), key })),
  );
}

/** Up to three names that are a typo away. */
export function suggest(view: View, subject: string): string[] {
  const near = nearest(keysOf(view, subject).at(-1) ?? "", subjectsOf(view), ({ key }) => key);
  return [...Map.groupBy(near, ({ key }) => key).values()].slice(0, 3).map(([{ name }]) => name);
}
