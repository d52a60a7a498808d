/** Finds the texts that still tell people to use a name which no longer answers. */
import { fold } from "../text/fold.ts";
import { LINK, unescape, withoutControls } from "../text/markup.ts";
import { withPrefix } from "../text/prefix.ts";
import { insert, type Trie, walk } from "../text/trie.ts";
import { aliasesOf, type Description } from "./description.ts";
import { isObject } from "./differences.ts";
import { withoutPrefix } from "./pairs.ts";

/**
 * A letter or digit, except of the scripts in which a word follows a name with no space between.
 */
const LETTER = String
  .raw`[[\p{L}\p{N}\p{M}]--[\p{sc=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}]]`;
/** Where a mention may start: anywhere but at a space or straight after a word. */
const START = new RegExp(String.raw`(?<!${LETTER})\S`, "gv");
/** What would make a name part of a longer one, as "!logs" is of "!logs2" and "!logs-old". */
const CONTINUES = new RegExp(String.raw`^[\-_.]?${LETTER}`, "v");
/** The settings whose texts people read. */
const SHOWN = ["description", "activity", "helpTopics", "categories", "commandDescriptions"];

export function staleMentions(before: Description, after: Description): string[] {
  const living = new Set(spellingsIn(after).map(({ typed }) => fold(typed)));
  // A trigger such as "good bot", with no prefix or sign before it, can't be told from other text.
  const gone = spellingsIn(before)
    .filter(({ typed, prefix }) =>
      !living.has(fold(typed)) && (prefix || !/^[\p{L}\p{N}]/u.test(typed))
    );
  if (!gone.length) return [];
  // The names that still answer are looked for too, with no subject, and the longest match wins. So
  // "!install linux" is no mention of "!install" while it is a command itself.
  const trie: Trie<string> = { label: "" };
  for (const typed of living) insert(trie, typed, "");
  for (const { typed, prefix } of gone) {
    const hasLostPrefix = prefix && !after.prefixes.includes(prefix);
    insert(trie, fold(typed), hasLostPrefix ? "The old prefix" : typed);
  }

  const places = new Map<string, Set<string>>();
  for (const [place, texts] of textsIn(after)) {
    const text = unescape(stringsIn(texts).join(" \0").replace(LINK, " "));
    let at = 0;
    for (const { index } of text.matchAll(START)) {
      if (index < at) continue; // This is inside the last name, as "!a" is inside "!!a".
      const [subject, end = 0] = walk(trie, text, index)
        .findLast(([, end]) => !CONTINUES.test(text.slice(end, end + 3))) ?? [];
      at = end;
      if (subject) places.getOrInsert(subject, new Set()).add(place);
    }
  }
  const alike = Map.groupBy(places.keys(), (subject) => [...places.get(subject)!].join(", "));
  return Array.from(alike, ([where, subjects]) => {
    const verbs = subjects.length > 1 ? "answer, but are" : "answers, but is";
    return withoutControls(
      `${subjects.join(", ")} no longer ${verbs} still mentioned in ${where}.`,
    );
  });
}

/** Every name that answers, as it is typed with each of the prefixes. */
function spellingsIn({ commands, prefixes }: Description): { typed: string; prefix?: string }[] {
  const names = commands.filter(({ who }) => who !== "nobody")
    .flatMap((command) => [command.trigger, ...aliasesOf(command)]);
  return names.map((name) => name.replaceAll("\\|", "|")).flatMap((name) => {
    const rest = withoutPrefix(name, prefixes[0]);
    if (rest === name) return { typed: name };
    return prefixes.map((prefix) => ({ typed: withPrefix(prefix, rest), prefix }));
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
    if (!isObject(value)) yield [`the setting ${key}`, value];
    else for (const part in value) yield [`${key}.${part}`, value[part]];
  }
}

const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);
