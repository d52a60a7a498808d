/**
 * Long jobs that can be paused, such as laying out the help of thousands of commands. The bot runs
 * them with `inSlices` (commands/waiting.ts), and answers other messages in the pauses.
 */

/** A long job, written as a generator that yields at each point where it can be paused. */
export type Steps<T> = Generator<unknown, T, undefined>;

export function atOnce<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Like an array's `map`, with a point to pause after each item. */
export function* mapInSteps<T, U>(items: Iterable<T>, work: (item: T, i: number) => U): Steps<U[]> {
  const results: U[] = [];
  for (const item of items) yield results.push(work(item, results.length));
  return results;
}
