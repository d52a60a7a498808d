/** Goes on at once with a value, and later with a promise, so that plain commands never wait. */
export function after<T, U>(
  value: T | PromiseLike<T>,
  next: (value: T) => U | Promise<U>,
): U | Promise<U> {
  return typeof Object(value).then === "function"
    ? Promise.resolve(value).then(next)
    : next(value as T);
}

/** The promise's value if it comes within `patience` milliseconds, else nothing. */
export function withinTime<T>(value: T | Promise<T>, patience: number): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), patience)
  );
  return Promise.race([value, late]).finally(() => clearTimeout(timer));
}

const SLICE = 5;

/** Repeats a step until it returns false, and lets other work in every few milliseconds. */
export async function inSlices(step: () => boolean): Promise<void> {
  for (let end = performance.now() + SLICE; step();) {
    if (performance.now() < end) continue;
    await new Promise((resolve) => setTimeout(resolve));
    end = performance.now() + SLICE;
  }
}
