/** Discord's permission flags, and its rules for computing a member's permissions in a channel. */

/**
 * The names of the permissions, where the name at index n has bit n, and "-" marks an unused bit.
 * They are listed here because discordeno's own list lacks the newer ones.
 */
const BY_BIT = `CREATE_INSTANT_INVITE KICK_MEMBERS BAN_MEMBERS ADMINISTRATOR MANAGE_CHANNELS
  MANAGE_GUILD ADD_REACTIONS VIEW_AUDIT_LOG PRIORITY_SPEAKER STREAM VIEW_CHANNEL SEND_MESSAGES
  SEND_TTS_MESSAGES MANAGE_MESSAGES EMBED_LINKS ATTACH_FILES READ_MESSAGE_HISTORY MENTION_EVERYONE
  USE_EXTERNAL_EMOJIS VIEW_GUILD_INSIGHTS CONNECT SPEAK MUTE_MEMBERS DEAFEN_MEMBERS MOVE_MEMBERS
  USE_VAD CHANGE_NICKNAME MANAGE_NICKNAMES MANAGE_ROLES MANAGE_WEBHOOKS MANAGE_GUILD_EXPRESSIONS
  USE_APPLICATION_COMMANDS REQUEST_TO_SPEAK MANAGE_EVENTS MANAGE_THREADS CREATE_PUBLIC_THREADS
  CREATE_PRIVATE_THREADS USE_EXTERNAL_STICKERS SEND_MESSAGES_IN_THREADS USE_EMBEDDED_ACTIVITIES
  MODERATE_MEMBERS VIEW_CREATOR_MONETIZATION_ANALYTICS USE_SOUNDBOARD CREATE_GUILD_EXPRESSIONS
  CREATE_EVENTS USE_EXTERNAL_SOUNDS SEND_VOICE_MESSAGES - SET_VOICE_CHANNEL_STATUS SEND_POLLS
  USE_EXTERNAL_APPS PIN_MESSAGES BYPASS_SLOWMODE`.split(/\s+/);

export const PERMISSIONS = BY_BIT.filter((name) => name !== "-");
const ALL = -1n;

const BITS = new Map(BY_BIT.map((name, i) => [name, 1n << BigInt(i)]));

export function bits(...names: string[]): bigint {
  return names.reduce((sum, name) => sum | (BITS.get(name) ?? 0n), 0n);
}

export interface Overwrite {
  id: string;
  allow: bigint;
  deny: bigint;
}

interface Member {
  id: string;
  owner: boolean;
  timedOut: boolean;
  roleIds: string[];
  /** The server-wide permissions of @everyone and the member's roles, before any overwrites. */
  base: bigint;
}

interface ChannelRules {
  guildId: string;
  /** The channel's permission overwrites. For a thread, these are those of its parent channel. */
  overwrites: Overwrite[];
  kind: "text" | "thread" | "voice";
}

export function permissionsOf(member: Member, { guildId, overwrites, kind }: ChannelRules): bigint {
  let held = member.base;
  const has = (name: string): boolean => (held & bits(name)) !== 0n;
  if (member.owner || has("ADMINISTRATOR")) return ALL;
  for (const ids of [[guildId], member.roleIds, [member.id]]) {
    const layer = overwrites.filter(({ id }) => ids.includes(id));
    for (const { deny } of layer) held &= ~deny;
    for (const { allow } of layer) held |= allow;
  }
  held &= ~bits("ADMINISTRATOR"); // It means nothing in an overwrite.
  if (!has("VIEW_CHANNEL")) return 0n;
  if (member.timedOut) return held & bits("VIEW_CHANNEL", "READ_MESSAGE_HISTORY");
  if (kind === "thread") {
    const send = bits("SEND_MESSAGES");
    held = has("SEND_MESSAGES_IN_THREADS") ? held | send : held & ~send;
  }
  if (!has("SEND_MESSAGES")) {
    held &= ~bits("MENTION_EVERYONE", "SEND_TTS_MESSAGES", "ATTACH_FILES", "EMBED_LINKS");
  }
  return kind === "voice" && !has("CONNECT") ? held & ~bits("MANAGE_CHANNELS") : held;
}
