/** Milliseconds to wait after `failures` in a row. Jitter keeps many bots from dialling at once. */
export function backoff(failures: number, cap = 15_000): number {
  return Math.min(250 * 2 ** failures, cap) * (0.75 + Math.random() / 4);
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
