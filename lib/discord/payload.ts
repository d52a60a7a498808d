/** Translates between Discord's messages and the bot's plain ones. */
import type { DiscordInteractionDataOption, DiscordMessage } from "discordeno";
import type { Message, Reply } from "../model/message.ts";

const [DEFAULT, REPLY] = [0, 19];
const SUPPRESS_EMBEDS = 4;

/** Whether a person typed it: not a bot, a webhook or Discord itself. */
export function isFromPerson({ author, webhook_id, type }: DiscordMessage): boolean {
  return !author.bot && !author.system && !webhook_id &&
    (type === DEFAULT || type === REPLY);
}

export function toMessage(message: DiscordMessage): Omit<Message, "asker"> {
  const { type, content: text = "", message_reference, referenced_message: earlier } = message;
  const id = type === REPLY ? message_reference?.message_id ?? earlier?.id : undefined;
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
    repliesTo: id ? { id, authorId: earlier?.author.id, text: earlier?.content } : undefined,
  };
}

export function toBody(
  { text, embed, linkPreviews, pings, components = [] }: Reply,
): Record<string, unknown> & { flags: number } {
  const { users = [], roles = [], everyone } = pings ?? {};
  return {
    content: text,
    embeds: embed ? [embed] : [],
    components,
    flags: linkPreviews === false && !embed ? SUPPRESS_EMBEDS : 0,
    allowed_mentions: { parse: everyone ? ["everyone"] : [], users, roles, replied_user: true },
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
