/** The bot on Discord. */
import {
  calculateBits,
  createBot,
  type DiscordMessage,
  type DiscordReady,
  GatewayIntents,
} from "discordeno";
import { respond, type World } from "../../commands.ts";
import type { Catalog } from "../catalog.ts";
import { log } from "../log.ts";
import { isFromPerson, toBody } from "./payload.ts";

const INTENTS = GatewayIntents.GuildMessages | GatewayIntents.DirectMessages |
  GatewayIntents.MessageContent;
const PERMISSIONS = calculateBits([
  "VIEW_CHANNEL",
  "SEND_MESSAGES",
  "SEND_MESSAGES_IN_THREADS",
  "READ_MESSAGE_HISTORY",
]);

export interface Connection {
  token: string;
  apiUrl?: string;
}

export async function goOnline(catalog: Catalog, world: World, connection: Connection) {
  const bot = createBot({ token: connection.token, intents: INTENTS });
  // Not the `proxy` option, which would turn rate limiting off.
  if (connection.apiUrl) bot.rest.baseUrl = connection.apiUrl.replace(/\/+$/, "");

  async function answer(message: DiscordMessage): Promise<void> {
    if (!isFromPerson(message)) return;
    const { id, author, channel_id: channelId, guild_id: guildId, content = "" } = message;
    const asker = { id: author.id, channelId, guildId };
    for (const reply of respond(catalog, { text: content, asker }, world)) {
      const reference = reply.reply ? { message_id: id, fail_if_not_exists: false } : undefined;
      await bot.rest.post(bot.rest.routes.channels.messages(channelId), {
        body: { ...toBody(reply), message_reference: reference },
      });
    }
  }

  bot.gateway.events.message = (_shard, { t, d }) => {
    if (t === "MESSAGE_CREATE") {
      answer(d as DiscordMessage).catch((error) => log(`Failed to answer: ${error.message}`));
    } else if (t === "READY") {
      const { user, application } = d as DiscordReady;
      const query = `client_id=${application.id}&scope=bot&permissions=${PERMISSIONS}`;
      log(`Ready as ${user.username}. Invite: https://discord.com/oauth2/authorize?${query}`);
    }
  };
  await bot.start();
}
