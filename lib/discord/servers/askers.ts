/**
 * Builds the `Asker` for a message or an interaction: the user who called a command, with the
 * channel, roles and permissions that the command's checks look at.
 */
import { ChannelTypes } from "@discordeno/types";
import type { DiscordInteraction } from "discordeno";
import { type Asker, type Directory, plainAsker } from "../../model/message.ts";
import { bits, permissionsOf } from "../../model/permissions.ts";
import { type Guild, type Guilds, type Membership, readOverwrites } from "./guilds.ts";

/**
 * Where a message or an interaction came from. Both carry the sender's roles in `member`, so the
 * bot never needs to store a server's members.
 */
export interface Origin {
  channel_id: string;
  guild_id?: string;
  member?: Membership;
}

const ADMIN = bits("ADMINISTRATOR");
const THREADS = [
  ChannelTypes.AnnouncementThread,
  ChannelTypes.PublicThread,
  ChannelTypes.PrivateThread,
];

/**
 * Looks up roles by ID and sorts them, highest first. For a server that the bot is not in, only the
 * IDs are known, so the other fields get empty values.
 */
function rolesOf(guild: Guild | undefined, ids: string[]): NonNullable<Asker["roles"]> {
  return ids.filter((id) => !guild || guild.roles.has(id))
    .map((id) => {
      const { name = "", position = 0, permissions = 0 } = guild?.roles.get(id) ?? {};
      return { id, name, position, permissions: BigInt(permissions) };
    })
    .sort((a, b) => b.position - a.position || Number(BigInt(a.id) - BigInt(b.id)));
}

/** Describes the channel with this ID or, for a thread's ID, the thread's parent channel. */
function channelOf(guild: Guild | undefined, channelId: string): Asker["channel"] {
  const id = guild?.threads.get(channelId)?.parentId ?? channelId;
  const channel = guild?.channels.get(id);
  return channel &&
    { id, name: channel.name, nsfw: channel.nsfw ?? false, categoryId: channel.categoryId };
}

/** The permissions that a member's roles give, with @everyone, whose ID is the server's. */
const baseOf = (guild: Guild, guildId: string, { roles }: Membership): bigint =>
  [...roles, guildId].reduce((sum, id) => sum | BigInt(guild.roles.get(id)?.permissions ?? 0), 0n);

/**
 * The permissions of the user `id` in the channel of `origin`. Undefined if the server, the channel
 * or the user's membership is unknown.
 */
export function permissionsIn(
  guilds: Guilds,
  id: string,
  origin: Origin,
): bigint | undefined {
  const { channel_id: channelId, guild_id: guildId = "", member } = origin;
  const guild = guilds.get(guildId);
  const parentId = guild?.threads.get(channelId)?.parentId;
  const channel = guild?.channels.get(parentId ?? channelId);
  if (!guild || !channel || !member) return;
  return permissionsOf({
    id,
    owner: id === guild.ownerId,
    timedOut: Date.parse(member.communication_disabled_until ?? "") > Date.now(),
    roleIds: member.roles,
    base: baseOf(guild, guildId, member),
  }, {
    guildId,
    overwrites: readOverwrites(channel.overwrites),
    kind: parentId ? "thread" : channel.voice ? "voice" : "text",
  });
}

/**
 * The sender of a chat message. Most messages need only the IDs, so the channel, roles and
 * permissions are not worked out until they are read.
 */
export class MessageAsker implements Asker {
  channelId: string;
  guildId?: string;
  directory?: Directory;
  ownsApplication?: boolean;
  isTrusted?: boolean;
  #guilds: Guilds;
  #origin: Origin;
  #roles: Asker["roles"];
  #permissions: Asker["permissions"];

  constructor(guilds: Guilds, readonly id: string, origin: Origin) {
    this.channelId = origin.channel_id;
    this.guildId = origin.guild_id;
    this.#guilds = guilds;
    this.#origin = origin;
  }

  get channel(): Asker["channel"] {
    return channelOf(this.#guilds.get(this.guildId ?? ""), this.channelId);
  }

  get roles(): Asker["roles"] {
    const { guild_id, member } = this.#origin;
    if (!guild_id || !member) return undefined;
    return this.#roles ??= rolesOf(this.#guilds.get(guild_id), [...member.roles, guild_id]);
  }

  get permissions(): Asker["permissions"] {
    return this.#permissions ??= permissionsIn(this.#guilds, this.id, this.#origin);
  }
}

/**
 * The user behind an interaction. The channel and permissions come from the interaction itself
 * where it has them, because it may come from a channel that the gateway never told the bot about.
 */
export function interactionAsker(guilds: Guilds, interaction: DiscordInteraction): Asker {
  const { member, user = member?.user, guild_id, channel, channel_id = channel?.id ?? "" } =
    interaction;
  const asker = plainAsker(new MessageAsker(guilds, user!.id, { channel_id, guild_id, member }));
  if (!guild_id) return asker;
  if (member?.permissions) {
    asker.permissions = BigInt(member.permissions);
    // Discord's figure includes the channel's overwrites, in which this bit means nothing.
    const guild = guilds.get(guild_id);
    const isAdmin = !guild || guild.ownerId === asker.id || baseOf(guild, guild_id, member) & ADMIN;
    if (!isAdmin) asker.permissions &= ~ADMIN;
  }
  if (!channel) return asker;
  const { type = 0, name = "", nsfw = false, parent_id: parentId } = channel;
  asker.channel = THREADS.includes(type) && parentId
    ? channelOf(guilds.get(guild_id), parentId) ?? { id: parentId, name: "", nsfw }
    : { id: channel_id, name, nsfw, categoryId: parentId ?? undefined };
  return asker;
}
