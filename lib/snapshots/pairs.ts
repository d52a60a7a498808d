/**
 * Works out which command in the new version of a bot is which in the old one. A command is
 * followed through a new prefix, letter case or table, and through a rename.
 */
import { fold } from "../text/fold.ts";
import type { Description, SavedCommand } from "./description.ts";

/** A trigger or an alias, and where its command is defined. */
export type Named = Pick<SavedCommand, "name" | "trigger" | "kind">;

/** Renames are looked for only if there are at most this many pairs of commands to compare. */
const MOST_COMPARISONS = 10_000;

/** Maps each command of `after` to the same command in `before`, if that has it. */
export function pairCommands(
  before: Description,
  after: Description,
): Map<SavedCommand, SavedCommand> {
  const earlier = pairByName(before.commands, after.commands, [before, after]);
  const contentOf = ({ content }: SavedCommand): string => content;
  const [olds, news] = [before, after].map(({ commands }) => commands.filter(contentOf));
  pairAlike(olds, news, earlier, contentOf, contentOf);

  // What is left may have been renamed and edited at once. So compare each command that is gone
  // with each new one, and add up the lengths of the lines that both answers have. If that is at
  // least half of the longer answer, they count as one command. The closest pairs go first.
  const taken = new Set(earlier.values());
  const [gone, added] = [
    olds.filter((old) => !taken.has(old)),
    news.filter((n) => !earlier.has(n)),
  ];
  if (gone.length * added.length > MOST_COMPARISONS) return earlier;
  const lines = new Map([...gone, ...added].map((command) => [command, lineLengths(command)]));
  const candidates = added.flatMap((now) =>
    gone.map((old) => ({ old, now, shared: sharedPart(lines.get(old)!, lines.get(now)!) }))
  );
  for (const { old, now, shared } of candidates.sort((a, b) => b.shared - a.shared)) {
    if (shared < 0.5 || earlier.has(now) || taken.has(old)) continue;
    earlier.set(now, old);
    taken.add(old);
  }
  return earlier;
}

/** Maps each line of a command's text to its length, times the number of times that it occurs. */
function lineLengths({ content }: SavedCommand): Map<string, number> {
  const lengths = new Map<string, number>();
  for (const line of content.split("\n")) lengths.set(line, (lengths.get(line) ?? 0) + line.length);
  return lengths;
}

/** How much of the longer of two texts is in lines that both have, from 0 to 1. */
function sharedPart(a: Map<string, number>, b: Map<string, number>): number {
  const sum = (lengths: IteratorObject<number>): number => lengths.reduce((x, y) => x + y, 0);
  const shared = sum(a.entries().map(([line, length]) => Math.min(length, b.get(line) ?? 0)));
  return shared / Math.max(sum(a.values()), sum(b.values()));
}

/**
 * Maps each new name to the same name in the old version. Exact matches are paired first and looser
 * matches afterwards. `bots` are the old version and the new one.
 */
export function pairByName<T extends Named>(olds: T[], news: T[], bots: Description[]): Map<T, T> {
  const likenesses: ((named: T, prefix: string) => string)[] = [
    ({ name, kind }) => `${kind} ${name}`,
    ({ trigger, kind }, prefix) => `${kind} ${keyOf(trigger, prefix)}`,
    ({ name }) => name,
    ({ trigger }, prefix) => keyOf(trigger, prefix),
  ];
  const earlier = new Map<T, T>();
  for (const likeness of likenesses) {
    const [ofOld, ofNew] = bots.map(({ prefixes: [prefix] }) => (named: T) =>
      likeness(named, prefix)
    );
    pairAlike(olds, news, earlier, ofOld, ofNew);
  }
  return earlier;
}

/** Adds to `earlier` the pairs that are not yet in it, and for which the two keys are equal. */
function pairAlike<T>(
  olds: T[],
  news: T[],
  earlier: Map<T, T>,
  keyOfOld: (old: T) => string,
  keyOfNew: (now: T) => string,
): void {
  const taken = new Set(earlier.values());
  const free = Map.groupBy(olds.filter((old) => !taken.has(old)), keyOfOld);
  for (const now of news.filter((each) => !earlier.has(each))) {
    const old = free.get(keyOfNew(now))?.shift();
    if (old) earlier.set(now, old);
  }
}

/**
 * Returns a key that stays the same if the owner changes the bot's prefix or a trigger's letter
 * case, so that "!Hello" can be paired with "?hello". The key also says whether the trigger has the
 * prefix at all, because "hello" and "!hello" answer different messages.
 */
const keyOf = (trigger: string, prefix: string): string =>
  `${trigger.startsWith(prefix)} ${fold(withoutPrefix(trigger, prefix))}`;

export const withoutPrefix = (trigger: string, prefix: string): string =>
  trigger.startsWith(prefix) ? trigger.slice(prefix.length).trimStart() : trigger;
