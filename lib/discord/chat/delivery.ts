/**
 * Keeps the bot's answer to one message up to date in the channel, while edits or a deletion of
 * that message change what the answer should be. An answer consists of "pages": one Discord message
 * for each reply.
 */
import type { DiscordMessage } from "discordeno";
import type { Reply } from "../../model/message.ts";
import type { Outbox } from "./outbox.ts";
import type { Posted } from "./plan.ts";
import type { Sending } from "./send.ts";

/** What a delivery needs in order to send: the outbox, which queues the sends, and a sender. */
export interface Courier {
  outbox: Outbox;
  send(message: DiscordMessage, replies: Reply[], sending: Sending): Promise<void>;
}

/** A user's message and the replies to show for it. An empty list deletes the posted pages. */
interface Answer {
  message: DiscordMessage;
  replies: Reply[];
}

/**
 * A message has at most one entry in the outbox, however often it is edited. The idle state holds
 * no `Answer`, so that the message's text doesn't stay in memory once the answer is sent.
 */
type State =
  | { name: "idle" }
  | { name: "queued"; answer: Answer; queue: string; leaveQueue(): void }
  /** `next` is a newer answer, which has come while this one was being sent. */
  | { name: "sending"; stop: AbortController; next?: Answer };

const IDLE: State = { name: "idle" };

export class Delivery {
  #state: State = IDLE;
  #posted: Posted = { ids: [] };

  /** `onDropped` is called if the outbox is too full to take an answer. */
  constructor(readonly courier: Courier, readonly onDropped: () => void) {}

  /** Replaces the message's answer. Pages of an older answer that are still unsent are dropped. */
  show(answer: Answer): void {
    const state = this.#state;
    if (state.name === "sending") {
      state.stop.abort();
      state.next = answer;
    } else if (state.name === "queued" && state.queue === this.#queueFor(answer)) {
      state.answer = answer;
    } else {
      if (state.name === "queued") state.leaveQueue();
      this.#enqueue(answer);
    }
  }

  /**
   * Picks the outbox queue for an answer. An answer that adds pages waits in the channel's queue.
   * One that only edits or deletes pages gets a queue of its own, named by the message's ID.
   * Otherwise, when a moderator deletes many messages at once, deleting their answers would
   * overfill the channel's queue.
   */
  #queueFor({ message, replies }: Answer): string {
    return replies.length > this.#posted.ids.length ? message.channel_id : message.id;
  }

  #enqueue(answer: Answer): void {
    this.#state = IDLE;
    if (!answer.replies.length && !this.#posted.ids.length) return;
    const queue = this.#queueFor(answer);
    const leaveQueue = this.courier.outbox.add(queue, this.#sendQueued.bind(this));
    if (leaveQueue) this.#state = { name: "queued", answer, queue, leaveQueue };
    else this.onDropped();
  }

  /** The outbox calls this when the answer reaches the front of its queue. */
  async #sendQueued(): Promise<void> {
    if (this.#state.name !== "queued") return;
    const { queue } = this.#state;
    let answer: Answer | undefined = this.#state.answer;
    // If a newer answer arrives during the send and belongs in the same queue, send it straight
    // away, so that it doesn't go to the back of the queue.
    do {
      const sending: State = { name: "sending", stop: new AbortController() };
      this.#state = sending;
      const { signal } = sending.stop;
      await this.courier.send(answer.message, answer.replies, { posted: this.#posted, signal });
      answer = sending.next;
    } while (answer && this.#queueFor(answer) === queue);
    if (answer) this.#enqueue(answer);
    else this.#state = IDLE;
  }
}
