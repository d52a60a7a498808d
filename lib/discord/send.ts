/** Posts the replies to a message. */
import type { DiscordMessage, RestManager } from "discordeno";
import { toPages } from "../commands/compose.ts";
import { log } from "../host/log.ts";
import type { Reply } from "../model/message.ts";
import { causeOf, describeFailure } from "./connection/rest.ts";
import { toBody } from "./payload.ts";

const NO_HISTORY_PERMISSION = 160002;
/** Without Embed Links, Discord refuses the message, or drops the embed and finds it empty. */
const NO_EMBED_PERMISSION = [50013, 50006];

export async function sendReplies(
  rest: RestManager,
  { id, author, channel_id, guild_id }: DiscordMessage,
  replies: Reply[],
): Promise<void> {
  // A nonce made from the question also covers an event that Discord delivers twice.
  async function post(channelId: string, reply: Reply, nonce: string): Promise<void> {
    const reference = { message_reference: { message_id: id, fail_if_not_exists: false } };
    const body = { ...toBody(reply), ...reply.reply && reference, nonce };
    try {
      await rest.post(rest.routes.channels.messages(channelId), { body });
    } catch (error) {
      const { code = 0 } = causeOf(error);
      if (reply.reply && code === NO_HISTORY_PERMISSION) {
        return post(channelId, { ...reply, reply: false }, nonce);
      }
      if (!reply.embed || !NO_EMBED_PERMISSION.includes(code)) throw error;
      await postAll(channelId, toPages({ ...reply, embed: false }), nonce);
    }
  }

  async function postAll(channelId: string, replies: Reply[], nonce: string): Promise<void> {
    for (const [page, reply] of replies.entries()) await post(channelId, reply, `${nonce}-${page}`);
  }

  async function postToDm(): Promise<boolean> {
    try {
      const channel = await rest.getDmChannel(author.id);
      await postAll(channel.id, replies, `${id}d`);
      return true;
    } catch {
      return false;
    }
  }

  if (guild_id && replies[0]?.dm && await postToDm()) return;
  await postAll(channel_id, replies, id).catch((error) =>
    log(`Failed to answer in channel ${channel_id}: ${describeFailure(error)}.`)
  );
}
