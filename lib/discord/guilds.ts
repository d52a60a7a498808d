/** What checks need to know of each server, kept current from the gateway's events. */
import type { DiscordChannel, DiscordGuild, DiscordMember, DiscordRole } from "discordeno";
import type { Asker } from "../model/message.ts";
import { type Overwrite, permissionsOf } from "../model/permissions.ts";

interface Guild {
  ownerId: string;
  roles: Map<string, { id: string; name: string; position: number; permissions: bigint }>;
  channels: Map<
    string,
    { name: string; nsfw: boolean; voice: boolean; categoryId?: string; overwrites: Overwrite[] }
  >;
  /** The channel that each open thread is in. */
  threads: Map<string, string>;
}

export type Guilds = Map<string, Guild>;

/** The fields of all the events that `trackGuilds` reads. */
type Event = DiscordGuild & DiscordChannel & {
  role: DiscordRole;
  role_id: string;
  channel_ids?: string[];
};

const VOICE_AND_STAGE = [2, 13];

function setRole({ roles }: Guild, { id, name, position, permissions }: DiscordRole): void {
  roles.set(id, { id, name, position, permissions: BigInt(permissions) });
}

function setChannel({ channels }: Guild, channel: DiscordChannel): void {
  const { id, type, name = "", nsfw = false, parent_id, permission_overwrites = [] } = channel;
  const overwrites = permission_overwrites.map(({ id, allow = "0", deny = "0" }) => (
    { id, allow: BigInt(allow), deny: BigInt(deny) }
  ));
  const voice = VOICE_AND_STAGE.includes(type);
  channels.set(id, { name, nsfw, voice, categoryId: parent_id ?? undefined, overwrites });
}

/** Discord announces a thread again when it is unarchived. */
function setThread({ threads }: Guild, { id, parent_id, thread_metadata }: DiscordChannel): void {
  if (parent_id && !thread_metadata?.archived) threads.set(id, parent_id);
  else threads.delete(id);
}

function dropThreads({ threads }: Guild, channelIds?: string[]): void {
  for (const [id, parent] of threads) if (channelIds?.includes(parent) ?? true) threads.delete(id);
}

export function trackGuilds(guilds: Guilds, type: string, data: unknown): void {
  const event = data as Event;
  if (type === "GUILD_CREATE") {
    guilds.set(event.id, {
      ownerId: "",
      roles: new Map(),
      channels: new Map(),
      threads: new Map(),
    });
  }
  const guild = guilds.get(event?.guild_id ?? event?.id);
  if (!guild) return;
  switch (type) {
    case "GUILD_CREATE":
    case "GUILD_UPDATE":
      guild.ownerId = event.owner_id;
      if (event.roles) guild.roles.clear();
      event.roles?.forEach((role) => setRole(guild, role));
      event.channels?.forEach((channel) => setChannel(guild, channel));
      return event.threads?.forEach((thread) => setThread(guild, thread));
    case "GUILD_DELETE":
      guilds.delete(event.id);
      return;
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

/** Messages and interactions both carry the member's roles, so members are never stored. */
export interface Origin {
  channel_id: string;
  guild_id?: string;
  member?: Pick<DiscordMember, "roles" | "communication_disabled_until">;
}

export function askerOf(guilds: Guilds, id: string, origin: Origin, now: number): Asker {
  const { channel_id: channelId, guild_id: guildId, member } = origin;
  const guild = guilds.get(guildId ?? "");
  if (!guildId || !guild || !member) return { id, channelId, guildId };
  const roles = [...member.roles, guildId].flatMap((id) => guild.roles.get(id) ?? [])
    .sort((a, b) => b.position - a.position || Number(BigInt(a.id) - BigInt(b.id)));
  const parentId = guild.threads.get(channelId);
  const channel = guild.channels.get(parentId ?? channelId);
  if (!channel) return { id, channelId, guildId, roles };

  const { name, nsfw, categoryId, overwrites, voice } = channel;
  const permissions = permissionsOf({
    id,
    owner: id === guild.ownerId,
    timedOut: Date.parse(member.communication_disabled_until ?? "") > now,
    roleIds: member.roles,
    base: roles.reduce((sum, { permissions }) => sum | permissions, 0n),
  }, { guildId, overwrites, kind: parentId ? "thread" : voice ? "voice" : "text" });
  const place = { id: parentId ?? channelId, name, nsfw, categoryId };
  return { id, channelId, guildId, roles, permissions, channel: place };
}
