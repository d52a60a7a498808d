/** The bot on Discord: events in, answers out. */
import { Buffer } from "node:buffer";
import {
  createBot,
  createDesiredPropertiesObject,
  delay,
  type DiscordInteraction,
  type DiscordMessage,
  type DiscordReady,
  GatewayIntents,
  type InternalBot,
} from "discordeno";
import { type Answer, respond, type World } from "../../commands.ts";
import type { Program } from "../code.ts";
import type { Live } from "../config/watch.ts";
import { Fatal, log } from "../log.ts";
import { ANYWHERE, match } from "../match.ts";
import { bits } from "../permissions.ts";
import { WRONG_TOKEN } from "../token.ts";
import { openGateway, type Shards } from "./gateway.ts";
import { askerOf, type Guilds, track } from "./guilds.ts";
import { answerInteraction } from "./interactions.ts";
import { createOutbox } from "./outbox.ts";
import { inTime } from "./pace.ts";
import { isFromPerson } from "./payload.ts";
import { registrar } from "./register.ts";
import { explain, steady } from "./rest.ts";
import { sendReplies } from "./send.ts";

export interface Connection {
  token: string;
  apiUrl?: string;
  shards?: Shards;
}

const INTENTS = GatewayIntents.Guilds | GatewayIntents.GuildMessages |
  GatewayIntents.DirectMessages | GatewayIntents.MessageContent;
const SCOPE = "bot%20applications.commands";
const PERMISSIONS = bits(
  "VIEW_CHANNEL",
  "SEND_MESSAGES",
  "SEND_MESSAGES_IN_THREADS",
  "READ_MESSAGE_HISTORY",
  "EMBED_LINKS",
);
const DRAIN_LIMIT = 5000;
/** How long a channel's later answers wait for a command in code. */
const HOLD_LIMIT = 1000;

/** Runs until SIGINT or SIGTERM. */
export async function goOnline(
  live: Live,
  offline: World,
  connection: Connection & Program,
): Promise<void> {
  const bot = createClient(connection);
  const world = { ...offline, bot, botId: `${bot.id}`, mentionsOnly: false };
  const register = registrar(bot.rest, live);
  const outbox = createOutbox();
  const guilds: Guilds = new Map();

  function queue(message: DiscordMessage, answer: Answer): void {
    if (Array.isArray(answer) && !answer.length) return;
    outbox.add(message.channel_id, async () => {
      const replies = await inTime(answer, HOLD_LIMIT);
      if (replies) await sendReplies(bot.rest, message, replies);
      else Promise.resolve(answer).then((late) => queue(message, late));
    });
  }

  function onMessage(message: DiscordMessage): void {
    if (!isFromPerson(message)) return;
    const asker = askerOf(guilds, message.author.id, message, world.now());
    queue(message, respond(live.catalog, { text: message.content ?? "", asker }, world));
  }

  function onInteraction(interaction: DiscordInteraction): void {
    const { id, member, user = member?.user, guild_id, channel_id = "" } = interaction;
    const asker = askerOf(guilds, user!.id, { channel_id, guild_id, member }, world.now());
    // Each is a queue of its own, so none waits behind a channel's backlog.
    outbox.add(id, () =>
      answerInteraction(live.catalog, { interaction, asker }, world)
        .catch((error) => log(`Failed to answer an interaction: ${explain(error)}.`)));
  }

  function onReady({ user, application }: DiscordReady, shard: number): void {
    const query = `client_id=${application.id}&scope=${SCOPE}&permissions=${PERMISSIONS}`;
    const invite = `https://discord.com/oauth2/authorize?${query}`;
    log(`Ready as ${user.username} on shard ${shard}. Invite: ${invite}`);
    if (shard !== 0) return; // Of several processes, one registers.
    live.onReload = () => register(application.id);
    live.onReload();
  }

  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    log(`Failed in an event handler: ${explain(event.reason)}`);
  });
  await connection.setup?.(bot);
  const toHandlers = bot.gateway.events.message;
  bot.gateway.events.message = (shard, packet) => {
    const { t, d } = packet;
    if (t === "MESSAGE_CREATE") onMessage(d as DiscordMessage);
    else if (t === "INTERACTION_CREATE") onInteraction(d as DiscordInteraction);
    else if (t === "READY") onReady(d as DiscordReady, shard.id);
    else if (t) track(guilds, t, d);
    if (connection.setup) toHandlers?.(shard, packet);
  };

  const everywhere = { guildId: ANYWHERE, botId: world.botId };
  const wants = (text: string): boolean =>
    Boolean(
      bot.events.messageCreate ?? bot.events.raw ?? match(live.catalog.index, text, everywhere),
    );
  const doWithoutContent = (): boolean => world.mentionsOnly = !!live.catalog.slash;
  const { shards } = connection;
  await Promise.race([openGateway(bot, { shards, wants, doWithoutContent }), signalled()]);
  log("Stopping.");
  bot.gateway.events.message = undefined;
  await inTime(outbox.drained(), DRAIN_LIMIT);
  // Code 1000 shows the bot as offline at once. The pause lets the close frame out.
  await bot.gateway.shutdown(1000, "Stopping");
  await delay(100);
}

function createClient({ token, apiUrl, intents = 0 }: Connection & Program): InternalBot {
  // A token starts with the bot's ID. discordeno throws without one, and fetch on a stray character.
  const id = Buffer.from(token.split(".")[0], "base64").toString();
  if (!/^\d+$/.test(id) || /[^\w.=-]/.test(token)) throw new Fatal(WRONG_TOKEN);
  const quiet = (): void => {};
  const logger = { debug: quiet, info: quiet, warn: quiet, error: quiet, fatal: quiet };
  const bot = createBot({
    token,
    intents: INTENTS | intents,
    desiredProperties: createDesiredPropertiesObject({}, true),
    loggerFactory: () => logger,
  });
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
