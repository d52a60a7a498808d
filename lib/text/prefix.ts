import { LINE_MARKER } from "./markup.ts";

export const endsInWord = (text: string): boolean => /[\p{L}\p{N}]$/u.test(text);

/** "!" and "ping" are "!ping", but "bot" and "ping" would read as one word. */
export function withPrefix(prefix: string, name: string): string {
  return endsInWord(prefix) ? `${prefix} ${name}` : prefix + name;
}

const MARKED = new RegExp(`^${LINE_MARKER.source}`);

/** With the prefix "-", the text "- java" is a list. A prefix that has its own space is a prefix. */
export const isMarkup = (text: string, prefix: string): boolean =>
  MARKED.test(text) && !/\s/.test(prefix);
