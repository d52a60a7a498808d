/** Keeps a channel's answers in the order of its questions. Only work that waits costs a timer. */
import { pause } from "../../commands/waiting.ts";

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
}

export class Turns {
  #lines = new Map<string, Line>();
  #open = 0;

  /**
   * Resolves to what `decide` gives, after the channel's earlier messages, unless those take too
   * long. One that `runsCode` is a tick apart from the others, so "!a" finds what "add a" made.
   */
  take<T>(channelId: string, decide: () => Promise<T>, runsCode = false): Promise<T> {
    const line = this.#lines.getOrInsertComputed(channelId, () => ({ turns: new Set() }));
    const begins = runsCode ? Promise.resolve(line.gate).then(pause) : line.gate;
    const answer = begins ? begins.then(decide) : decide();
    if (begins) {
      const gate = line.gate = (runsCode ? begins.then(pause) : begins).then(() => {
        if (line.gate === gate) line.gate = undefined;
      });
    }
    const turn: Turn = { holdsUntil: Date.now() + HOLD_LIMIT };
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
        }, turn.holdsUntil - Date.now());
        return;
      }
      line.turns.delete(turn);
      turn.release?.();
    }
    clearTimeout(line.timer);
    this.#lines.delete(channelId);
  }
}
