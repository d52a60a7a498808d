/** Timing helpers that space out retries, requests and logins. */

/**
 * How many milliseconds to wait after `failures` failures in a row. The wait doubles each time, up
 * to `cap`. It is partly random, so that many bots don't all reconnect at the same moment.
 */
export function backoff(failures: number, cap = 15_000): number {
  return Math.min(250 * 2 ** failures, cap) * (0.75 + Math.random() / 4);
}

/**
 * Returns a function to await before each action. Its calls resolve in order, at least `gap`
 * milliseconds apart.
 */
export function createPacer(gap: number): () => Promise<void> {
  let last = Promise.resolve();
  return () => {
    const turn = last;
    last = turn.then(() => new Promise((resolve) => setTimeout(resolve, gap)));
    return turn;
  };
}
