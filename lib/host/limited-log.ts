/**
 * A rate-limited log, for lines that Discord users can trigger. Without a limit, they could fill
 * the disk by repeating an action.
 */
import { LRUCache } from "lru-cache";

const PERIOD = 10 * 60_000;
const MOST_LINES = 100;

export class LimitedLog {
  /**
   * When each subject of `writeOnce` was last logged. Any 10 minutes overlap at most two periods,
   * so the cache needs room for only two periods' worth of lines.
   */
  #loggedAt = new LRUCache<string, number>({ max: 2 * MOST_LINES });
  #period = { end: -Infinity, lines: 0 };

  /** `topic` says what the lines are about, such as "changes from chat". */
  constructor(
    readonly topic: string,
    readonly log: (line: string) => void,
    readonly now: () => number = Date.now,
  ) {}

  /** Logs the line, unless there have been too many in these 10 minutes. Returns whether it did. */
  write(line: () => string): boolean {
    const now = this.now();
    if (now >= this.#period.end) this.#period = { end: now + PERIOD, lines: 0 };
    const count = ++this.#period.lines;
    if (count <= MOST_LINES) this.log(line());
    if (count === MOST_LINES + 1) {
      const until = new Date(this.#period.end).toISOString();
      this.log(`There are too many ${this.topic} to log. The rest are left out until ${until}.`);
    }
    return count <= MOST_LINES;
  }

  /** Returns a function that logs its line by `write`, for code that takes an ordinary log. */
  asFunction(): (line: string) => void {
    return (line) => void this.write(() => line);
  }

  /** Like `write`, but logs at most one line for the same `subject` in 10 minutes. */
  writeOnce(subject: string, line: () => string): void {
    const now = this.now();
    if (now < (this.#loggedAt.peek(subject) ?? -Infinity) + PERIOD) return;
    if (this.write(line)) this.#loggedAt.set(subject, now);
  }
}
