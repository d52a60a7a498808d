/** Translates between Discord's messages and the bot's plain ones. */
import { type DiscordInteractionDataOption, type DiscordMessage, MessageTypes } from "discordeno";
import type { Reply } from "../model/message.ts";

/** Whether a person typed it: not a bot, a webhook or Discord itself. */
export function isFromPerson({ author, webhook_id, type }: DiscordMessage): boolean {
  return !author.bot && !author.system && !webhook_id &&
    (type === MessageTypes.Default || type === MessageTypes.Reply);
}

export function toBody({ text, embed, pings, components = [] }: Reply): Record<string, unknown> {
  const { users = [], roles = [], everyone } = pings ?? {};
  return {
    content: embed ? "" : text,
    embeds: embed ? [{ description: text }] : [],
    components,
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
