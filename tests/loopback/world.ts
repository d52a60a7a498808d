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

export const user = (id) => ({
  id,
  username: `user${id.slice(-3)}`,
  global_name: null,
  discriminator: "0",
  avatar: "8342729096ea3675442027381ff50dfe",
  public_flags: 0,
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

/** A message as the gateway sends it: trimmed, and with `mentions` in no useful order. */
export function message(content, options = {}) {
  const { from = USER, channel = CHANNEL, dm, roles = [], ...more } = Object(options);
  const ids = new Set<string>([...content.matchAll(/<@!?(\d+)>/g)].map(([, id]) => id));
  return {
    type: 0,
    tts: false,
    timestamp: new Date().toISOString(),
    pinned: false,
    mentions: [...ids].sort().map(user),
    mention_roles: [],
    mention_everyone: false,
    ...!dm && { member: member(roles), guild_id: GUILD },
    id: snowflake(),
    flags: 0,
    embeds: [],
    edited_timestamp: null,
    content: content.trim(),
    components: [],
    channel_id: channel,
    author: user(from),
    attachments: [],
    ...more,
  };
}
