/** The bot on Discord: events in, answers out. */
import { Buffer } from "node:buffer";
import {
  type Bot,
  calculateBits,
  createBot,
  delay,
  type DiscordMessage,
  type DiscordReady,
  GatewayIntents,
} from "discordeno";
import { respond, type World } from "../../commands.ts";
import type { Live } from "../config/watch.ts";
import { Fatal, log } from "../log.ts";
import { match } from "../match.ts";
import { WRONG_TOKEN } from "../token.ts";
import { openGateway, type Shards } from "./gateway.ts";
import { createOutbox } from "./outbox.ts";
import { isFromPerson } from "./payload.ts";
import { steady } from "./rest.ts";
import { sendReplies } from "./send.ts";

export interface Connection {
  token: string;
  apiUrl?: string;
  shards?: Shards;
}

const INTENTS = GatewayIntents.GuildMessages | GatewayIntents.DirectMessages |
  GatewayIntents.MessageContent;
const PERMISSIONS = calculateBits([
  "VIEW_CHANNEL",
  "SEND_MESSAGES",
  "SEND_MESSAGES_IN_THREADS",
  "READ_MESSAGE_HISTORY",
]);
const DRAIN_LIMIT = 5000;

/** Runs until SIGINT or SIGTERM. */
export async function goOnline(live: Live, world: World, connection: Connection): Promise<void> {
  const bot = createClient(connection);
  const outbox = createOutbox();

  function onMessage(message: DiscordMessage): void {
    const text = message.content ?? "";
    if (!isFromPerson(message)) return;
    const { id, author, channel_id, guild_id } = message;
    const asker = { id: author.id, channelId: channel_id, guildId: guild_id };
    const replies = respond(live.catalog, { text, asker }, world);
    if (!replies.length) return;
    outbox.add(channel_id, () => sendReplies(bot.rest, { id, channel_id }, replies));
  }

  function onReady({ user, application }: DiscordReady, shard: number): void {
    const query = `client_id=${application.id}&scope=bot&permissions=${PERMISSIONS}`;
    const invite = `https://discord.com/oauth2/authorize?${query}`;
    log(`Ready as ${user.username} on shard ${shard}. Invite: ${invite}`);
  }

  bot.gateway.events.message = (shard, { t, d }) => {
    if (t === "MESSAGE_CREATE") onMessage(d as DiscordMessage);
    else if (t === "READY") onReady(d as DiscordReady, shard.id);
  };

  const wants = (text: string): boolean => match(live.catalog.index, text) !== undefined;
  await Promise.race([openGateway(bot, { shards: connection.shards, wants }), signalled()]);
  log("Stopping.");
  bot.gateway.events.message = undefined;
  await Promise.race([outbox.drained(), delay(DRAIN_LIMIT)]);
  // Code 1000 shows the bot as offline at once. The pause lets the close frame out.
  await bot.gateway.shutdown(1000, "Stopping");
  await delay(100);
}

function createClient({ token, apiUrl }: Connection): Bot {
  // A token starts with the bot's ID. discordeno throws without one, and fetch on a stray character.
  const id = Buffer.from(token.split(".")[0], "base64").toString();
  if (!/^\d+$/.test(id) || /[^\w.=-]/.test(token)) throw new Fatal(WRONG_TOKEN);
  const quiet = (): void => {};
  const logger = { debug: quiet, info: quiet, warn: quiet, error: quiet, fatal: quiet };
  const bot = createBot({ token, intents: INTENTS, loggerFactory: () => logger });
  // Not the `proxy` option, which would turn rate limiting off.
  if (apiUrl) bot.rest.baseUrl = apiUrl;
  steady(bot.rest);
  return bot;
}

function signalled(): Promise<void> {
  return new Promise((resolve) => {
    Deno.addSignalListener("SIGINT", resolve);
    Deno.addSignalListener(Deno.build.os === "windows" ? "SIGBREAK" : "SIGTERM", resolve);
  });
}
