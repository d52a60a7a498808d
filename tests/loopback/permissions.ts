/** A member's permissions in a channel, by the steps of Discord's documentation. */
import { BOT } from "./world.ts";

export const [VIEW, SEND, EMBED, HISTORY, SEND_IN_THREADS] = [10n, 11n, 14n, 16n, 38n].map((bit) =>
  1n << bit
);
const ALL = (1n << 53n) - 1n;

export const channelIn = (guild, id) =>
  [...guild.channels, ...guild.threads].find((each) => each.id === id);

export function permissionsFor(guild, channelId, userId, roles) {
  const channel = channelIn(guild, channelId);
  const { permission_overwrites = [] } =
    (channel?.type >= 10 ? channelIn(guild, channel.parent_id) : channel) ?? {};
  const union = (list, key) => list.reduce((sum, each) => sum | BigInt(each[key] ?? 0), 0n);
  let held = union(
    guild.roles.filter(({ id }) => id === guild.id || roles.includes(id)),
    "permissions",
  );
  if (userId === guild.owner_id || held & 8n) return ALL;
  for (const ids of [[guild.id], roles, [userId]]) {
    const layer = permission_overwrites.filter(({ id }) => ids.includes(id));
    held = held & ~union(layer, "deny") | union(layer, "allow");
  }
  return held & VIEW ? held : 0n;
}

export function botPermissions(guild, channelId) {
  const { roles = [] } = guild.members.find(({ user }) => user.id === BOT.id) ?? {};
  return permissionsFor(guild, channelId, BOT.id, roles);
}

/** A server as the gateway shows it: hidden channels obfuscated, and no private threads. */
export function asTheBotSees(guild) {
  const obfuscated = ({ id, type }) => ({
    id,
    type,
    name: "___hidden___",
    flags: 1 << 17,
    permission_overwrites: [{ id: guild.id, type: 0, allow: "0", deny: `${ALL}` }],
  });
  const visible = ({ id }) => botPermissions(guild, id) & VIEW;
  return {
    ...guild,
    channels: guild.channels.map((channel) => visible(channel) ? channel : obfuscated(channel)),
    threads: guild.threads.filter((thread) => thread.type !== 12 && visible(thread)),
  };
}
