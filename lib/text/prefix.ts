/** Joins a command prefix, such as "!", to a name, and tells a prefix from Markdown. */
import { LINE_MARKER } from "./markup.ts";

export const endsInWord = (text: string): boolean => /[\p{L}\p{N}]$/u.test(text);

/**
 * Joins a prefix and a command's name. "!" and "ping" give "!ping". A prefix that ends in a letter
 * or digit gets a space, so that "bot" and "ping" give "bot ping" and not "botping".
 */
export function withPrefix(prefix: string, name: string): string {
  return endsInWord(prefix) ? `${prefix} ${name}` : prefix + name;
}

/**
 * The prefix of a config that has no `prefixes`, which is its help command without the last word:
 * "Cadence help" gives "Cadence ", and "!help" gives "!".
 */
export const impliedPrefix = (help: string): string =>
  help.trim().replace(/(?<![\p{L}\p{N}])[\p{L}\p{N}]+$/u, "");

const MARKED = new RegExp(`^${LINE_MARKER.source}`);

/**
 * Whether a message that starts with the prefix is really Markdown. For example, with the prefix
 * "-", "- java" is a list item and not the command "java". This doesn't apply if the prefix itself
 * contains a space, as "- " does, since commands then have to be typed that way.
 */
export const isMarkup = (text: string, prefix: string): boolean =>
  MARKED.test(text) && !/\s/.test(prefix);
