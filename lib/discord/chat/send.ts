/** Posts the replies to a message, or changes the pages that it has. */
import type { DiscordMessage, RestManager } from "discordeno";
import { refusal, toPages, withoutEmbed } from "../../commands/replies.ts";
import { logFailure } from "../../host/log.ts";
import { causeOf } from "../../model/failure.ts";
import type { Reply } from "../../model/message.ts";
import type { Say } from "../../model/sentences.ts";
import { hash } from "../../text/shorten.ts";
import type { Access } from "../servers/access.ts";
import type { Origin } from "../servers/askers.ts";
import { toBody } from "./payload.ts";

const UNKNOWN_MESSAGE = 10008;
const NO_HISTORY_PERMISSION = 160002;
/** Without Embed Links, Discord refuses the message, or drops the embed and finds it empty. */
const NO_EMBED_PERMISSION = [50013, 50006];

export interface Sender {
  rest: RestManager;
  access: Access;
  say: Say;
}

/** The answer that a message has in its channel. */
export interface Posted {
  ids: string[];
  /** The message that it replies to, unless that is the question. */
  target?: string;
  /** Whom its posts have notified so far. Neither is notified again, or each edit could ping. */
  told?: "asker" | "others";
}

export interface Sending {
  /** Is kept up to date. */
  posted: Posted;
  /** Stops the pages that are not posted yet, since a newer answer takes over. */
  signal?: AbortSignal;
}

export async function sendReplies(
  { rest, access, say }: Sender,
  { id, author, channel_id, guild_id, edited_timestamp }: DiscordMessage,
  replies: Reply[],
  { posted, signal }: Sending = { posted: { ids: [] } },
): Promise<void> {
  // A nonce made from the question also covers an event that Discord delivers twice.
  const nonce = edited_timestamp ? id.slice(-8) + hash(edited_timestamp + posted.ids) : id;
  const common = { rest, access, signal, askerId: author?.id };

  async function postToDm(): Promise<boolean> {
    try {
      const place = { channel_id: (await rest.getDmChannel(author.id)).id };
      const target = { ...common, place, nonce: `${nonce}d`, posted: { ids: [] } };
      return await showPages(target, replies.map((each) => ({ ...each, replyTo: undefined })));
    } catch {
      return false;
    }
  }

  let here = replies;
  const delivery = replies[0]?.delivery;
  if (guild_id && (delivery === "dm" || delivery === "private")) {
    if (await postToDm()) here = toPages({ text: say("sentByDm"), replyTo: "question" });
    else if (delivery === "private") here = refusal(say("dmClosed"));
  }
  const place = { channel_id, guild_id };
  // Whoever writes to the bot directly takes its messages again.
  if (!guild_id) access.reopened(place);
  await showPages({ ...common, place, nonce, posted, questionId: id }, here)
    .catch((error) => logFailure(`answer in channel ${channel_id}`, error));
}

interface Target extends Sending {
  rest: RestManager;
  access: Access;
  place: Origin;
  nonce: string;
  askerId?: string;
  questionId?: string;
}

const targetOf = (reply?: Reply): string | undefined =>
  typeof reply?.replyTo === "object" ? reply.replyTo.id : undefined;

function pingsOthers({ pings, replyTo }: Reply, askerId?: string): boolean {
  const { users = [], roles = [], everyone = false } = pings ?? {};
  return everyone || roles.length > 0 || users.some((id) => id !== askerId) ||
    typeof replyTo === "object" && replyTo.pings !== false;
}

/** The body of a new post, which notifies nobody whom the message has notified before. */
function postBody(reply: Reply, told: Posted["told"], askerId?: string): object {
  if (!told) return toBody(reply);
  const users = reply.pings?.users.filter((id) => id !== askerId) ?? [];
  const pings = told === "asker" && reply.pings ? { ...reply.pings, users } : undefined;
  const body = toBody({ ...reply, pings });
  if (told === "others" || !targetOf(reply)) body.allowed_mentions.replied_user = false;
  return body;
}

/** A message that was deleted by hand gives false. */
const isDone = (request: Promise<unknown>): Promise<boolean> =>
  request.then(() => true, (error) => {
    if (causeOf(error).code === UNKNOWN_MESSAGE) return false;
    throw error;
  });

/** Returns whether the bot may send there. */
async function showPages(target: Target, replies: Reply[]): Promise<boolean> {
  const { rest, access, place, nonce, posted, signal, askerId, questionId } = target;
  const { ids, told } = posted;
  const channelId = place.channel_id;
  const { message: routeOf, messages } = rest.routes.channels;
  let page = 0;

  async function deleteLaterPages(): Promise<void> {
    for (const id of ids.splice(page)) {
      await isDone(rest.delete(routeOf(channelId, id)))
        .catch((error) => logFailure(`delete an answer in channel ${channelId}`, error));
    }
  }

  /** The body has every field, since an edit keeps the fields that it leaves out. */
  async function editOrPost(reply: Reply, message_reference?: object): Promise<void> {
    if (ids[page]) {
      const edit = { body: toBody(reply), signal };
      if (await isDone(rest.patch(routeOf(channelId, ids[page]), edit))) return;
    }
    ids.splice(page, 1);
    await deleteLaterPages(); // They would stand above the new page.
    const body = {
      ...postBody(reply, told, askerId),
      message_reference,
      nonce: `${nonce}-${page}`,
    };
    const post = { body, signal };
    ids.push((await rest.post<{ id: string }>(messages(channelId), post)).id);
    if (!page) posted.target = targetOf(reply);
    posted.told = pingsOthers(reply, askerId) ? "others" : posted.told ?? "asker";
  }

  async function show(reply: Reply): Promise<void> {
    const { embed, replyTo } = reply;
    if (signal?.aborted) return;
    if (embed && !access.may("embed", place)) {
      for (const plain of withoutEmbed(reply)) await show(plain);
      return;
    }
    const message_id = replyTo === "question" ? questionId : replyTo?.id;
    const reference = replyTo && access.may("reply", place)
      ? { message_id, fail_if_not_exists: false }
      : undefined;
    try {
      await editOrPost(reply, reference);
      page++;
    } catch (error) {
      const { status, code = 0 } = causeOf(error);
      if (reference && code === NO_HISTORY_PERMISSION) access.refused("reply", place);
      else if (embed && NO_EMBED_PERMISSION.includes(code)) access.refused("embed", place);
      // Some messages, such as a join notice, can't be replied to.
      else if (reference && status === 400) return show({ ...reply, replyTo: undefined });
      else {
        if (status === 403) access.refused("send", place);
        throw error;
      }
      await show(reply);
    }
  }

  try {
    if (replies.length && !access.may("send", place)) return false;
    // An edit can't change what a message replies to, and notifies nobody.
    const isFirstPing = told !== "others" && replies.some((each) => pingsOthers(each, askerId));
    if (isFirstPing || targetOf(replies[0]) !== posted.target) await deleteLaterPages();
    for (const reply of replies) await show(reply);
    return true;
  } finally {
    if (!signal?.aborted) await deleteLaterPages();
  }
}
