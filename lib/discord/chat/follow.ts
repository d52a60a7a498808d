/** `followEdits` and `followDeletes`: keeps an answer in step with the message that asked. */
import type { DiscordMessage } from "discordeno";
import { LRUCache } from "lru-cache";
import type { Follower } from "../../commands/follower.ts";
import type { Reply } from "../../model/message.ts";
import { hash } from "../../text/shorten.ts";
import type { Outbox } from "./outbox.ts";
import type { Posted } from "./send.ts";

/** What following needs of chat. */
interface Chat {
  outbox: Outbox;
  inTurn<T>(
    message: DiscordMessage,
    decide: (ask: (follower: Follower) => Promise<Reply[]>) => Promise<T>,
  ): Promise<T>;
  send(message: DiscordMessage, replies: Reply[], posted: Posted): Promise<void>;
}

/** What is remembered of a message. Its text is not. */
interface Question extends Follower {
  /** By the process's own steady clock. */
  sentAt: number;
  textHash?: string;
  isDeleted?: boolean;
  posted: Posted;
  /** The newest answer, until it is sent. */
  due?: { message: DiscordMessage; replies: Reply[] };
  /** Its versions are decided one at a time, and sent one at a time. */
  deciding?: Promise<unknown>;
  sending?: Promise<void>;
}

const FOLLOWED_FOR = 5 * 60_000;
const MOST_REMEMBERED = 10_000;
/** More than a host's clock is off. */
const LONG_AGO = 60 * 60_000;

export class Following {
  #questions = new LRUCache<string, Question>({ max: MOST_REMEMBERED });

  constructor(readonly chat: Chat) {}

  sent(message: DiscordMessage): Promise<void> | undefined {
    if (this.#questions.has(message.id)) return;
    return this.#answer(message, this.#remember(message.id, 0, true));
  }

  edited(message: DiscordMessage): Promise<void> | undefined {
    const known = this.#questions.get(message.id);
    // A pin or a link's preview is an update too, and leaves `edited_timestamp` as it was.
    if (!known && message.pinned) {
      this.#remember(message.id, 0, false).textHash = hash(message.content ?? "");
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
    const question = this.#questions.get(id);
    if (!question || performance.now() - question.sentAt > FOLLOWED_FOR) return;
    question.isDeleted = true;
    if (!question.hasActed) this.#show(question, { id, channel_id } as DiscordMessage, []);
  }

  #remember(id: string, age: number, mayAct: boolean): Question {
    const question = { sentAt: performance.now() - age, posted: { ids: [] }, mayAct };
    this.#questions.set(id, question);
    return question;
  }

  #answer(message: DiscordMessage, question: Question): Promise<void> | undefined {
    const textHash = hash(message.content ?? "");
    if (textHash === question.textHash) return;
    question.textHash = textHash;
    const earlier = question.deciding;
    const deciding = this.chat.inTurn(message, async (ask) => {
      if (earlier) await earlier;
      if (question.hasActed) return;
      const replies = await ask(question);
      return question.isUnchanged ? undefined : replies;
    }).then((replies) => {
      const shown = question.isDeleted && !question.hasActed ? [] : replies;
      if (shown) this.#show(question, message, shown);
    });
    question.deciding = deciding.catch(() => {});
    return deciding;
  }

  #show(question: Question, message: DiscordMessage, replies: Reply[]): void {
    if (!replies.length && !question.due && !question.sending) return;
    question.isAnswered = replies.length > 0;
    question.due = { message, replies };
    const sendDue = (): Promise<void> | undefined => {
      const { due } = question;
      question.due = undefined;
      return due && this.chat.send(due.message, due.replies, question.posted);
    };
    // Only new pages need a place in the channel's queue, which a purge would overfill.
    const queue = replies.length > question.posted.ids.length ? message.channel_id : message.id;
    this.chat.outbox.add(
      queue,
      () => question.sending = Promise.resolve(question.sending).then(sendDue),
    );
  }
}
