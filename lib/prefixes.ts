/** Prefixes: which a server accepts, and how a trigger is typed with each. */
import { fold } from "./text/fold.ts";
import { insert, type Trie, walk } from "./text/trie.ts";

export interface Prefixes {
  list: string[];
  /** Gives places in `list`. */
  trie: Trie<number>;
}

export interface Named {
  /** As the config writes it, trailing space included. */
  trigger: string;
  /** The trigger less the first prefix. Without one, the trigger is only ever typed as written. */
  name?: string;
  /** The name, else the trigger, folded. */
  key: string;
}

/** What someone typed before a command's name. */
export interface Spelling {
  /** The bot's mention and a space, or "". */
  mention: string;
  /** Absent for the prefix that triggers are written with. */
  prefix?: string;
}

/** With `spaceable`, "!" may also be typed as "! ", which phones make of it. */
export function compilePrefixes(list: string[], spaceable = true): Prefixes {
  const trie: Trie<number> = { label: "" };
  for (const [i, prefix] of list.entries()) {
    const key = fold(prefix.trimStart());
    insert(trie, key, i);
    if (spaceable && /\S$/.test(key)) insert(trie, `${key} `, i);
  }
  return { list, trie };
}

export function named(trigger: string, { trie }: Prefixes): Named {
  const text = trigger.trim();
  const end = walk(trie, text).findLast(([i]) => i === 0)?.[1];
  const name = end !== undefined && /\S/.test(text.charAt(end)) ? text.slice(end) : undefined;
  return { trigger, name, key: fold(name ?? text) };
}

export const mentionOf = (botId?: string): string => `<@${botId}> `;

export function spell({ trigger, name }: Named, { mention, prefix }: Spelling): string {
  return mention + (name === undefined || prefix === undefined ? trigger.trim() : prefix + name);
}
