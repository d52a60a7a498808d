/**
 * A cache of each server's (guild's) roles, channels and threads, kept current from gateway events.
 * It is used for commands' checks, and to work out the bot's own permissions.
 */
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { DiscordChannel, DiscordGuild, DiscordMember, DiscordRole } from "discordeno";
import type { Overwrite } from "../../model/permissions.ts";

export class Guild {
  name = "";
  ownerId = "";
  /** The name and parent channel of each thread that is not archived, by the thread's ID. */
  threads = new Map<string, { parentId: string; name: string }>();
  /** The bot's own roles in this server, and its time-out if it has one. */
  self?: Membership;
  botRoleId?: string;
  /** Counts the events that may have changed what the bot is allowed to do. */
  changes = 0;
  #tables: Tables | Uint8Array = { roles: new Map(), channels: new Map() };

  get roles(): Map<string, Role> {
    return (this.#tables = this.peek()).roles;
  }

  get channels(): Map<string, Channel> {
    return (this.#tables = this.peek()).channels;
  }

  /**
   * Returns the roles and channels for a single use. The getters keep them decompressed from then
   * on, whereas this leaves them compressed if they were.
   */
  peek(): Tables {
    if (!(this.#tables instanceof Uint8Array)) return this.#tables;
    const [roles, channels] = JSON.parse(`${inflateRawSync(this.#tables)}`);
    return { roles: new Map(roles), channels: new Map(channels) };
  }

  /**
   * Compresses the roles and channels to save memory, until a getter next reads them. Most of a
   * large bot's servers are quiet, so theirs are never read.
   */
  pack(): void {
    const text = JSON.stringify([[...this.roles], [...this.channels]]);
    // zlib's result is a view of a larger buffer, so it is copied to let that buffer be freed.
    this.#tables = new Uint8Array(deflateRawSync(text, { level: 1 }));
  }
}

type Tables = Pick<Guild, "roles" | "channels">;
type Role = Pick<DiscordRole, "name" | "position" | "permissions">;

interface Channel {
  name: string;
  nsfw?: true;
  voice?: true;
  /** Set for a heading in Discord's sidebar, which Discord's API calls a category channel. */
  heading?: true;
  categoryId?: string;
  /**
   * The channel's permission overwrites, as "id allow deny,id allow deny". Few are ever read, so
   * they stay in this compact form until `readOverwrites` parses them.
   */
  overwrites: string;
}

export type Membership = Pick<DiscordMember, "roles" | "communication_disabled_until">;

export type Guilds = Map<string, Guild>;

/** The fields of all the events that `trackGuilds` reads. */
type Event = DiscordGuild & DiscordChannel & {
  user?: { id: string };
  role: DiscordRole;
  role_id: string;
  channel_ids?: string[];
};

const VOICE_AND_STAGE = [2, 13];
const HEADING = 4;
/**
 * The flag of a channel that the bot may not see. Discord sends a made-up name and made-up
 * overwrites for such a channel, so it is left out of the cache.
 */
const OBFUSCATED = 1 << 17;

function setRole({ roles }: Guild, { id, name, position, permissions }: DiscordRole): void {
  roles.set(id, { name, position, permissions });
}

function setChannel({ channels }: Guild, channel: DiscordChannel): void {
  if ((channel.flags ?? 0) & OBFUSCATED) {
    channels.delete(channel.id);
    return;
  }
  const { id, type, name = "", nsfw = false, parent_id, permission_overwrites = [] } = channel;
  const overwrites = permission_overwrites.map(({ id, allow = "0", deny = "0" }) =>
    `${id} ${allow} ${deny}`
  ).join();
  const voice = VOICE_AND_STAGE.includes(type) || undefined;
  channels.set(id, {
    name,
    nsfw: nsfw || undefined,
    voice,
    heading: type === HEADING || undefined,
    categoryId: parent_id ?? undefined,
    overwrites,
  });
}

export function readOverwrites(text: string): Overwrite[] {
  return (text ? text.split(",") : []).map((each) => {
    const [id, allow, deny] = each.split(" ");
    return { id, allow: BigInt(allow), deny: BigInt(deny) };
  });
}

/**
 * Stores a thread, or forgets it if it is archived. Forgetting is safe, because Discord sends the
 * thread again when it is unarchived.
 */
function setThread(
  { threads }: Guild,
  { id, name = "", parent_id, thread_metadata }: DiscordChannel,
): void {
  if (parent_id && !thread_metadata?.archived) threads.set(id, { parentId: parent_id, name });
  else threads.delete(id);
}

function dropThreads({ threads }: Guild, channelIds?: string[]): void {
  for (const [id, { parentId }] of threads) {
    if (channelIds?.includes(parentId) ?? true) threads.delete(id);
  }
}

function setSelf(guild: Guild, { roles, communication_disabled_until }: Membership): void {
  guild.self = { roles, communication_disabled_until };
}

const TRACKED = /^(?:GUILD(?:_ROLE|_MEMBER)?|CHANNEL|THREAD)_(?:CREATE|UPDATE|DELETE|LIST_SYNC)$/;

export function trackGuilds(guilds: Guilds, type: string, data: unknown, botId?: string): void {
  const event = data as Event;
  if (!TRACKED.test(type) || type === "GUILD_MEMBER_UPDATE" && event.user?.id !== botId) return;
  const id = event.guild_id ?? event.id;
  // During an outage, a server may arrive with nothing but its ID.
  if (type === "GUILD_DELETE" || event.unavailable) {
    guilds.delete(id);
    return;
  }
  if (type === "GUILD_CREATE") guilds.set(id, new Guild());
  const guild = guilds.get(id);
  if (!guild) return;
  applyEvent(guild, type, event, botId);
  if (type === "GUILD_CREATE") guild.pack();
}

function applyEvent(guild: Guild, type: string, event: Event, botId?: string): void {
  if (/_(UPDATE|DELETE)$/.test(type)) guild.changes++;
  const botRole = (event.roles ?? [event.role]).find((role) =>
    botId && role?.tags?.bot_id === botId
  );
  if (botRole) guild.botRoleId = botRole.id;
  switch (type) {
    case "GUILD_CREATE":
    case "GUILD_UPDATE":
      guild.name = event.name;
      guild.ownerId = event.owner_id;
      for (const member of event.members ?? []) {
        if (member.user?.id === botId) setSelf(guild, member);
      }
      if (event.roles) guild.roles.clear();
      event.roles?.forEach((role) => setRole(guild, role));
      event.channels?.forEach((channel) => setChannel(guild, channel));
      return event.threads?.forEach((thread) => setThread(guild, thread));
    case "GUILD_MEMBER_UPDATE":
      return setSelf(guild, event as unknown as Membership);
    case "GUILD_ROLE_CREATE":
    case "GUILD_ROLE_UPDATE":
      return setRole(guild, event.role);
    case "GUILD_ROLE_DELETE":
      guild.roles.delete(event.role_id);
      return;
    case "CHANNEL_CREATE":
    case "CHANNEL_UPDATE":
      return setChannel(guild, event);
    case "CHANNEL_DELETE":
      guild.channels.delete(event.id);
      return dropThreads(guild, [event.id]);
    case "THREAD_CREATE":
    case "THREAD_UPDATE":
      return setThread(guild, event);
    case "THREAD_DELETE":
      guild.threads.delete(event.id);
      return;
    case "THREAD_LIST_SYNC":
      dropThreads(guild, event.channel_ids);
      return event.threads?.forEach((thread) => setThread(guild, thread));
  }
}
