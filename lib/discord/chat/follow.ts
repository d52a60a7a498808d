/** `followEdits` and `followDeletes`: keeps an answer in step with the message that asked. */
import type { DiscordMessage } from "discordeno";
import { LRUCache } from "lru-cache";
import type { Reply } from "../../model/message.ts";
import { hash } from "../../text/shorten.ts";
import type { Outbox } from "./outbox.ts";
import type { Posted } from "./plan.ts";
import type { Sending } from "./send.ts";
import type { Silences } from "./silences.ts";
import { answerVersion, type History, type Question } from "./versions.ts";

/** What following needs of chat. */
interface Chat {
  outbox: Outbox;
  silences: Pick<Silences, "explain">;
  inTurn<T>(message: DiscordMessage, decide: (question: Question) => Promise<T>): Promise<T>;
  send(message: DiscordMessage, replies: Reply[], sending: Sending): Promise<void>;
}

interface Place {
  queue: string;
  leave?(): void;
}

/** What is remembered of a message. Its text is not, once its answer is sent or dropped. */
interface Followed {
  /** By the process's own steady clock. */
  sentAt: number;
  textHash?: string;
  isDeleted?: boolean;
  history: History;
  posted: Posted;
  /** Its versions are decided one at a time. */
  deciding?: Promise<unknown>;
  /** Its one place in a queue, while an answer waits or is being sent. */
  place?: Place;
  /** The newest answer, until it is taken up. */
  due?: { message: DiscordMessage; replies: Reply[] };
  /** The answer that is being sent, or was last. */
  sending?: { done: Promise<void>; stop: AbortController };
}

const FOLLOWED_FOR = 5 * 60_000;
const MOST_REMEMBERED = 10_000;
/** More than a host's clock is off. */
const LONG_AGO = 60 * 60_000;

const hashOf = ({ content = "" }: DiscordMessage): string => hash(content);

export class Following {
  #messages = new LRUCache<string, Followed>({ max: MOST_REMEMBERED });
  /** When a webhook last posted a text in a channel. */
  #proxied = new LRUCache<string, number>({ max: 1000 });

  constructor(readonly chat: Chat) {}

  sent(message: DiscordMessage): Promise<void> | undefined {
    if (this.#messages.has(message.id)) return;
    return this.#answer(message, this.#remember(message.id, 0, true));
  }

  /** A proxy bot posts a member's message again by webhook, and then deletes the original. */
  sentByWebhook(message: DiscordMessage): void {
    this.#proxied.set(`${message.channel_id} ${hashOf(message)}`, performance.now());
  }

  edited(message: DiscordMessage): Promise<void> | undefined {
    const known = this.#messages.get(message.id);
    // A pin or a link's preview is an update too, and leaves `edited_timestamp` as it was.
    if (!known && message.pinned) {
      this.#remember(message.id, 0, false).textHash = hashOf(message);
      return;
    }
    const editedAt = Date.parse(message.edited_timestamp ?? "");
    const age = editedAt - Date.parse(message.timestamp);
    if (!(age <= FOLLOWED_FOR) || message.content === undefined) return;
    if (!known && Date.now() - editedAt > LONG_AGO) return;
    // A message that is not remembered may have run code before a restart.
    return this.#answer(message, known ?? this.#remember(message.id, age, false));
  }

  deleted(id: string, channel_id: string): void {
    const followed = this.#messages.get(id);
    if (!followed || performance.now() - followed.sentAt > FOLLOWED_FOR) return;
    const proxiedAt = this.#proxied.get(`${channel_id} ${followed.textHash}`) ?? -Infinity;
    if (proxiedAt >= followed.sentAt) return;
    followed.isDeleted = true;
    if (!followed.history.stays) this.#show(followed, { id, channel_id } as DiscordMessage, []);
  }

  #remember(id: string, age: number, mayAct: boolean): Followed {
    const followed = { sentAt: performance.now() - age, posted: { ids: [] }, history: { mayAct } };
    this.#messages.set(id, followed);
    return followed;
  }

  async #answer(message: DiscordMessage, followed: Followed): Promise<void> {
    const textHash = hashOf(message);
    if (textHash === followed.textHash) return;
    followed.textHash = textHash;
    const earlier = followed.deciding;
    const decided = Promise.withResolvers<void>();
    followed.deciding = decided.promise;
    try {
      const { history, outcome } = await this.chat.inTurn(message, async (question) => {
        if (earlier) await earlier;
        return answerVersion(question, followed.history);
      });
      followed.history = history;
      if (outcome) this.chat.silences.explain(message, outcome);
      const shown = followed.isDeleted && !history.stays ? [] : outcome?.replies;
      if (shown) this.#show(followed, message, shown);
    } finally {
      decided.resolve();
    }
  }

  /** Makes these the message's answer. No page of an older answer is posted after this. */
  #show(followed: Followed, message: DiscordMessage, replies: Reply[]): void {
    const { place, sending, posted } = followed;
    sending?.stop.abort();
    followed.due = { message, replies };
    // Only new pages need a place in the channel's queue, which a purge would overfill.
    const queue = replies.length > posted.ids.length ? message.channel_id : message.id;
    if (place?.queue === queue) return;
    place?.leave?.();
    const next: Place = followed.place = { queue };
    if (replies.length || sending) {
      next.leave = this.chat.outbox.add(queue, this.#sendDue.bind(this, followed, next));
    }
    if (next.leave) return;
    followed.place = followed.due = undefined;
    // If a flood has dropped the answer, an edit may ask for it again.
    followed.history = { ...followed.history, lastCall: undefined };
  }

  /** Goes on with each newer answer that takes over this place. */
  async #sendDue(followed: Followed, place: Place): Promise<void> {
    await followed.sending?.done;
    while (followed.place === place && followed.due) {
      const { due: { message, replies }, posted } = followed;
      const stop = new AbortController();
      followed.due = undefined;
      const done = this.chat.send(message, replies, { posted, signal: stop.signal });
      followed.sending = { stop, done };
      await done;
    }
    if (followed.place === place) followed.place = undefined;
  }
}
