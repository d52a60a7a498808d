/** Keeps a channel's answers in the order of its questions. Only work that waits costs a timer. */
import { pause, withinTime } from "../../commands/waiting.ts";

/** How long a channel's later answers wait for a slow one. */
const HOLD_LIMIT = 1000;

interface Turn {
  holdsUntil: number;
  /** Passes its answer on. Absent while that is being decided. */
  release?: () => void;
}

/** The messages of one channel that are being decided, or wait for one that is. */
interface Line {
  turns: Set<Turn>;
  timer?: ReturnType<typeof setTimeout>;
  /** While code runs, later messages begin after this. */
  gate?: Promise<unknown>;
  last?: Promise<unknown>;
}

const endOrTick = (work: Promise<unknown>): Promise<unknown> => withinTime(work.catch(() => {}), 0);

export class Turns {
  #lines = new Map<string, Line>();
  #open = 0;

  /**
   * Resolves to what `decide` gives, after the channel's earlier messages, unless those take too
   * long. One that `runsCode` begins after the one before it, and holds up the next, for up to a timer tick.
   * So "!a" finds what "add a" made.
   */
  take<T>(channelId: string, decide: () => Promise<T>, runsCode = false): Promise<T> {
    const line = this.#lines.getOrInsertComputed(channelId, () => ({ turns: new Set() }));
    const turn: Turn = { holdsUntil: Infinity };
    const begin = (): Promise<T> => {
      turn.holdsUntil = Date.now() + HOLD_LIMIT;
      return decide();
    };
    const { gate, last } = line;
    const begins = runsCode && last ? Promise.resolve(gate).then(() => endOrTick(last)) : gate;
    const answer = begins ? begins.then(begin) : begin();
    const passed = runsCode ? Promise.resolve(begins).then(() => endOrTick(answer)) : begins;
    line.last = answer;
    line.gate = passed;
    passed?.then(() => {
      if (line.gate === passed) line.gate = undefined;
    });
    line.turns.add(turn);
    this.#open++;
    return new Promise((resolve, reject) => {
      const decided = (pass: () => void): void => {
        turn.release = pass;
        if (line.turns.has(turn)) this.#advance(channelId, line);
        else pass();
        this.#open--;
      };
      answer.then(
        (value) => decided(() => resolve(value)),
        (error) => decided(() => reject(error)),
      );
    });
  }

  /** Resolves once every message that has come so far has its answer. */
  async ended(): Promise<void> {
    do await pause(); while (this.#open);
  }

  #advance(channelId: string, line: Line): void {
    for (const turn of line.turns) {
      if (!turn.release && turn.holdsUntil > Date.now()) {
        if (line.turns.size === 1) return; // Nothing waits for it.
        line.timer ??= setTimeout(() => {
          line.timer = undefined;
          this.#advance(channelId, line);
        }, Math.min(turn.holdsUntil - Date.now(), HOLD_LIMIT));
        return;
      }
      line.turns.delete(turn);
      turn.release?.();
    }
    clearTimeout(line.timer);
    this.#lines.delete(channelId);
  }
}
