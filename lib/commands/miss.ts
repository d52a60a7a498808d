/** Reads what followed a prefix and is no command. */
import { OTHER_BOTS } from "../model/other-bots.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";
import { CLOSING, withoutClosing } from "../text/punctuation.ts";

/** Its folded words, and a test for the names that could be meant. */
export interface Typed {
  typed: string;
  /** Less any closing "?". */
  key: string;
  /** The "rules" of another bot's "tag rules". */
  named?: string;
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

/** Whether a folded text starts with a name, but for a typo. */
export function startsLike(typed: string, key: string): boolean {
  const last = Math.min(key.length + 2, typed.length);
  // A typo leaves the first letter or the last, which spares cutting out most starts.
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
