/** Milliseconds to wait after `failures` in a row. Jitter keeps many bots from dialling at once. */
export function backoff(failures: number, cap = 15_000): number {
  return Math.min(250 * 2 ** failures, cap) * (0.75 + Math.random() / 4);
}

/** The promise's value if it comes within `patience` milliseconds, else nothing. */
export function withinTime<T>(value: T | Promise<T>, patience: number): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), patience)
  );
  return Promise.race([value, late]).finally(() => clearTimeout(timer));
}

/** Returns a function that lets its callers go on in order, at least `gap` milliseconds apart. */
export function createPacer(gap: number): () => Promise<void> {
  let last = Promise.resolve();
  return () => {
    const turn = last;
    last = turn.then(() => new Promise((resolve) => setTimeout(resolve, gap)));
    return turn;
  };
}
