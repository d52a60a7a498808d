/**
 * Queues the bot's answers so that each channel's are sent one at a time, in order. When too many
 * are waiting, as in a flood of commands, new answers are dropped.
 */
import { logTrouble } from "../../host/log.ts";

const PER_CHANNEL = 25;
/**
 * The most answers that may wait in all queues together. Once half this many are waiting, only
 * channels with an empty queue may add one, so that flooded channels can't shut out quiet ones.
 */
const OVERALL = 5000;

interface Load {
  size: number;
  flooded?: boolean;
}

export class Outbox {
  #queues = new Map<string, Load & { last: Promise<void> }>();
  #all: Load = { size: 0 };

  /**
   * Queues `send`, which must not reject. Returns a function that takes it out of the queue, so
   * that it is never called if it hasn't started yet. If too many answers are waiting, `send` is
   * dropped and the result is undefined.
   *
   * `queueId` is usually a channel's ID. Work that need not wait for its channel gets a queue of
   * its own, under the ID of its message or interaction. Such a queue never fills up.
   */
  add(queueId: string, send: () => Promise<void>): (() => void) | undefined {
    const all = this.#all;
    const queue = this.#queues.get(queueId) ?? { last: Promise.resolve(), size: 0 };
    if (queue.size >= PER_CHANNEL) return drop(queue, `in channel ${queueId}`);
    if (all.size >= (queue.size ? OVERALL / 2 : OVERALL)) return drop(all, "in all");
    this.#queues.set(queueId, queue);
    queue.size++;
    all.size++;
    let waiting: typeof send | undefined = send;
    const leave = (): void => {
      if (!waiting) return;
      waiting = undefined;
      if (!--queue.size) this.#queues.delete(queueId);
      if (!--all.size) all.flooded = false;
    };
    queue.last = queue.last.then(() => waiting?.()).finally(leave);
    return leave;
  }

  /** Resolves once nothing is waiting any more. */
  async drained(): Promise<void> {
    while (this.#queues.size) await Promise.all(this.#queues.values().map(({ last }) => last));
  }
}

/** Logs the first dropped answer of a flood, and stays silent about the rest. */
function drop(load: Load, where: string): undefined {
  if (!load.flooded) logTrouble(`Dropped answers: too many are waiting ${where}.`);
  load.flooded = true;
}
