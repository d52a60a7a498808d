/** Translates between Discord's messages and the bot's plain ones. */
import { type DiscordMessage, MessageTypes } from "discordeno";
import type { Reply } from "../command.ts";

/** Whether a person typed it: not a bot, a webhook or Discord itself. */
export function isFromPerson({ author, webhook_id, type }: DiscordMessage): boolean {
  return !author.bot && !author.system && !webhook_id &&
    (type === MessageTypes.Default || type === MessageTypes.Reply);
}

export function toBody({ text, embed, pings }: Reply): Record<string, unknown> {
  const { users = [], roles = [], everyone } = pings ?? {};
  return {
    content: embed ? "" : text,
    embeds: embed ? [{ description: text }] : [],
    allowed_mentions: { parse: everyone ? ["everyone"] : [], users, roles, replied_user: true },
  };
}
