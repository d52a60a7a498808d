/** Posts the replies to a message. */
import type { DiscordMessage, RestManager } from "discordeno";
import { refusal, toPages, withoutEmbed } from "../commands/replies.ts";
import { logFailure } from "../host/log.ts";
import { causeOf } from "../model/failure.ts";
import type { Reply } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import type { Access } from "./access.ts";
import { toBody } from "./payload.ts";

const NO_HISTORY_PERMISSION = 160002;
/** Without Embed Links, Discord refuses the message, or drops the embed and finds it empty. */
const NO_EMBED_PERMISSION = [50013, 50006];

export async function sendReplies(
  { rest, accessTo, say }: {
    rest: RestManager;
    accessTo(channelId: string, guildId?: string): Access;
    say: Say;
  },
  { id, author, channel_id, guild_id }: DiscordMessage,
  replies: Reply[],
): Promise<void> {
  /** Returns whether the bot may send there. */
  async function postAll(
    channelId: string,
    access: Access,
    replies: Reply[],
    nonce: string,
  ): Promise<boolean> {
    // A nonce made from the question also covers an event that Discord delivers twice.
    async function post(reply: Reply, nonce: string): Promise<void> {
      const { embed, replyTo } = reply;
      if (embed && !access.may("embed")) {
        for (const [page, plain] of withoutEmbed(reply).entries()) {
          await post(plain, `${nonce}-${page}`);
        }
        return;
      }
      const message_id = replyTo === "question" ? id : replyTo?.id;
      const reference = replyTo && access.may("reply") &&
        { message_reference: { message_id, fail_if_not_exists: false } };
      try {
        await rest.post(rest.routes.channels.messages(channelId), {
          body: { ...toBody(reply), ...reference, nonce },
        });
      } catch (error) {
        const { status, code = 0 } = causeOf(error);
        if (reference && code === NO_HISTORY_PERMISSION) access.refused("reply");
        else if (embed && NO_EMBED_PERMISSION.includes(code)) access.refused("embed");
        // Some messages, such as a join notice, can't be replied to.
        else if (reference && status === 400) return post({ ...reply, replyTo: undefined }, nonce);
        else {
          if (status === 403) access.refused("send");
          throw error;
        }
        await post(reply, nonce);
      }
    }
    if (!access.may("send")) return false;
    for (const [page, reply] of replies.entries()) await post(reply, `${nonce}-${page}`);
    return true;
  }

  async function postToDm(): Promise<boolean> {
    try {
      const channel = await rest.getDmChannel(author.id);
      return await postAll(
        channel.id,
        accessTo(channel.id),
        replies.map((each) => ({ ...each, replyTo: undefined })),
        `${id}d`,
      );
    } catch {
      return false;
    }
  }

  let here = replies;
  const [{ delivery }] = replies;
  if (guild_id && (delivery === "dm" || delivery === "private")) {
    if (await postToDm()) here = toPages({ text: say("sentByDm"), replyTo: "question" });
    else if (delivery === "private") here = refusal(say("dmClosed"));
  }
  await postAll(channel_id, accessTo(channel_id, guild_id), here, id)
    .catch((error) => logFailure(`answer in channel ${channel_id}`, error));
}
