import { distance } from "fastest-levenshtein";

/** The items whose names are a typo away from `word`, nearest first. */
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

/** " Did you mean …?" for the operator, or nothing if no name is near. */
export function didYouMean(word: string, names: Iterable<string>): string {
  const name = closestName(word, names);
  return name === undefined ? "" : ` Did you mean "${name}"?`;
}
