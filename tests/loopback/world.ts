/** Who and what the loopback Discord starts with. */

export const BOT = { id: "900000000000000001", username: "TestBot", discriminator: "0", bot: true };
export const TOKEN = `${btoa(BOT.id)}.loopback.not-a-real-token`;
export const USER = "800000000000000001";
export const OWNER = "800000000000000009";
export const GUILD = "700000000000000001";
export const BOT_ROLE = "700000000000000005";
export const CHANNEL = "600000000000000001";

/** The channel for direct messages with a user. */
export const dmOf = (id) => `10${id}`;

let sequence = 10n ** 18n;
export const snowflake = () => `${sequence++}`;

/** A server tag. It names another server, before a message names its own. */
export const TAG = {
  tag: "TEA",
  identity_guild_id: "700000000000000777",
  identity_enabled: true,
  badge: "7d1734ae5a615e82bc7a4033b98fade8",
};

export const user = (id) => ({
  username: `user${id.slice(-3)}`,
  public_flags: 0,
  primary_guild: TAG,
  id,
  global_name: null,
  discriminator: "0",
  collectibles: null,
  avatar_decoration_data: null,
  avatar: "8342729096ea3675442027381ff50dfe",
});

export const member = (roles) => ({
  roles,
  nick: null,
  joined_at: "2024-01-01T00:00:00.000000+00:00",
  deaf: false,
  mute: false,
  flags: 0,
});

export const guild = (more = {}) => ({
  id: GUILD,
  name: "Loopback",
  owner_id: OWNER,
  system_channel_id: CHANNEL,
  joined_at: "2024-01-01T00:00:00.000000+00:00",
  // VIEW_CHANNEL, SEND_MESSAGES and SEND_MESSAGES_IN_THREADS
  roles: [
    { id: GUILD, name: "@everyone", position: 0, permissions: "274877910016" }, // What the invite link asks for.
    {
      id: BOT_ROLE,
      name: BOT.username,
      position: 1,
      permissions: "274877991936",
      managed: true,
      tags: { bot_id: BOT.id },
    },
  ],
  channels: [{ id: CHANNEL, type: 0, name: "general", permission_overwrites: [] }],
  threads: [],
  members: [{ ...member([BOT_ROLE]), user: BOT }],
  emojis: [],
  ...more,
});

/**
 * A message as the gateway sends it: trimmed, with `mentions` in no useful order, and with its keys
 * in the live order.
 */
export function message(content, options = {}) {
  const { from = USER, channel = CHANNEL, dm, roles = [], ...more } = Object(options);
  const ids = new Set<string>([...content.matchAll(/<@!?(\d+)>/g)].map(([, id]) => id));
  return {
    type: 0,
    tts: false,
    timestamp: new Date().toISOString(),
    referenced_message: undefined,
    pinned: false,
    message_reference: undefined,
    mentions: [...ids].sort().map(user),
    mention_roles: [],
    mention_everyone: false,
    ...!dm && { member: member(roles) },
    id: snowflake(),
    flags: 0,
    embeds: [],
    edited_timestamp: null,
    content: content.trim(),
    components: [],
    channel_id: channel,
    author: user(from),
    attachments: [],
    ...!dm && { guild_id: GUILD },
    ...more,
  };
}
