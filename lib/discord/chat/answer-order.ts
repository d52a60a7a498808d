/** Passes one channel's answers on in the order of its questions, unless one takes too long. */

/** How many milliseconds a slow answer may hold up the answers after it. */
const HOLD_LIMIT = 1000;

export interface Turn {
  /** After this time, later answers no longer wait for this one. */
  holdsUntil: number;
  /** Passes the answer on. Absent while the answer is still being worked out. */
  passOn?: () => void;
}

export class AnswerOrder {
  /** The oldest comes first. */
  #turns = new Set<Turn>();
  #timer?: ReturnType<typeof setTimeout>;

  /** Takes the last place in the line. */
  join(): Turn {
    const turn = { holdsUntil: Infinity };
    this.#turns.add(turn);
    return turn;
  }

  /** Call this when work on the turn's answer begins. */
  startClock(turn: Turn): void {
    turn.holdsUntil = Date.now() + HOLD_LIMIT;
  }

  /** Calls `passOn` once every earlier turn has been passed on, or has taken too long. */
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
