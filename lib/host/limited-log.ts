/** A log for lines that chat can cause, so that no amount of chat can fill the disk. */
import { LRUCache } from "lru-cache";

const PERIOD = 10 * 60_000;
const MOST_LINES = 100;

export class LimitedLog {
  /** When each subject was last logged. Two periods' worth of lines is all that can still matter. */
  #loggedAt = new LRUCache<string, number>({ max: 2 * MOST_LINES });
  #period = { end: -Infinity, lines: 0 };

  constructor(readonly log: (line: string) => void, readonly now: () => number) {}

  /** Logs the line, unless this subject had one in the last 10 minutes, or there were too many. */
  write(subject: string, line: () => string): void {
    const now = this.now();
    if (now < (this.#loggedAt.peek(subject) ?? -Infinity) + PERIOD) return;
    if (now >= this.#period.end) this.#period = { end: now + PERIOD, lines: 0 };
    const count = ++this.#period.lines;
    if (count <= MOST_LINES) {
      this.#loggedAt.set(subject, now);
      this.log(line());
    } else if (count === MOST_LINES + 1) {
      const until = new Date(this.#period.end).toISOString();
      this.log(
        `Over ${MOST_LINES} calls got no answer. No more of them are logged until ${until}.`,
      );
    }
  }
}
