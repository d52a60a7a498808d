/**
 * Decides when the bot starts working on each of a channel's messages. Most start at once. But a
 * message that runs code, and so may change data, briefly waits for the message before it and holds
 * up those after it. So if someone sends "!command add a" and then "!a", the second message finds
 * the command that the first one added.
 */
import { withinTime } from "../../commands/waiting.ts";

/** Waits for the work, but only until the next timer tick, so slow code can't stall a channel. */
const brieflyAwait = (work: Promise<unknown>): Promise<unknown> =>
  withinTime(work.catch(() => {}), 0);

export class StartOrder {
  /**
   * The promise that a new message has to wait for before work on it starts. It belongs to the
   * latest message that runs code, and resolves once that code has ended, or at the next timer
   * tick if it is slow. It is undefined while no such message is running or waiting, and new
   * messages then start at once.
   */
  #gate?: Promise<void>;
  /** The work on the most recent message. A message that runs code waits briefly for this. */
  #last?: Promise<unknown>;

  begin<T>(work: () => Promise<T>, runsCode: boolean): Promise<T> {
    return this.#last = runsCode ? this.#alone(work) : this.#afterCode(work);
  }

  async #afterCode<T>(work: () => Promise<T>): Promise<T> {
    if (this.#gate) await this.#gate;
    return await work();
  }

  async #alone<T>(work: () => Promise<T>): Promise<T> {
    const [earlierGate, last] = [this.#gate, this.#last];
    const { promise: gate, resolve: open } = Promise.withResolvers<void>();
    this.#gate = gate;
    if (earlierGate) await earlierGate;
    if (last) await brieflyAwait(last);
    const result = Promise.try(work);
    await brieflyAwait(result);
    // If a later message has put up a gate of its own in the meantime, that one must stay.
    if (this.#gate === gate) this.#gate = undefined;
    open();
    return result;
  }
}
