/** `followEdits` and `followDeletes`: keeps an answer in step with the message that asked. */
import type { DiscordMessage } from "discordeno";
import { LRUCache } from "lru-cache";
import type { Reply } from "../../model/message.ts";
import { hash } from "../../text/shorten.ts";
import { type Courier, Delivery } from "./delivery.ts";
import type { Silences } from "./silences.ts";
import { answerVersion, type History, type Question } from "./versions.ts";

/** The parts of `Chat` that are used here. */
interface Chat extends Courier {
  silences: Pick<Silences, "explain">;
  inTurn<T>(message: DiscordMessage, decide: (question: Question) => Promise<T>): Promise<T>;
}

/** What is remembered of a message. Its text is not. */
interface Followed {
  /** By `performance.now()`, which a change of the machine's clock doesn't affect. */
  readonly sentAt: number;
  /** Of the newest version. */
  textHash?: string;
  isDeleted?: boolean;
  history: History;
  /** Resolves when the newest version has its answer. The next version waits for that. */
  deciding?: Promise<unknown>;
  /** Absent until the message first gets a reply. */
  delivery?: Delivery;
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
    const followed = { sentAt: performance.now() - age, history: { mayAct } };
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

  #show(followed: Followed, message: DiscordMessage, replies: Reply[]): void {
    if (replies.length) {
      followed.delivery ??= new Delivery(this.chat, forgetCall.bind(null, followed));
    }
    followed.delivery?.show({ message, replies });
  }
}

/** After a flood has dropped a message's answer, an edit that repeats the call may ask again. */
function forgetCall(followed: Followed): void {
  followed.history = { ...followed.history, lastCall: undefined };
}
