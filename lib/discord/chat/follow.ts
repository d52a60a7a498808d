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

/** What is remembered of a message. Its own text is not. */
interface Followed {
  /** By `performance.now()`, which a change of the machine's clock doesn't affect. */
  readonly sentAt: number;
  /** The newest version that was seen. `editedAt` is 0 for the message as it was first sent. */
  version?: { editedAt: number; textHash: string };
  /** The message that it replies to, which Discord may leave out of an update. */
  repliesTo?: DiscordMessage;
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

/** `Date.parse` gives whole milliseconds. */
const versionOf = (message: DiscordMessage): Required<Followed>["version"] => ({
  editedAt: Date.parse(message.edited_timestamp ?? "") || 0,
  textHash: hashOf(message),
});

/** Only the parts of a replied-to message that an answer can need. */
const essentialsOf = ({ id, author, content, attachments }: DiscordMessage): DiscordMessage =>
  ({ id, author: { id: author.id, bot: author.bot }, content, attachments }) as DiscordMessage;

export class Following {
  #messages = new LRUCache<string, Followed>({ max: MOST_REMEMBERED });
  /** When a webhook last posted a text in a channel. */
  #proxied = new LRUCache<string, number>({ max: 1000 });
  /** Deleted messages that were only chat. An edit of one may still arrive, out of order. */
  #deletedChat = new LRUCache<string, true>({ max: 1000 });

  constructor(readonly chat: Chat) {}

  sent(message: DiscordMessage): Promise<void> | undefined {
    if (this.#messages.has(message.id) || this.#deletedChat.has(message.id)) return;
    return this.#answer(message, this.#remember(message.id, 0, true));
  }

  /** A proxy bot posts a member's message again by webhook, and then deletes the original. */
  sentByWebhook(message: DiscordMessage): void {
    this.#proxied.set(`${message.channel_id} ${hashOf(message)}`, performance.now());
  }

  edited(message: DiscordMessage): Promise<void> | undefined {
    if (this.#deletedChat.has(message.id)) return;
    const known = this.#messages.get(message.id);
    // A pin or a link's preview is an update too, and leaves `edited_timestamp` as it was.
    if (!known && message.pinned) {
      this.#remember(message.id, 0, false).version = versionOf(message);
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
    if (!followed) this.#deletedChat.set(id, true);
    if (!followed || performance.now() - followed.sentAt > FOLLOWED_FOR) return;
    const proxiedAt = this.#proxied.get(`${channel_id} ${followed.version?.textHash}`) ?? -Infinity;
    if (proxiedAt >= followed.sentAt) return;
    followed.isDeleted = true;
    if (!followed.history.stays) this.#show(followed, { id, channel_id } as DiscordMessage, []);
  }

  #remember(id: string, age: number, mayAct: boolean): Followed {
    const followed = { sentAt: performance.now() - age, history: { mayAct } };
    this.#messages.set(id, followed);
    return followed;
  }

  async #answer(event: DiscordMessage, followed: Followed): Promise<void> {
    const [last, version] = [followed.version, versionOf(event)];
    // Discord doesn't promise that updates arrive in order.
    if (last && version.editedAt < last.editedAt) return;
    followed.version = version;
    const { referenced_message: carried } = event;
    // `null` means that the message which it replies to has been deleted.
    if (carried !== undefined) followed.repliesTo = carried ? essentialsOf(carried) : undefined;
    if (version.textHash === last?.textHash) return;
    const message = carried || !followed.repliesTo
      ? event
      : { ...event, referenced_message: followed.repliesTo };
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
