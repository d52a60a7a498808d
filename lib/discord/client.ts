/**
 * Runs the bot on Discord: connects, and routes each gateway event to the code that handles chat,
 * slash commands or the cache of servers.
 */
import {
  type DiscordGuild,
  type DiscordInteraction,
  type DiscordMessage,
  type DiscordReady,
  GatewayIntents,
} from "discordeno";
import { mentionOf } from "../commands/prefixes.ts";
import { withinTime } from "../commands/waiting.ts";
import type { World } from "../commands/world.ts";
import type { Program } from "../compile/program.ts";
import type { Shards } from "../host/cli.ts";
import { LimitedLog } from "../host/limited-log.ts";
import { exitIfFatal, log, logFailure } from "../host/log.ts";
import { countCommands, type LiveConfig } from "../host/reload.ts";
import { describeFailure } from "../model/failure.ts";
import { bits } from "../model/permissions.ts";
import { showActivity } from "./activity.ts";
import { Chat } from "./chat/answer.ts";
import { skim } from "./chat/skim.ts";
import { createClient, stayConnected } from "./connection/bot.ts";
import { interactionAsker } from "./servers/askers.ts";
import { interactionDirectory } from "./servers/directory.ts";
import { type Guilds, trackGuilds } from "./servers/guilds.ts";
import { MissingNames } from "./servers/missing-names.ts";
import { learnOwners } from "./servers/owners.ts";
import { Trust } from "./servers/trust.ts";
import { answerInteraction } from "./slash/interactions.ts";
import { createRegistrar } from "./slash/register.ts";

interface Connection {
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

/**
 * How many milliseconds the login waits to learn who owns the application. Until that is known,
 * moderators may be refused, but public commands shouldn't have to wait for long.
 */
const OWNERS_PATIENCE = 3000;

/** Connects to Discord and answers commands until the process gets SIGINT or SIGTERM. */
export async function goOnline(
  live: LiveConfig,
  offline: World,
  connection: Connection & Program,
): Promise<void> {
  const bot = createClient({ ...connection, intents: INTENTS | (connection.intents ?? 0) });
  const guilds: Guilds = new Map();
  const trust = new Trust(live, guilds);
  const world = {
    ...offline,
    bot,
    botId: `${bot.id}`,
    mentionsOnly: false,
    onUntrusted: (guildId: string): void => trust.logRefusal(guildId),
    // This logs the errors of commands and hooks. It has a limit, because anyone can call a command
    // that throws as often as they like.
    log: new LimitedLog("errors in commands", log).asFunction(),
  };
  const register = createRegistrar(bot.rest, live);
  const announceActivity = showActivity(bot.gateway, live);
  let applicationId: string | undefined;
  let owners: Promise<string[]> | undefined;
  // The count of commands is not logged until the first login succeeds, so that a failed login
  // prints only the advice on how to fix it.
  let count: string | undefined = await countCommands(live);
  const chat = new Chat(live, world, guilds, trust);
  const missingNames = new MissingNames(
    guilds,
    new LimitedLog("missing roles and channels", log).asFunction(),
    () => bot.gateway.totalShards,
  );

  function onInteraction(interaction: DiscordInteraction): void {
    const asker = interactionAsker(guilds, interaction);
    asker.directory = interactionDirectory(guilds, interaction);
    trust.vouchFor(asker);
    if (asker.guildId) trust.notice(asker.guildId);
    // Use the interaction's ID as the queue's key. Each interaction then has a queue of its own,
    // and never waits behind a channel's chat answers.
    chat.outbox.add(interaction.id, () =>
      answerInteraction(live, { interaction, asker }, world)
        .catch((error) => logFailure("answer an interaction", error)));
  }

  function onReady({ user, application }: DiscordReady, shard: number): void {
    const query = `client_id=${application.id}&scope=${SCOPE}&permissions=${PERMISSIONS}`;
    const invite = `https://discord.com/oauth2/authorize?${query}`;
    if (count) log(count);
    count = undefined;
    log(`Ready as ${user.username} on shard ${shard}. Invite: ${invite}`);
    // Slash commands are registered only once `applicationId` is set. If the shards are split over
    // several processes, only the process with shard 0 should register them.
    if (shard === 0) applicationId = application.id;
    onReload();
  }

  async function onReload(): Promise<void> {
    if (applicationId) register(applicationId);
    announceActivity();
    if (live.catalog.needsOwner) live.owners = await (owners ??= learnOwners(bot.rest));
    for (const id of guilds.keys()) trust.notice(id);
  }

  live.onReload = (): Promise<void> => {
    missingNames.watch(live.catalog.namesInChecks);
    return onReload();
  };
  await withinTime(Promise.resolve(live.onReload()), OWNERS_PATIENCE);

  // A program that embeds the bot can add its own event handlers. If one of them rejects, log the
  // error and carry on, so that the bug loses one event and doesn't end the process.
  addEventListener("unhandledrejection", (event) => {
    exitIfFatal(event.reason);
    event.preventDefault();
    log(`Failed in an event handler: ${describeFailure(event.reason)}`);
  });
  await connection.setup?.(bot);
  const toHandlers = bot.gateway.events.message;
  bot.gateway.events.message = (shard, packet) => {
    const { t, d } = packet;
    Promise.try(() => {
      if (t?.startsWith("MESSAGE_")) return chat.on(t, d as DiscordMessage);
      if (t === "INTERACTION_CREATE") return onInteraction(d as DiscordInteraction);
      if (!t) return;
      trackGuilds(guilds, t, d, world.botId);
      missingNames.on(t, d, shard.id);
      const joined = t === "GUILD_CREATE" && (d as DiscordGuild).id;
      if (joined && guilds.has(joined)) trust.notice(joined);
      if (t === "READY") onReady(d as DiscordReady, shard.id);
    }).catch((error) => logFailure(`handle ${t}`, error));
    if (connection.setup) toHandlers?.(shard, packet);
  };

  await stayConnected(bot, {
    shards: connection.shards,
    // `skim` drops ordinary chat without parsing it. Don't use it if a program that embeds the bot
    // has its own `messageCreate` or `raw` handler, because that handler must get every message.
    skim: (frame) =>
      bot.events.messageCreate ?? bot.events.raw
        ? undefined
        : skim(frame, live.catalog, world.hooks),
    doWithoutContent(): boolean {
      live.onlyPrefix = mentionOf(world.botId);
      return world.mentionsOnly = Boolean(live.catalog.slash);
    },
    drained: () => chat.turns.ended().then(() => chat.outbox.drained()),
  });
}
