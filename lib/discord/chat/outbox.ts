/** Sends each channel's answers in order, and drops what a flood would pile up. */
import { withinTime } from "../../commands/waiting.ts";
import { log } from "../../host/log.ts";

/** How long a channel's later answers wait for a slow one. */
const HOLD_LIMIT = 1000;
const PER_CHANNEL = 25;
/** The second half is kept for channels with nothing waiting, so that a flood can't shut them out. */
const OVERALL = 5000;

interface Load {
  size: number;
  flooded?: boolean;
}

interface Turn {
  /** Resolves when the turns before this one are over. Absent if there were none. */
  begins?: Promise<unknown>;
  done: Promise<void>;
  holdsUntil: number;
}

export class Outbox {
  /** By channel, the last message that is still being decided. */
  #turns = new Map<string, Turn>();
  #deciding = new Set<Turn>();
  #queues = new Map<string, Load & { last: Promise<void> }>();
  #all: Load = { size: 0 };

  /**
   * Passes what `decide` gives to `use`, after the channel's earlier messages, unless those take too
   * long. Most are decided before the next one comes, and so need no timer.
   */
  inTurn<T>(channelId: string, decide: () => Promise<T>, use: (answer: T) => void): Promise<void> {
    const earlier = this.#turns.get(channelId);
    const begins = earlier && endOf(earlier);
    const answer = begins ? behind(begins, decide) : decide();
    const done = answer.then(use).finally(() => {
      this.#deciding.delete(turn);
      if (this.#turns.get(channelId) === turn) this.#turns.delete(channelId);
    });
    const turn = { begins, done, holdsUntil: Date.now() + HOLD_LIMIT };
    this.#turns.set(channelId, turn);
    this.#deciding.add(turn);
    return done;
  }

  /** Queues `send`, which must not reject, or drops it if too much is waiting. */
  add(channelId: string, send: () => Promise<void>): void {
    const all = this.#all;
    const queue = this.#queues.get(channelId) ?? { last: Promise.resolve(), size: 0 };
    if (queue.size >= PER_CHANNEL) return drop(queue, `in channel ${channelId}`);
    if (all.size >= (queue.size ? OVERALL / 2 : OVERALL)) return drop(all, "in all");
    this.#queues.set(channelId, queue);
    queue.size++;
    all.size++;
    queue.last = queue.last.then(send).finally(() => {
      if (!--queue.size) this.#queues.delete(channelId);
      if (!--all.size) all.flooded = false;
    });
  }

  /** Resolves once all that is being decided, or waiting, has been sent. */
  async drained(): Promise<void> {
    await Promise.allSettled(Array.from(this.#deciding, ({ done }) => done));
    await Promise.all(this.#queues.values().map(({ last }) => last));
  }
}

async function endOf({ begins, done, holdsUntil }: Turn): Promise<void> {
  await begins;
  await withinTime(done.catch(() => {}), Math.max(holdsUntil - Date.now(), 0));
}

async function behind<T>(begins: Promise<void>, decide: () => Promise<T>): Promise<T> {
  // One timer tick is enough for "!a" to find what "!command add a" made.
  await withinTime(begins, 0);
  return decide().finally(() => begins);
}

function drop(load: Load, where: string): void {
  if (!load.flooded) log(`Dropped answers: too many are waiting ${where}.`);
  load.flooded = true;
}
