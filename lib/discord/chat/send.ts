/** Posts the replies to a message, or changes those that it has. */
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
  /** Whether it ever had one. Only the first pings, or each edit could ping again. */
  ever?: boolean;
}

/** `posted` is kept up to date. */
export async function sendReplies(
  { rest, access, say }: Sender,
  { id, author, channel_id, guild_id, edited_timestamp }: DiscordMessage,
  replies: Reply[],
  posted: Posted = { ids: [] },
): Promise<void> {
  // A nonce made from the question also covers an event that Discord delivers twice.
  const nonce = edited_timestamp ? id.slice(-8) + hash(edited_timestamp + posted.ids) : id;

  async function postToDm(): Promise<boolean> {
    try {
      const place = { channel_id: (await rest.getDmChannel(author.id)).id };
      const target = { rest, access, place, nonce: `${nonce}d`, posted: { ids: [] } };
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
  await showPages({ rest, access, place, nonce, posted, questionId: id }, here)
    .catch((error) => logFailure(`answer in channel ${channel_id}`, error));
}

interface Target {
  rest: RestManager;
  access: Access;
  place: Origin;
  nonce: string;
  posted: Posted;
  questionId?: string;
}

/** Returns whether the bot may send there. */
async function showPages(target: Target, replies: Reply[]): Promise<boolean> {
  const { rest, access, place, nonce, posted: { ids, ever }, questionId } = target;
  const channelId = place.channel_id;
  const { message: routeOf, messages } = rest.routes.channels;
  let page = 0;

  /** A message that was deleted by hand gives false. */
  const isDone = (request: Promise<unknown>): Promise<boolean> =>
    request.then(() => true, (error) => {
      if (causeOf(error).code === UNKNOWN_MESSAGE) return false;
      throw error;
    });

  async function deleteLaterPages(): Promise<void> {
    for (const id of ids.splice(page)) await isDone(rest.delete(routeOf(channelId, id)));
  }

  /** The body has every field, since an edit keeps those that it leaves out. */
  async function editOrPost(reply: Reply, message_reference?: object): Promise<void> {
    const body = toBody(ever ? { ...reply, pings: undefined } : reply);
    if (ever) body.allowed_mentions.replied_user = false;
    if (ids[page] && await isDone(rest.patch(routeOf(channelId, ids[page]), { body }))) return;
    ids.splice(page, 1);
    await deleteLaterPages(); // They would stand above this one.
    const { id } = await rest.post<{ id: string }>(messages(channelId), {
      body: { ...body, message_reference, nonce: `${nonce}-${page}` },
    });
    ids.push(id);
    target.posted.ever = true;
  }

  async function show(reply: Reply): Promise<void> {
    const { embed, replyTo } = reply;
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
    for (const reply of replies) await show(reply);
    return true;
  } finally {
    await deleteLaterPages();
  }
}
