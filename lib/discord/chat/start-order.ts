/**
 * Decides when work on each of a channel's messages begins. Most begin at once. But a message that
 * runs code waits for the one before it, and holds up those after it. So if someone sends
 * "!command add a" and then "!a", the second finds what the first has made.
 */
import { withinTime } from "../../commands/waiting.ts";

/** Waits for the work, but only until the next timer tick, so that slow code holds up nobody. */
const brieflyAwait = (work: Promise<unknown>): Promise<unknown> =>
  withinTime(work.catch(() => {}), 0);

export class StartOrder {
  /** While code runs or waits to, this resolves when the next message may begin. */
  #gate?: Promise<void>;
  /** The work on the newest message. */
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
    if (this.#gate === gate) this.#gate = undefined;
    open();
    return result;
  }
}
