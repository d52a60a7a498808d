/** Gets a message's newest answer into its channel, however often that answer changes meanwhile. */
import type { DiscordMessage } from "discordeno";
import type { Reply } from "../../model/message.ts";
import type { Outbox } from "./outbox.ts";
import type { Posted } from "./plan.ts";
import type { Sending } from "./send.ts";

export interface Courier {
  outbox: Outbox;
  send(message: DiscordMessage, replies: Reply[], sending: Sending): Promise<void>;
}

/** With no replies, the pages that the message has are deleted. */
interface Answer {
  message: DiscordMessage;
  replies: Reply[];
}

/** A message holds at most one place in the outbox. While it is idle, its text is not kept. */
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

  /** Makes this the message's answer. No page of an older answer is posted after this call. */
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
   * Only an answer with new pages waits in the channel's queue. Edits and deletions get a queue of
   * the message's own, or the deletions after a purge would overfill the channel's.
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

  /** The outbox calls this when it is the message's turn. */
  async #sendQueued(): Promise<void> {
    if (this.#state.name !== "queued") return;
    const { queue } = this.#state;
    let answer: Answer | undefined = this.#state.answer;
    // A newer answer keeps this turn, as long as it belongs in the same queue.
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
