/** Translates between Discord's messages and the bot's plain ones. */
import type { DiscordInteractionDataOption, DiscordMessage } from "discordeno";
import type { Message, Reply } from "../model/message.ts";

const [DEFAULT, REPLY] = [0, 19];
const SUPPRESS_EMBEDS = 4;

/** Whether a person typed it: not a bot, a webhook or Discord itself. */
export function isFromPerson({ author, webhook_id, type }: DiscordMessage): boolean {
  return (type === DEFAULT || type === REPLY) && !author.bot && !author.system && !webhook_id;
}

export function toMessage(message: DiscordMessage): Omit<Message, "asker"> {
  const { type, content: text = "", message_reference, referenced_message: earlier } = message;
  const id = type === REPLY ? message_reference?.message_id ?? earlier?.id : undefined;
  const authorId = earlier?.author.id;
  const pings = message.mentions?.some(({ id }) => id === authorId) ?? false;
  const attachments = (message.attachments ?? []).map(({ filename, url, size, content_type }) => ({
    name: filename,
    url,
    size,
    contentType: content_type,
  }));
  return {
    id: message.id,
    text,
    attachments,
    editedAt: message.edited_timestamp ?? undefined,
    repliesTo: id ? { id, authorId, text: earlier?.content, pings } : undefined,
  };
}

export function toBody(
  { text, embed, linkPreviews, pings, replyTo, components = [] }: Reply,
): Record<string, unknown> & { flags: number } {
  const { users = [], roles = [], everyone } = pings ?? {};
  const replied_user = typeof replyTo !== "object" || replyTo.pings !== false;
  return {
    content: text,
    embeds: embed ? [embed] : [],
    components,
    flags: linkPreviews === false && !embed ? SUPPRESS_EMBEDS : 0,
    allowed_mentions: { parse: everyone ? ["everyone"] : [], users, roles, replied_user },
  };
}

/** By option type: user, channel and role. */
const MARKS: Record<number, string> = { 6: "@", 7: "#", 8: "@&" };

/** A slash command's options, as they would be typed in chat. */
export function toOptions(options: DiscordInteractionDataOption[]): Map<string, string> {
  return new Map(
    options.map((
      { name, type, value },
    ) => [name, MARKS[type] ? `<${MARKS[type]}${value}>` : `${value}`]),
  );
}
