/** Who is asking, where, and with what permissions. */
import type { DiscordInteraction } from "discordeno";
import type { Asker } from "../../model/message.ts";
import { permissionsOf } from "../../model/permissions.ts";
import { type Guild, type Guilds, type Membership, readOverwrites } from "./guilds.ts";

/** Messages and interactions both carry the member's roles, so members are never stored. */
export interface Origin {
  channel_id: string;
  guild_id?: string;
  member?: Membership;
}

const THREADS = [10, 11, 12];

/** Highest first. In a server that the bot is not in, a role has only its ID. */
function rolesOf(guild: Guild | undefined, ids: string[]): NonNullable<Asker["roles"]> {
  return ids.flatMap((id) => guild ? guild.roles.get(id) ?? [] : { id, name: "", position: 0 })
    .sort((a, b) => b.position - a.position || Number(BigInt(a.id) - BigInt(b.id)));
}

/** For a thread, the channel that it is in. */
function channelOf(guild: Guild | undefined, channelId: string): Asker["channel"] {
  const id = guild?.threads.get(channelId)?.parentId ?? channelId;
  const channel = guild?.channels.get(id);
  return channel && { id, name: channel.name, nsfw: channel.nsfw, categoryId: channel.categoryId };
}

/** Nothing, where the bot knows too little to tell. */
export function permissionsIn(
  guilds: Guilds,
  id: string,
  origin: Origin,
  now = Date.now(),
): bigint | undefined {
  const { channel_id: channelId, guild_id: guildId = "", member } = origin;
  const guild = guilds.get(guildId);
  const parentId = guild?.threads.get(channelId)?.parentId;
  const channel = guild?.channels.get(parentId ?? channelId);
  if (!guild || !channel || !member) return;
  const roles = [...member.roles, guildId].flatMap((id) => guild.roles.get(id) ?? []);
  return permissionsOf({
    id,
    owner: id === guild.ownerId,
    timedOut: Date.parse(member.communication_disabled_until ?? "") > now,
    roleIds: member.roles,
    base: roles.reduce((sum, { permissions }) => sum | permissions, 0n),
  }, {
    guildId,
    overwrites: readOverwrites(channel.overwrites),
    kind: parentId ? "thread" : channel.voice ? "voice" : "text",
  });
}

export function askerOf(guilds: Guilds, id: string, origin: Origin, now: number): Asker {
  const { channel_id: channelId, guild_id: guildId, member } = origin;
  if (!guildId || !member) return { id, channelId, guildId };
  const guild = guilds.get(guildId);
  return {
    id,
    channelId,
    guildId,
    roles: rolesOf(guild, [...member.roles, guildId]),
    channel: channelOf(guild, channelId),
    permissions: permissionsIn(guilds, id, origin, now),
  };
}

/** An interaction describes its own place, which the gateway may never have shown to the bot. */
export function interactionAsker(
  guilds: Guilds,
  interaction: DiscordInteraction,
  now: number,
): Asker {
  const { member, user = member?.user, guild_id, channel, channel_id = channel?.id ?? "" } =
    interaction;
  const asker = askerOf(guilds, user!.id, { channel_id, guild_id, member }, now);
  if (!guild_id) return asker;
  if (member?.permissions) asker.permissions = BigInt(member.permissions);
  if (!channel) return asker;
  const { type = 0, name = "", nsfw = false, parent_id: parentId } = channel;
  asker.channel = THREADS.includes(type) && parentId
    ? channelOf(guilds.get(guild_id), parentId) ?? { id: parentId, name: "", nsfw }
    : { id: channel_id, name, nsfw, categoryId: parentId ?? undefined };
  return asker;
}
