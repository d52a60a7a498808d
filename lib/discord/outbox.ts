/** Sends each channel's answers in order, and drops what a flood would pile up. */
import { log } from "../host/log.ts";

export interface Outbox {
  /** Queues `send`, which must not reject, or drops it if too much is waiting. */
  add(channelId: string, send: () => Promise<void>): void;
  /** Resolves once all that is waiting now has been sent. */
  drained(): Promise<unknown>;
}

const PER_CHANNEL = 25;
/** The second half is kept for channels with nothing waiting, so that a flood can't shut them out. */
const OVERALL = 5000;

export function createOutbox(): Outbox {
  const queues = new Map<string, { last: Promise<void>; size: number; flooded?: boolean }>();
  const all = { size: 0, flooded: false };
  return {
    add(channelId, send): void {
      const queue = queues.get(channelId) ?? { last: Promise.resolve(), size: 0 };
      const full = queue.size >= PER_CHANNEL
        ? queue
        : all.size >= (queue.size ? OVERALL / 2 : OVERALL) && all;
      if (full) {
        const where = full === all ? "in all" : `in channel ${channelId}`;
        if (!full.flooded) log(`Dropped answers: too many are waiting ${where}.`);
        full.flooded = true;
        return;
      }
      queues.set(channelId, queue);
      queue.size++;
      all.size++;
      queue.last = queue.last.then(send).finally(() => {
        if (!--queue.size) queues.delete(channelId);
        if (!--all.size) all.flooded = false;
      });
    },
    drained: () => Promise.all(Array.from(queues.values(), ({ last }) => last)),
  };
}
