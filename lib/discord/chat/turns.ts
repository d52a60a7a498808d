/** Keeps a channel's answers in the order of its questions. Only work that waits costs a timer. */
import { pause, withinTime } from "../../commands/waiting.ts";

/** How long a channel's later answers wait for a slow answer. */
const HOLD_LIMIT = 1000;

interface Turn {
  holdsUntil: number;
  /** Passes its answer on. Absent while the answer is being decided. */
  release?: () => void;
}

/** The messages of one channel that are being decided, or wait for an earlier message. */
interface Line {
  turns: Set<Turn>;
  timer?: ReturnType<typeof setTimeout>;
  /** While code runs, later messages begin after this. */
  gate?: Promise<void>;
  /** The answer to the newest message. */
  last?: Promise<unknown>;
}

const endOrTick = (work: Promise<unknown>): Promise<unknown> => withinTime(work.catch(() => {}), 0);

async function afterCode<T>(gate: Promise<void>, begin: () => Promise<T>): Promise<T> {
  await gate;
  return await begin();
}

/**
 * Code begins after the message before it, and holds up the next, each for a timer tick at most. So
 * "!a" finds what "add a" made.
 */
async function alone<T>(line: Line, begin: () => Promise<T>): Promise<T> {
  const { gate, last } = line;
  const { promise, resolve: open } = Promise.withResolvers<void>();
  line.gate = promise;
  if (gate) await gate;
  if (last) await endOrTick(last);
  const answer = Promise.try(begin);
  await endOrTick(answer);
  if (line.gate === promise) line.gate = undefined;
  open();
  return answer;
}

export class Turns {
  #lines = new Map<string, Line>();
  #open = 0;

  /** Gives what `decide` gives, after the channel's earlier messages, unless those take too long. */
  async take<T>(channelId: string, decide: () => Promise<T>, runsCode = false): Promise<T> {
    const line = this.#lines.getOrInsertComputed(channelId, () => ({ turns: new Set() }));
    const turn: Turn = { holdsUntil: Infinity };
    line.turns.add(turn);
    this.#open++;
    const begin = (): Promise<T> => {
      turn.holdsUntil = Date.now() + HOLD_LIMIT;
      return decide();
    };
    try {
      const { gate } = line;
      if (runsCode) return await (line.last = alone(line, begin));
      return await (line.last = gate ? afterCode(gate, begin) : begin());
    } finally {
      if (line.turns.has(turn)) await this.#inOrder(channelId, line, turn);
      this.#open--;
    }
  }

  /** Resolves once every message that has come so far has its answer. */
  async ended(): Promise<void> {
    do await pause(); while (this.#open);
  }

  /** Resolves when the turns before this turn are over. */
  #inOrder(channelId: string, line: Line, turn: Turn): Promise<void> {
    const { promise, resolve } = Promise.withResolvers<void>();
    turn.release = resolve;
    // Not before this turn waits too, or the later turns that it releases would go on first.
    Promise.resolve().then(() => line.turns.has(turn) && this.#advance(channelId, line));
    return promise;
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
