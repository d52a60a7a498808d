/**
 * A full shard: its servers, and their chat in frames laid out as the live gateway's are. Each
 * channel sets permissions for 3 roles. A quarter of the users show a server's badge, which makes
 * their events larger. A fifth of the shard's messages are replies, and a tenth have an emoji.
 */
import { seeded } from "../bot.ts";
import { BOT, guild, member, TAG } from "../loopback/world.ts";

export const SERVERS = 2500;
export const CHAT = 100_000;
export const BUSY = 30_000;
const random = seeded(1);
const pick = (list) => list[Math.floor(random() * list.length)];
const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const id = () =>
  `${
    10n ** 18n + BigInt(Math.floor(random() * 2 ** 30)) * 10n ** 8n +
    BigInt(Math.floor(random() * 1e8))
  }`;
const WORDS = "the a can you I cool lol what did anyone see that game ok is Come couldn't yeah"
  .split(" ");

export const servers = list(SERVERS, () => {
  const serverId = id();
  const roles = list(25, (i) => ({
    id: i ? id() : serverId,
    name: i ? `${pick(WORDS)} role ${i}` : "@everyone",
    position: i,
    permissions: "1071698660929",
    color: 0,
    hoist: false,
    managed: false,
    mentionable: false,
    icon: null,
    unicode_emoji: null,
    flags: 0,
  }));
  const categories = list(5, id);
  const channels = list(40, (i) => ({
    id: categories[i] ?? id(),
    type: i < 5 ? 4 : 0,
    name: `${pick(WORDS)}-channel-${i}`.toLowerCase(),
    position: i,
    parent_id: i < 5 ? null : pick(categories),
    topic: "What this channel is for.",
    last_message_id: id(),
    rate_limit_per_user: 0,
    flags: 0,
    permission_overwrites: list(
      3,
      (n) => ({
        id: roles[1 + (i + n * 7) % 24].id,
        type: 0,
        allow: pick(["0", "1024", "274877975552"]),
        deny: pick(["0", "2048"]),
      }),
    ),
  }));
  return guild({
    id: serverId,
    name: `Server ${serverId}`,
    roles,
    channels,
    members: [{ ...member([]), user: BOT }],
    stickers: [],
    voice_states: [],
    presences: [],
    member_count: 500,
  });
});

const people = list(20_000, id);
const author = (id) => ({
  username: `user${id.slice(-6)}`,
  public_flags: 0,
  primary_guild: random() < 0.25 ? TAG : null,
  id,
  global_name: `User ${id.slice(-4)}`,
  discriminator: "0",
  collectibles: null,
  clan: null,
  avatar_decoration_data: null,
  avatar: "8342729096ea3675442027381ff50dfe",
});

/** One line in ten has an emoji, and this share starts with the prefix and is no command. */
function line(misses) {
  const words = list(2 + Math.floor(random() * 14), () => pick(WORDS)).join(" ");
  return (random() < misses ? "Cadence " : "") + words + (random() < 0.1 ? " 😀" : "");
}

function messageIn(server, content, earlier?) {
  const channel_id = earlier?.channel_id ?? server.channels[5 + Math.floor(random() * 35)].id;
  return {
    type: earlier ? 19 : 0,
    tts: false,
    timestamp: "2026-12-21T12:00:00.000000+00:00",
    ...earlier && {
      referenced_message: { ...earlier, member: undefined, nonce: undefined, guild_id: undefined },
      message_reference: { type: 0, message_id: earlier.id, guild_id: server.id, channel_id },
    },
    pinned: false,
    nonce: id(),
    mentions: earlier ? [earlier.author] : [],
    mention_roles: [],
    mention_everyone: false,
    member: {
      roles: list(3, (i) => server.roles[i + 1].id),
      premium_since: null,
      pending: false,
      nick: null,
      mute: false,
      joined_at: "2024-01-01T00:00:00.000000+00:00",
      flags: 0,
      deaf: false,
      communication_disabled_until: null,
      banner: null,
      avatar: null,
    },
    id: id(),
    flags: 0,
    embeds: [],
    edited_timestamp: null,
    content,
    components: [],
    channel_type: 0,
    channel_id,
    author: author(pick(people)),
    attachments: [],
    guild_id: server.id,
  };
}

/** A command, with the mark that the bare socket looks for. */
export const command = () => ({ ...messageIn(servers[0], "Cadence item 7 now"), mark: 1 });

/** The whole shard's chat. */
export const shardChat = () =>
  list(CHAT, () => {
    const server = pick(servers);
    return messageIn(
      server,
      line(0.01),
      random() < 0.2 ? messageIn(server, line(0.01)) : undefined,
    );
  });

/** One channel, in which a quarter of the lines have the prefix and no command. */
export const busyChannel = () =>
  list(
    BUSY,
    () => ({ ...messageIn(servers[0], line(0.25)), channel_id: servers[0].channels[5].id }),
  );

/** The chat and then one command, ready to write, so that the server is not what is measured. */
export function framesOf(chat) {
  return new Blob([...chat, command()].flatMap((d, i) => {
    const body = new TextEncoder().encode(
      JSON.stringify({ t: "MESSAGE_CREATE", s: SERVERS + 9 + i, op: 0, d }),
    );
    return [Uint8Array.of(0x81, 126, body.length >> 8, body.length & 255), body];
  })).bytes();
}
