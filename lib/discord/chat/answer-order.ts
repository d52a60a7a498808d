/**
 * Releases one channel's answers in the order in which the messages arrived, even if a later answer
 * is ready first. An answer that takes too long loses its place, so the rest can go ahead.
 */

/** How many milliseconds a slow answer may hold up the answers after it. */
const HOLD_LIMIT = 1000;

/** A turn is one message's place in the channel's line. */
interface Turn {
  /** After this time, later answers no longer wait for this one. */
  holdsUntil: number;
  /** Releases the answer to the code that awaits it. Absent until the answer is ready. */
  passOn?: () => void;
}

export class AnswerOrder {
  /** The turns that are still in the line, oldest first. */
  #turns = new Set<Turn>();
  #timer?: ReturnType<typeof setTimeout>;

  /** Adds a turn at the end of the line. */
  join(): Turn {
    const turn = { holdsUntil: Infinity };
    this.#turns.add(turn);
    return turn;
  }

  /** Call this when work on the turn's answer begins. */
  startClock(turn: Turn): void {
    turn.holdsUntil = Date.now() + HOLD_LIMIT;
  }

  /**
   * Call this when the turn's answer is ready. It calls `passOn` once every earlier turn has been
   * released or has taken too long.
   */
  finish(turn: Turn, passOn: () => void): void {
    turn.passOn = passOn;
    if (this.#turns.has(turn)) this.#advance();
    else passOn(); // It was too slow, and the later turns have gone ahead.
  }

  #advance(): void {
    for (const turn of this.#turns) {
      const left = turn.holdsUntil - Date.now();
      if (!turn.passOn && left > 0) return this.#advanceIn(Math.min(left, HOLD_LIMIT));
      this.#turns.delete(turn);
      turn.passOn?.();
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #advanceIn(wait: number): void {
    if (this.#turns.size === 1) return; // No other turn is waiting, so no timer is needed.
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#advance();
    }, wait);
  }
}
