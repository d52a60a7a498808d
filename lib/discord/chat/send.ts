/**
 * Sends the bot's answer to a chat message (the "question"). An answer consists of "pages": one
 * Discord message for each reply. If the question already has an answer, as after an edit, those
 * pages are edited or deleted to match the new one.
 */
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
import { needsNewPost, pingsOthers, planPages, type Posted, type Step, targetOf } from "./plan.ts";

const UNKNOWN_MESSAGE = 10008;
const NO_HISTORY_PERMISSION = 160002;
/**
 * The error codes for an embed sent without the Embed Links permission. Discord either refuses the
 * message (50013), or strips the embed and then rejects the message as empty (50006).
 */
const NO_EMBED_PERMISSION = [50013, 50006];

interface Sender {
  rest: RestManager;
  access: Access;
  say: Say;
}

export interface Sending {
  /** The pages that are already in the channel. Sending updates this object as it goes. */
  posted: Posted;
  /** Aborted when a newer answer replaces this one. The remaining pages are then not sent. */
  signal?: AbortSignal;
}

export async function sendReplies(
  { rest, access, say }: Sender,
  { id, author, channel_id, guild_id, edited_timestamp }: DiscordMessage,
  replies: Reply[],
  { posted, signal }: Sending = { posted: { ids: [] } },
): Promise<void> {
  // Discord drops a post that repeats a recent nonce. Deriving the nonce from the question means
  // that the answer is posted only once, even if Discord delivers the same event twice.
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
  // This user has just sent us a DM, so an earlier "DMs are closed" error no longer applies.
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

/**
 * Builds the body of a new post, without the pings that earlier answers to the same question have
 * already made. If `told` is "asker", the asker is not pinged again. If it is "others", nobody is.
 */
function postBody(reply: Reply, told: Posted["told"], askerId?: string): object {
  if (!told) return toBody(reply);
  const users = reply.pings?.users.filter((id) => id !== askerId) ?? [];
  const pings = told === "asker" && reply.pings ? { ...reply.pings, users } : undefined;
  const body = toBody({ ...reply, pings });
  if (told === "others" || !targetOf(reply)) body.allowed_mentions.replied_user = false;
  return body;
}

/** Makes the channel show `replies` as the answer. Returns false if the bot may not send there. */
async function showPages(target: Target, replies: Reply[]): Promise<boolean> {
  const { access, place, posted, signal, askerId } = target;
  // Read `told` before posting, because each post updates it. Otherwise a ping on this answer's
  // first page would suppress the pings on its later pages.
  const { told } = posted;
  const maySend = access.may("send", place);
  let steps = planFrom(target, 0, maySend ? replies : [], needsNewPost(replies, posted, askerId));
  while (steps.length && !signal?.aborted) {
    const [step, ...later] = steps;
    try {
      await takeStep(target, step, told);
      steps = later;
    } catch (error) {
      const retry = planRetry(target, steps, error);
      if (!retry) {
        // Give up, but first delete the older answer's remaining pages. Otherwise they would stay
        // below the pages of the new answer that did get through.
        if (!signal?.aborted) await deleteFrom(target, step.page);
        throw error;
      }
      steps = retry;
    }
  }
  return maySend;
}

/** Like `planPages`, but turns embeds into text if the bot may not embed in this channel. */
function planFrom(target: Target, first: number, replies: Reply[], anew = false): Step[] {
  const { access, place, posted } = target;
  const isPlain = replies.some(({ embed }) => embed) && !access.may("embed", place);
  const pages = isPlain ? replies.flatMap(withoutEmbed) : replies;
  return planPages(pages, { first, existing: posted.ids.length, anew });
}

/**
 * Returns new steps that work around the failure of `steps[0]`, such as sending text in place of a
 * refused embed. Returns undefined if there is no workaround.
 */
function planRetry(target: Target, steps: Step[], error: unknown): Step[] | undefined {
  const { access, place, posted } = target;
  const [{ type, page }] = steps;
  const replies = steps.flatMap((step) => step.type === "delete" ? [] : step.reply);
  const [reply, ...later] = replies;
  const { status, code = 0 } = causeOf(error);
  if (type === "edit" && code === UNKNOWN_MESSAGE) {
    // Someone has deleted this page. A replacement would appear below the later pages, so those are
    // deleted and posted again too, to keep the order.
    posted.ids.splice(page, 1);
    return planFrom(target, page, replies, true);
  }
  const wasReply = referenceOf(target, reply) !== undefined;
  if (wasReply && code === NO_HISTORY_PERMISSION) {
    access.refused("reply", place);
    return steps;
  }
  if (reply.embed && NO_EMBED_PERMISSION.includes(code)) {
    access.refused("embed", place);
    return planFrom(target, page, replies);
  }
  // Some messages, such as the notice that someone has joined, can't be replied to.
  if (wasReply && status === 400) {
    return planFrom(target, page, [{ ...reply, replyTo: undefined }, ...later]);
  }
  if (status === 403) access.refused("send", place);
}

/** Makes one step's requests, and keeps `posted` up to date. */
async function takeStep(target: Target, step: Step, told: Posted["told"]): Promise<void> {
  if (step.type === "delete") return deleteFrom(target, step.page);
  const { rest, place: { channel_id: channelId }, nonce, posted, signal, askerId } = target;
  const { message: routeOf, messages } = rest.routes.channels;
  const { page, reply } = step;
  if (step.type === "edit") {
    // The body has every field, because an edit keeps the old value of any that it leaves out.
    const edit = { body: toBody(reply), signal };
    await rest.patch(routeOf(channelId, posted.ids[page]), edit);
    return;
  }
  const body = {
    ...postBody(reply, told, askerId),
    message_reference: referenceOf(target, reply),
    nonce: `${nonce}-${page}`,
  };
  const post = { body, signal };
  posted.ids.push((await rest.post<{ id: string }>(messages(channelId), post)).id);
  if (!page) posted.target = targetOf(reply);
  posted.told = pingsOthers(reply, askerId) ? "others" : posted.told ?? "asker";
}

function referenceOf(
  { access, place, questionId }: Target,
  { replyTo }: Reply,
): object | undefined {
  if (!replyTo || !access.may("reply", place)) return;
  return {
    message_id: replyTo === "question" ? questionId : replyTo.id,
    fail_if_not_exists: false,
  };
}

/**
 * Deletes the given page and all later ones. It never rejects: if a page can't be deleted, the
 * failure is logged and the others are still deleted.
 */
async function deleteFrom({ rest, place, posted }: Target, page: number): Promise<void> {
  for (const id of posted.ids.splice(page)) {
    await rest.delete(rest.routes.channels.message(place.channel_id, id)).catch((error) => {
      if (causeOf(error).code === UNKNOWN_MESSAGE) return; // Someone has deleted it already.
      logFailure(`delete an answer in channel ${place.channel_id}`, error);
    });
  }
}
