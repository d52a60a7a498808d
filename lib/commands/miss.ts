/**
 * Prepares a "miss" for finding suggestions. A miss is a message that starts with the bot's prefix
 * but names no command, such as "!rulse". Texts are compared "folded": in lower case, and with
 * spaces, apostrophes and the like in one standard form (see lib/text/fold.ts).
 */
import { OTHER_BOTS } from "../model/other-bots.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";
import { CLOSING, withoutClosing } from "../text/punctuation.ts";

/** The text after the prefix, in the forms that suggestions are looked up by. */
export interface Typed {
  /** The whole text, folded. */
  typed: string;
  /** `typed` without punctuation at its end: "rules?" becomes "rules". */
  key: string;
  /** Set if the text uses another bot's syntax: for "tag rules", this is "rules". */
  named?: string;
  /** Whether the user may have meant the command that has this folded name. */
  isNear(key: string): boolean;
}

export function readMiss(text: string): Typed {
  const typed = fold(text);
  const key = withoutClosing(typed);
  const word = OTHER_BOTS.beforeName.find((word) =>
    typed[word.length] === " " && typed.startsWith(word)
  );
  const named = word && typed.slice(word.length + 1);
  const isNear = (name: string): boolean =>
    name.length > key.length && name[key.length] === " " && name.startsWith(key) ||
    startsLike(typed, name) || named !== undefined && startsLike(named, name);
  return { typed, key, named, isNear };
}

/**
 * Whether the folded text `typed` starts with the folded command name `key`, or with a typo of that
 * name. For example, "rulse please" starts like "rules".
 */
export function startsLike(typed: string, key: string): boolean {
  const last = Math.min(key.length + 2, typed.length);
  // `isTypoOf` needs the first or the last letter to be right. Testing those letters here first
  // avoids slicing a string for most candidates.
  const startsAlike = typed.charCodeAt(0) === key.charCodeAt(0);
  const lastLetter = key.charCodeAt(key.length - 1);
  for (let end = Math.max(key.length - 2, 1); end <= last; end++) {
    if (!startsAlike && typed.charCodeAt(end - 1) !== lastLetter) continue;
    if (end < typed.length && typed[end] !== " " && !CLOSING.includes(typed[end])) continue;
    const start = typed.slice(0, end);
    if (start === key || isTypoOf(start, key)) return true;
  }
  return false;
}
