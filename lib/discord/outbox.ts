/** Sends each channel's answers in order, and drops what a flood would pile up. */
import { withinTime } from "../commands/waiting.ts";
import { log } from "../host/log.ts";

export interface Outbox {
  /** Gives the answer of `work` once the channel's earlier answers are ready, or have taken too long. */
  inTurn<T>(channelId: string, work: () => Promise<T>): Promise<T>;
  /** Queues `send`, which must not reject, or drops it if too much is waiting. */
  add(channelId: string, send: () => Promise<void>): void;
  /** Resolves once all that is waiting now has been sent. */
  drained(): Promise<void>;
}

/** How long a channel's later answers wait for a slow one. */
const HOLD_LIMIT = 1000;
const PER_CHANNEL = 25;
/** The second half is kept for channels with nothing waiting, so that a flood can't shut them out. */
const OVERALL = 5000;

export function createOutbox(): Outbox {
  const queues = new Map<string, { last: Promise<void>; size: number; flooded?: boolean }>();
  const all = { size: 0, flooded: false };
  const turns = new Map<string, Promise<unknown>>();
  return {
    async inTurn(channelId, work): ReturnType<typeof work> {
      const earlier = turns.get(channelId);
      // Waits one timer tick for the message before, so that "!a" finds what "!command add a" made.
      const answer = Promise.resolve(earlier && withinTime(earlier, 0)).then(work);
      const turn = Promise.allSettled([earlier, withinTime(answer, HOLD_LIMIT)]);
      turns.set(channelId, turn);
      await turn;
      if (turns.get(channelId) === turn) turns.delete(channelId);
      return await answer;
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
      await new Promise((resolve) => setTimeout(resolve)); // Their answers join the queues.
      await Promise.all(queues.values().map(({ last }) => last));
    },
  };
}
