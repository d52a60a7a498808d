/** Finds the texts that still tell people to use a name which no longer answers. */
import { fold } from "../text/fold.ts";
import { unescape, withoutControls } from "../text/markup.ts";
import { withPrefix } from "../text/prefix.ts";
import { insert, type Trie, walk } from "../text/trie.ts";
import { type Description, namesOf } from "./description.ts";
import { isObject } from "./differences.ts";
import { triggerIn, withoutPrefix } from "./pairs.ts";

/** Where a mention may start: anywhere but at a space or straight after a word. */
const START = /(?<![\p{L}\p{N}\p{M}])\S/gu;
/** What would make a name part of a longer one, as "!logs" is of "!logs2" and "!logs-old". */
const CONTINUES = /^[-_.]?[\p{L}\p{N}]/u;
/** The settings whose texts people read. */
const SHOWN = ["description", "activity", "helpTopics", "categories", "commandDescriptions"];

export function staleMentions(before: Description, after: Description): string[] {
  const living = new Set(spellingsIn(after).map(([typed]) => typed));
  // A trigger such as "good bot", with no prefix or sign before it, can't be told from other text.
  const gone = spellingsIn(before)
    .filter(([typed, , prefix]) => !living.has(typed) && (prefix || !/^[\p{L}\p{N}]/u.test(typed)));
  if (!gone.length) return [];
  // The names that still answer are looked for too, with no subject, and the longest match wins. So
  // "!install linux" is no mention of "!install" while it is a command itself.
  const trie: Trie<string> = { label: "" };
  for (const typed of living) insert(trie, typed, "");
  for (const [typed, name, prefix] of gone) {
    insert(trie, typed, !prefix || after.prefixes.includes(prefix) ? name : "The old prefix");
  }

  const places = new Map<string, Set<string>>();
  for (const [place, texts] of textsIn(after)) {
    const text = unescape(stringsIn(texts).join("\0"));
    for (const { index } of text.matchAll(START)) {
      const [subject] = walk(trie, text, index)
        .findLast(([, end]) => !CONTINUES.test(text.slice(end, end + 3))) ?? [];
      if (subject) places.getOrInsert(subject, new Set()).add(withoutControls(place));
    }
  }
  const alike = Map.groupBy(places.keys(), (subject) => [...places.get(subject)!].join(", "));
  return Array.from(alike, ([where, subjects]) => {
    const verbs = subjects.length > 1 ? "answer, but are" : "answers, but is";
    return `${subjects.join(", ")} no longer ${verbs} still mentioned in ${where}.`;
  });
}

/** A name as people type it, normalized by `fold`, and the prefix that it then starts with. */
type Spelling = [typed: string, name: string, prefix?: string];

/** Every name that answers, once for each of the prefixes. */
function spellingsIn({ commands, prefixes }: Description): Spelling[] {
  const names = commands.filter(({ who }) => who !== "nobody").flatMap(namesOf).map(triggerIn);
  return names.flatMap((name): Spelling[] => {
    const rest = withoutPrefix(name, prefixes[0]);
    if (rest === name) return [[fold(unescape(name)), name]];
    return prefixes.map((prefix) => [fold(withPrefix(prefix, unescape(rest))), name, prefix]);
  });
}

/** The texts that people can read, each with the name of the command or setting that has them. */
function* textsIn({ commands, settings }: Description): Generator<[place: string, texts: unknown]> {
  for (const { name, who, content, fields } of commands) {
    if (who !== "nobody") {
      yield [name, [content, fields.description, fields.help, fields.parameters]];
    }
  }
  for (const key of SHOWN) {
    const value = settings[key];
    if (isObject(value)) { for (const part in value) yield [`${key}.${part}`, value[part]]; }
    else yield [`the setting ${key}`, value];
  }
}

const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
