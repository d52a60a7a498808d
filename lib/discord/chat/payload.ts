/** Converts Discord's message payloads to the bot's `Message`, and a `Reply` to a request body. */
// Imported from "@discordeno/types" because loading "discordeno" itself needs a Deno permission, so
// a plain `deno test` with no permission flags could not load this file.
import { type DiscordMessage, MessageFlags, MessageTypes } from "@discordeno/types";
import type { Asker, Attachment, Message, Reply } from "../../model/message.ts";
import { idsIn, USER } from "../../text/markup.ts";

/** The bit in an attachment's flags that marks a spoiler. discordeno has no constant for it. */
const IS_SPOILER = 8;

/** Whether a person typed the message, and not a bot, a webhook or Discord itself. */
export function isFromPerson({ author, webhook_id, type }: DiscordMessage): boolean {
  const isTyped = type === MessageTypes.Default || type === MessageTypes.Reply;
  return isTyped && !author.bot && !author.system && !webhook_id;
}

function attachmentsOf({ attachments = [] }: Partial<DiscordMessage>): Attachment[] {
  return attachments.map(({ filename: name, url, size, content_type, flags = 0 }) => ({
    name,
    url,
    size,
    contentType: content_type,
    spoiler: name.startsWith("SPOILER_") || (flags & IS_SPOILER) !== 0 || undefined,
  }));
}

/** The text and files that a message shows. A forward has none of its own, but a copy of another's. */
export function contentsOf(
  message: DiscordMessage,
): Partial<Pick<DiscordMessage, "content" | "attachments">> {
  const { content, attachments } = message.message_snapshots?.[0]?.message ?? message;
  return { content, attachments };
}

function repliedTo(message: DiscordMessage): Message["repliesTo"] {
  const { type, message_reference, referenced_message: earlier, mentions = [] } = message;
  const id = message_reference?.message_id ?? earlier?.id;
  if (type !== MessageTypes.Reply || !id) return;
  // Discord may omit the replied-to message. Its author is then taken to be the user who is in
  // `mentions` without being mentioned in the text, since only the reply can have pinged them.
  const author = earlier?.author ??
    mentions.find(({ id }) => !idsIn(message.content ?? "", USER).includes(id));
  const authorId = author?.id;
  const shown = earlier && contentsOf(earlier);
  const attachments = shown?.attachments?.length ? attachmentsOf(shown) : undefined;
  // A reply to oneself, or to a bot, notifies nobody.
  const isOther = authorId !== message.author.id && !author?.bot;
  const pings = isOther && mentions.some(({ id }) => id === authorId);
  return { id, authorId, text: shown?.content, attachments, pings };
}

export function toMessage(message: DiscordMessage, asker: Asker, botRoleId?: string): Message {
  return {
    asker,
    botRoleId,
    id: message.id,
    authorName: asker.directory?.nameOf("@", asker.id),
    text: message.content ?? "",
    attachments: attachmentsOf(message),
    editedAt: message.edited_timestamp ?? undefined,
    repliesTo: repliedTo(message),
  };
}

export function toBody(
  { text, embed, linkPreviews, pings, replyTo, components = [] }: Reply,
): Record<string, unknown> & { flags: number; allowed_mentions: Record<string, unknown> } {
  const { users = [], roles = [], everyone } = pings ?? {};
  const replied_user = typeof replyTo !== "object" || replyTo.pings !== false;
  return {
    content: text,
    embeds: embed ? [embed] : [],
    components,
    flags: linkPreviews === false && !embed ? MessageFlags.SuppressEmbeds : 0,
    allowed_mentions: { parse: everyone ? ["everyone"] : [], users, roles, replied_user },
  };
}
