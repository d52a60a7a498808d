/**
 * Helpers for timing: a timeout for promises, and ways to run long work in "slices" of a few
 * milliseconds, so that the bot can answer other messages in between.
 */

/** Resolves to the promise's value, or to undefined if that takes over `patience` milliseconds. */
export function withinTime<T>(promise: Promise<T>, patience: number): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), patience)
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** How many milliseconds long work may run before it pauses. */
const SLICE = 5;
export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));
/**
 * All long jobs take turns in this one queue. However many are running, a new message then waits
 * for one slice at most, and not for one slice of each job.
 */
let queue = Promise.resolve();

export function nextTurn(): Promise<void> {
  // Pause twice, because only the second pause is sure to start after the previous turn's slice has
  // ended. That gives the event loop time to handle the network between two slices.
  return queue = queue.then(pause).then(pause);
}

/** Runs a job to its end, pausing every few milliseconds so that other work can run. */
export async function inSlices<T>(steps: Iterator<unknown, T>): Promise<T> {
  let end = performance.now() + SLICE;
  for (let pauses = 0;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < end) continue;
    // The first pause skips the shared queue, so that a short job that only just overran its slice
    // doesn't have to wait behind all the long jobs.
    await (pauses++ ? nextTurn() : pause());
    end = performance.now() + SLICE;
  }
}

export const eachInSlices = <T>(items: Iterable<T>, work: (item: T) => unknown): Promise<void> =>
  inSlices(Iterator.from(items).map(work));

/** Returns a function that runs the jobs that it is given one after another, even if some fail. */
export function oneAtATime(): <T>(job: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return <T>(job: () => Promise<T>): Promise<T> => last = last.then(job, job);
}
