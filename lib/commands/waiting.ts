/** Limits on waiting, and long work that keeps no other message waiting. */

/** The promise's value if it comes within `patience` milliseconds, else nothing. */
export function withinTime<T>(promise: Promise<T>, patience: number): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), patience)
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

const SLICE = 5;
export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
/** All long work shares one queue, so that a message waits for one slice of it at most. */
let queue = Promise.resolve();

export function nextTurn(): Promise<void> {
  // The second pause starts after the slice before it, and so leaves time for the network.
  return queue = queue.then(pause).then(pause);
}

/** Work that yields wherever it may be paused. */
export type Steps<T> = Generator<unknown, T, undefined>;

export function atOnce<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Takes the steps, and lets other work in every few milliseconds. */
export async function inSlices<T>(steps: Iterator<unknown, T>): Promise<T> {
  let end = performance.now() + SLICE;
  for (let pauses = 0;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < end) continue;
    // Short work that overran once is not sent to the back of the queue.
    await (pauses++ ? nextTurn() : pause());
    end = performance.now() + SLICE;
  }
}

export const eachInSlices = <T>(items: Iterable<T>, work: (item: T) => unknown): Promise<void> =>
  inSlices(Iterator.from(items).map(work));
