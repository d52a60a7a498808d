/** Sends each channel's answers in order, and drops what a flood would pile up. */
import { log } from "../../host/log.ts";

const PER_CHANNEL = 25;
/** The second half is kept for channels with nothing waiting, so that a flood can't shut them out. */
const OVERALL = 5000;

interface Load {
  size: number;
  flooded?: boolean;
}

export class Outbox {
  #queues = new Map<string, Load & { last: Promise<void> }>();
  #all: Load = { size: 0 };

  /**
   * Queues `send`, which must not reject. Returns a function that gives up its place, after which it
   * doesn't begin. Returns nothing if too much is waiting, and `send` is dropped.
   */
  add(channelId: string, send: () => Promise<void>): (() => void) | undefined {
    const all = this.#all;
    const queue = this.#queues.get(channelId) ?? { last: Promise.resolve(), size: 0 };
    if (queue.size >= PER_CHANNEL) return drop(queue, `in channel ${channelId}`);
    if (all.size >= (queue.size ? OVERALL / 2 : OVERALL)) return drop(all, "in all");
    this.#queues.set(channelId, queue);
    queue.size++;
    all.size++;
    let waiting: typeof send | undefined = send;
    const leave = (): void => {
      if (!waiting) return;
      waiting = undefined;
      if (!--queue.size) this.#queues.delete(channelId);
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

function drop(load: Load, where: string): undefined {
  if (!load.flooded) log(`Dropped answers: too many are waiting ${where}.`);
  load.flooded = true;
}
