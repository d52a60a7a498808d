/** Sends each channel's answers in order, and drops what a flood would pile up. */
import { withinTime } from "../commands/waiting.ts";
import { log } from "../host/log.ts";

export interface Outbox {
  /** Starts `work` once the channel's earlier work is done, or has taken too long. */
  inTurn<T>(channelId: string, work: () => Promise<T>): Promise<T>;
  /** Queues `send`, which must not reject, or drops it if too much is waiting. */
  add(channelId: string, send: () => Promise<void>): void;
  /** Resolves once all that is waiting now has been sent. */
  drained(): Promise<void>;
}

/** How long a channel's later messages wait for a slow one. */
const HOLD_LIMIT = 1000;
const PER_CHANNEL = 25;
/** The second half is kept for channels with nothing waiting, so that a flood can't shut them out. */
const OVERALL = 5000;

export function createOutbox(): Outbox {
  const queues = new Map<string, { last: Promise<void>; size: number; flooded?: boolean }>();
  const all = { size: 0, flooded: false };
  const turns = new Map<string, Promise<unknown>>();
  return {
    inTurn(channelId, work): ReturnType<typeof work> {
      const done = Promise.resolve(turns.get(channelId)).then(work);
      const turn = withinTime(done.catch(() => {}), HOLD_LIMIT).then(() => {
        if (turns.get(channelId) === turn) turns.delete(channelId);
      });
      turns.set(channelId, turn);
      return done;
    },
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
    async drained(): Promise<void> {
      await Promise.all(turns.values());
      await Promise.all(queues.values().map(({ last }) => last));
    },
  };
}
