/** Posts the replies to a message. */
import type { DiscordMessage, RestManager } from "discordeno";
import type { Reply } from "../command.ts";
import { log } from "../log.ts";
import { toBody } from "./payload.ts";
import { causeOf, explain } from "./rest.ts";

const NO_HISTORY_PERMISSION = 160002;

export async function sendReplies(
  rest: RestManager,
  { id, channel_id }: Pick<DiscordMessage, "id" | "channel_id">,
  replies: Reply[],
): Promise<void> {
  try {
    for (const [page, reply] of replies.entries()) {
      // A nonce made from the question also covers an event that Discord delivers twice.
      const body = { ...toBody(reply), nonce: `${id}-${page}` };
      const post = (more = {}): Promise<unknown> =>
        rest.post(rest.routes.channels.messages(channel_id), { body: { ...body, ...more } });
      const reference = { message_reference: { message_id: id, fail_if_not_exists: false } };
      await post(reply.reply ? reference : {}).catch((error) => {
        if (causeOf(error).code !== NO_HISTORY_PERMISSION) throw error;
        return post();
      });
    }
  } catch (error) {
    log(`Failed to answer in channel ${channel_id}: ${explain(error)}.`);
  }
}
