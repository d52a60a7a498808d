/** The bot on Discord: events in, answers out. */
import {
  type DiscordInteraction,
  type DiscordMessage,
  type DiscordReady,
  GatewayIntents,
} from "discordeno";
import type { Answer } from "../../commands.ts";
import { inSlices, withinTime } from "../commands/later.ts";
import { mayStartCommand } from "../commands/match.ts";
import type { World } from "../commands/world.ts";
import type { Program } from "../compile/code.ts";
import { prepareSearch } from "../help/words.ts";
import { mayAnswer, respondLive } from "../host/answer.ts";
import type { Shards } from "../host/cli.ts";
import { log, logFailure } from "../host/log.ts";
import type { LiveConfig } from "../host/watch.ts";
import { describeFailure } from "../model/failure.ts";
import { bits } from "../model/permissions.ts";
import { createAccess } from "./access.ts";
import { showActivity } from "./activity.ts";
import { fetchOwners } from "./application.ts";
import { askerOf, interactionAsker } from "./askers.ts";
import { createClient, stayConnected } from "./connection/bot.ts";
import { serverOf } from "./connection/skim.ts";
import { interactionDirectory, messageDirectory } from "./directory.ts";
import { trackGuilds } from "./guilds.ts";
import { answerInteraction } from "./interactions.ts";
import { createOutbox } from "./outbox.ts";
import { createGuilds } from "./packed.ts";
import { isFromPerson, toMessage } from "./payload.ts";
import { createRegistrar } from "./register.ts";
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
/** How long a channel's later answers wait for a command in code. */
const HOLD_LIMIT = 1000;

/** Runs until SIGINT or SIGTERM. */
export async function goOnline(
  live: LiveConfig,
  offline: World,
  connection: Connection & Program,
): Promise<void> {
  const bot = createClient({ ...connection, intents: INTENTS | (connection.intents ?? 0) });
  const world = { ...offline, bot, botId: `${bot.id}`, mentionsOnly: false };
  const register = createRegistrar(bot.rest, live);
  const outbox = createOutbox();
  const guilds = createGuilds();
  const announceActivity = showActivity(bot.gateway, live);
  let applicationId: string | undefined;
  const sender = { rest: bot.rest, accessTo: createAccess(guilds, world.botId) };

  function queue(message: DiscordMessage, answer: Answer): void {
    if (Array.isArray(answer) && !answer.length) return;
    outbox.add(message.channel_id, async () => {
      const replies = await withinTime(answer, HOLD_LIMIT);
      if (replies) await sendReplies({ ...sender, say: live.catalog.say }, message, replies);
      else Promise.resolve(answer).then((late) => queue(message, late));
    });
  }

  /** Most chat ends here, before its server is unpacked. */
  function concernsBot(text: string, guildId = ""): boolean {
    const botRoleId = text.includes("<@&") ? guilds.get(guildId)?.botRoleId : undefined;
    return mayAnswer(live, text, { guildId, botId: world.botId, botRoleId }, world);
  }

  function onMessage(message: DiscordMessage): void {
    if (!isFromPerson(message) || !concernsBot(message.content ?? "", message.guild_id)) return;
    const asker = askerOf(guilds, message.author.id, message, world.now());
    asker.directory = messageDirectory(guilds, message);
    asker.ownsApplication = live.owners?.includes(asker.id);
    const { botRoleId } = guilds.get(message.guild_id ?? "") ?? {};
    const authorName = asker.directory.nameOf("@", asker.id);
    queue(
      message,
      respondLive(live, { ...toMessage(message), authorName, asker, botRoleId }, world),
    );
  }

  function onInteraction(interaction: DiscordInteraction): void {
    const asker = interactionAsker(guilds, interaction, world.now());
    asker.directory = interactionDirectory(guilds, interaction);
    asker.ownsApplication = live.owners?.includes(asker.id);
    // Each is a queue of its own, so none waits behind a channel's backlog.
    outbox.add(interaction.id, () =>
      answerInteraction(live, { interaction, asker }, world)
        .catch((error) => logFailure("answer an interaction", error)));
  }

  function onReady({ user, application }: DiscordReady, shard: number): void {
    const query = `client_id=${application.id}&scope=${SCOPE}&permissions=${PERMISSIONS}`;
    const invite = `https://discord.com/oauth2/authorize?${query}`;
    log(`Ready as ${user.username} on shard ${shard}. Invite: ${invite}`);
    if (shard === 0) applicationId = application.id; // Of several processes, one registers.
    onReload();
  }

  async function onReload(): Promise<void> {
    if (applicationId) register(applicationId);
    announceActivity();
    // Autocomplete can't wait for an index to be built.
    if (live.catalog.slash) inSlices(() => prepareSearch(live.catalog.enabled));
    if (live.catalog.needsOwner) live.owners ??= await fetchOwners(bot.rest);
  }

  live.onReload = onReload;
  await onReload();

  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    log(`Failed in an event handler: ${describeFailure(event.reason)}`);
  });
  await connection.setup?.(bot);
  const toHandlers = bot.gateway.events.message;
  bot.gateway.events.message = (shard, packet) => {
    const { t, d } = packet;
    if (t === "MESSAGE_CREATE") onMessage(d as DiscordMessage);
    else if (t === "INTERACTION_CREATE") onInteraction(d as DiscordInteraction);
    else if (t === "READY") onReady(d as DiscordReady, shard.id);
    else if (t) trackGuilds(guilds, t, d, world.botId);
    if (connection.setup) toHandlers?.(shard, packet);
  };

  function wants(text: string, frame: string): boolean {
    if (bot.events.messageCreate ?? bot.events.raw) return true;
    return mayStartCommand(live.catalog.index, text, world.botId) &&
      concernsBot(text, serverOf(frame));
  }
  const doWithoutContent = (): boolean => world.mentionsOnly = !!live.catalog.slash;
  const { shards } = connection;
  await stayConnected(bot, { shards, wants, doWithoutContent, drained: outbox.drained });
}
