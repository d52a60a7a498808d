/**
 * Implements the settings `followEdits` and `followDeletes`: when a user edits or deletes a recent
 * message, the bot changes or deletes its answer too. A "version" of a message is the message as
 * first sent, or as it stands after an edit.
 */
import type { DiscordMessage } from "discordeno";
import { LRUCache } from "lru-cache";
import type { Reply } from "../../model/message.ts";
import { hash } from "../../text/shorten.ts";
import { type Courier, Delivery } from "./delivery.ts";
import { contentsOf } from "./payload.ts";
import type { Silences } from "./silences.ts";
import { answerVersion, type History, type Question } from "./versions.ts";

/** The parts of `Chat` that are used here. */
interface Chat extends Courier {
  silences: Pick<Silences, "explain">;
  inTurn<T>(message: DiscordMessage, decide: (question: Question) => Promise<T>): Promise<T>;
}

/** What the bot remembers about a message that it follows. Of its text, only a hash is kept. */
interface Followed {
  /** When it was sent, by `performance.now()`, which setting the machine's clock can't affect. */
  readonly sentAt: number;
  /** The newest version that was seen. `editedAt` is 0 for the message as it was first sent. */
  version?: { editedAt: number; textHash: string };
  /** The message that this one replies to. It is kept because Discord's updates may omit it. */
  repliesTo?: DiscordMessage;
  isDeleted?: boolean;
  history: History;
  /**
   * Resolves once the newest version's answer is worked out. The next version waits for this,
   * because it needs the `history` that results.
   */
  deciding?: Promise<unknown>;
  /** Absent until the message first gets a reply. */
  delivery?: Delivery;
}

const FOLLOWED_FOR = 5 * 60_000;
const MOST_REMEMBERED = 10_000;
/**
 * An edit older than this is ignored if the bot doesn't remember the message. The edit's time is
 * Discord's and is compared with this machine's clock, so the limit is generous enough to allow for
 * a clock that is set wrong.
 */
const LONG_AGO = 60 * 60_000;

const hashOf = ({ content = "" }: DiscordMessage): string => hash(content);

/** Identifies a version by its edit time, in whole milliseconds, and by a hash of its text. */
const versionOf = (message: DiscordMessage): Required<Followed>["version"] => ({
  editedAt: Date.parse(message.edited_timestamp ?? "") || 0,
  textHash: hashOf(message),
});

/** Only the parts of a replied-to message that an answer can need. */
function essentialsOf(message: DiscordMessage): DiscordMessage {
  const { id, author } = message;
  return {
    id,
    author: { id: author.id, bot: author.bot },
    ...contentsOf(message),
  } as DiscordMessage;
}

export class Following {
  #messages = new LRUCache<string, Followed>({ max: MOST_REMEMBERED });
  /** When a webhook last posted each text, keyed by the channel's ID and the text's hash. */
  #proxied = new LRUCache<string, number>({ max: 1000 });
  /**
   * The IDs of recently deleted messages. Events can arrive out of order, and a late edit of a
   * deleted message must not get an answer.
   */
  #deleted = new LRUCache<string, true>({ max: MOST_REMEMBERED });

  constructor(readonly chat: Chat) {}

  sent(message: DiscordMessage): Promise<void> | undefined {
    if (this.#messages.has(message.id) || this.#deleted.has(message.id)) return;
    return this.#answer(message, this.#remember(message.id, 0, true));
  }

  /**
   * Notes a message that a webhook posted. A proxy bot reposts a member's message by webhook and
   * then deletes the original. The question is still there to read, so `deleteAnswer` uses this
   * note to leave the answer in place.
   */
  sentByWebhook(message: DiscordMessage): void {
    this.#proxied.set(`${message.channel_id} ${hashOf(message)}`, performance.now());
  }

  edited(message: DiscordMessage): Promise<void> | undefined {
    if (this.#deleted.has(message.id)) return;
    const known = this.#messages.get(message.id);
    // Discord also sends an update when a message is pinned or gains a link preview, and leaves
    // `edited_timestamp` as it was. So an update of an unknown, pinned message may be no edit at
    // all. Don't answer it, but remember its text, so that a real edit can be recognised later.
    if (!known && message.pinned) {
      this.#remember(message.id, 0, false).version = versionOf(message);
      return;
    }
    const editedAt = Date.parse(message.edited_timestamp ?? "");
    const age = editedAt - Date.parse(message.timestamp);
    if (!(age <= FOLLOWED_FOR) || message.content === undefined) return;
    if (!known && Date.now() - editedAt > LONG_AGO) return;
    // A message that the bot doesn't remember may have run a command in code before a restart. Pass
    // false for `mayAct`, so that the edit can't run that code a second time.
    return this.#answer(message, known ?? this.#remember(message.id, age, false));
  }

  deleted(id: string): void {
    this.#deleted.set(id, true);
  }

  /** Deletes the answer to a message that was deleted, unless that answer is meant to stay. */
  deleteAnswer(id: string, channel_id: string): void {
    const followed = this.#messages.get(id);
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
    // `null` means that the replied-to message was deleted, and `undefined` that Discord omitted
    // it.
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

/**
 * Called when the outbox was too full and dropped the message's answer. An edit that repeats the
 * same command and arguments is normally ignored. Forgetting them lets such an edit get an answer.
 */
function forgetCall(followed: Followed): void {
  followed.history = { ...followed.history, lastCall: undefined };
}
