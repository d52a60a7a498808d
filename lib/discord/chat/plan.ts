/** Works out which of an answer's pages to edit, to post and to delete. It sends nothing. */
import type { Reply } from "../../model/message.ts";

/** The answer that a question has in its channel. */
export interface Posted {
  /** The ID of each page's message, in order. */
  ids: string[];
  /** The message that the first page replies to, unless that is the question. */
  target?: string;
  /** Whom its posts have notified so far. They are not notified again, or each edit could ping. */
  told?: "asker" | "others";
}

/** Pages are counted from 0. */
export type Step =
  | { type: "edit" | "post"; page: number; reply: Reply }
  /** Deletes this page and all the pages after it. */
  | { type: "delete"; page: number };

/**
 * The steps that make `replies` the answer's pages, from the page `first` on. `existing` is how many
 * pages are in the channel now. With `anew`, those from `first` on are deleted and not edited.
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

/** An edit can't change what a message replies to, and notifies nobody. Only a new post can. */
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
