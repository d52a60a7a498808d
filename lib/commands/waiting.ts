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

/** Runs an iterator to its end, and lets other work in every few milliseconds. */
export async function inSlices(steps: Iterator<unknown>): Promise<void> {
  for (let end = performance.now() + SLICE; !steps.next().done;) {
    if (performance.now() < end) continue;
    await new Promise((resolve) => setTimeout(resolve));
    end = performance.now() + SLICE;
  }
}
