/**
 * Recognises command prefixes such as "!", and adds them to or removes them from triggers. A
 * "trigger" is the text that calls a command, as the config writes it, such as "!ping". Text is
 * compared "folded": in lower case, with spaces, apostrophes and the like in one standard form.
 */
import type { Prefixes } from "../model/catalog.ts";
import type { Trigger } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";
import { fold, trimUnseen } from "../text/fold.ts";
import { endsInWord, withPrefix } from "../text/prefix.ts";
import { insert, type Trie, walk } from "../text/trie.ts";

const CALLING = [",", ", ", " , ", ":", ": ", " : "];

/**
 * Builds the lookup tries for a list of prefixes. With `spaceable`, "!" also matches "! ", because
 * phone keyboards add a space after punctuation.
 */
export function compilePrefixes(list: string[], spaceable = true): Prefixes {
  const trie: Trie<number> = { label: "" };
  const inChat: Trie<number> = { label: "" };
  for (const [i, prefix] of list.entries()) {
    const key = fold(prefix.trimStart());
    const forms = spaceable && /\S$/.test(key) ? [key, `${key} `] : [key];
    const word = fold(prefix.trim());
    const called = endsInWord(prefix.trim()) ? CALLING.map((s) => word + s) : [];
    for (const form of forms) insert(trie, form, i);
    for (const form of [...forms, ...called]) insert(inChat, form, i);
  }
  return { list, trie, inChat };
}

export function splitTrigger(trigger: string, { trie }: Prefixes): Trigger {
  const text = trimUnseen(trigger);
  const end = walk(trie, text).findLast(([i]) => i === 0)?.[1];
  const name = end !== undefined && /\S/.test(text.charAt(end)) ? text.slice(end) : undefined;
  return { trigger, name, key: fold(name ?? text) };
}

export const mentionOf = (botId?: string): string => `<@${botId}> `;

export function spell({ trigger, name }: Trigger, { mention, prefix }: Spelling): string {
  if (name === undefined || prefix === undefined) return mention + trigger.trim();
  return mention + withPrefix(prefix, name);
}

/**
 * Removes any prefix from a command name, because people often write a name as they would type it
 * in chat: "!ping" becomes "ping". A prefix that ends in a letter or digit is not removed, so that
 * the prefix "bot" doesn't turn "bottle" into "tle".
 */
export function lessPrefix({ trie }: Prefixes, written: string): string {
  const typed = trimUnseen(written);
  const ends = walk(trie, typed).map(([, end]) => end)
    .filter((end) => end < typed.length && !endsInWord(typed.slice(0, end)));
  return typed.slice(Math.max(0, ...ends)).trim();
}
