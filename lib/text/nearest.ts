/** Finds names that are close to a mistyped word, for suggestions such as "Did you mean …?". */
import { distance } from "fastest-levenshtein";

/**
 * Returns the items whose names are within a few edits of `word`, nearest first. The longer the
 * word, the more edits are allowed.
 */
export function nearest<T>(word: string, items: Iterable<T>, nameOf: (item: T) => string): T[] {
  if (word.length > 200) return []; // Edit distance takes quadratic time.
  const reach = word.length < 4 ? 1 : Math.min(Math.max(word.length / 4, 2), 6);
  const near: [number, T][] = [];
  for (const item of items) {
    const name = nameOf(item);
    if (Math.abs(name.length - word.length) > reach) continue;
    const edits = distance(word, name);
    if (edits <= reach && edits < Math.max(word.length, name.length) * 0.6) {
      near.push([edits, item]);
    }
  }
  return near.sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** The name that was probably meant, whatever its letter case. */
export function closestName(word: string, names: Iterable<string>): string | undefined {
  return nearest(word.toLowerCase(), names, (name) => name.toLowerCase())[0];
}

/**
 * Returns ` Did you mean "name"?`, to append to an error message for the person who runs the bot,
 * or "" if no name is close enough.
 */
export function didYouMean(word: string, names: Iterable<string>): string {
  const name = closestName(word, names);
  return name === undefined ? "" : ` Did you mean "${name}"?`;
}

/**
 * Whether `typed` is `word` or a likely typo of it. This is stricter than `nearest`: it allows one
 * edit, or two from a length of 8 characters. Swapping two adjacent letters is allowed in a shorter
 * word too, although that takes two edits.
 */
export function isTypoOf(typed: string, word: string): boolean {
  const length = Math.max(typed.length, word.length);
  const reach = length < 8 ? 1 : 2;
  if (length < 3 || length > 200 || Math.abs(typed.length - word.length) > reach) return false;
  // A typo rarely changes both the first and the last letter. Ruling that out here avoids computing
  // the edit distance for nearly all unrelated words.
  if (typed[0] !== word[0] && typed.at(-1) !== word.at(-1)) return false;
  const edits = distance(typed, word);
  if (edits !== 2 || reach === 2) return edits <= reach;
  let at = 0;
  while (typed[at] === word[at]) at++;
  return word === typed.slice(0, at) + typed[at + 1] + typed[at] + typed.slice(at + 2);
}
