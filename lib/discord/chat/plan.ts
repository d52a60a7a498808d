/**
 * Plans how to turn the answer that is in a channel into a new answer: which pages to edit, post
 * and delete. A "page" is one of the Discord messages that make up an answer. This file makes no
 * requests: send.ts carries out the plan.
 */
import type { Reply } from "../../model/message.ts";

/** What the bot has posted so far in answer to one user's message (the "question"). */
export interface Posted {
  /** The ID of each page's message, in order. */
  ids: string[];
  /**
   * The ID of the message that the first page replies to. Absent if that is the question, or if the
   * page is not a Discord reply.
   */
  target?: string;
  /**
   * Who has been notified by the posts so far: at most the user who asked, or other people too.
   * They are not notified again. Otherwise every edit of the question could ping them once more.
   */
  told?: "asker" | "others";
}

/** Pages are counted from 0. */
export type Step =
  | { type: "edit" | "post"; page: number; reply: Reply }
  /** Deletes this page and all the pages after it. */
  | { type: "delete"; page: number };

/**
 * Returns the steps that show `replies` as the answer's pages, starting at page number `first`.
 * `existing` is how many pages are in the channel now. Existing pages are normally edited in place.
 * With `anew`, those from `first` on are deleted, and all the replies are posted as new messages.
 */
export function planPages(
  replies: Reply[],
  { first, existing, anew }: { first: number; existing: number; anew: boolean },
): Step[] {
  const editable = anew ? first : existing;
  const end = first + replies.length;
  const steps = replies.map((reply, i): Step => {
    const page = first + i;
    return { type: page < editable ? "edit" : "post", page, reply };
  });
  if (existing > editable) steps.unshift({ type: "delete", page: first });
  if (editable > end) steps.push({ type: "delete", page: end });
  return steps;
}

/**
 * Whether the answer must be posted afresh instead of edited in place. An edit notifies nobody and
 * can't change what a message replies to. So a new post is needed if the answer replies to a
 * different message now, or pings someone other than the asker for the first time.
 */
export function needsNewPost(replies: Reply[], posted: Posted, askerId?: string): boolean {
  const isFirstPing = posted.told !== "others" &&
    replies.some((reply) => pingsOthers(reply, askerId));
  return isFirstPing || targetOf(replies[0]) !== posted.target;
}

export const targetOf = (reply?: Reply): string | undefined =>
  typeof reply?.replyTo === "object" ? reply.replyTo.id : undefined;

export function pingsOthers({ pings, replyTo }: Reply, askerId?: string): boolean {
  const { users = [], roles = [], everyone = false } = pings ?? {};
  return everyone || roles.length > 0 || users.some((id) => id !== askerId) ||
    typeof replyTo === "object" && replyTo.pings !== false;
}
