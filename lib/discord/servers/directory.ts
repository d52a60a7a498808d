/**
 * Looks up the names and IDs of users, roles and channels for the user who called a command (the
 * asker), without revealing channels that they can't see. A `mark` says which kind is meant, as in
 * a mention: "@" for a user, "@&" for a role and "#" for a channel.
 */
import type { DiscordInteraction, DiscordMessage, DiscordUser } from "discordeno";
import type { Directory } from "../../model/message.ts";
import { fold } from "../../text/fold.ts";
import { type Origin, permissionsIn } from "./askers.ts";
import type { Guilds } from "./guilds.ts";

const shownName = (user?: DiscordUser, member?: { nick?: string | null }): string | undefined =>
  member?.nick ?? user?.global_name ?? user?.username;

/**
 * `carried` looks up a name in the message or interaction itself. That is the only source of users'
 * names, because the bot doesn't store members.
 */
function directoryOf(
  guilds: Guilds,
  askerId: string,
  origin: Origin,
  carried: Directory["nameOf"],
): Directory {
  const guild = guilds.get(origin.guild_id ?? "");
  const canSee = (channel_id: string): boolean =>
    Boolean(permissionsIn(guilds, askerId, { ...origin, channel_id }));
  const isHeading = (id: string): boolean => Boolean(guild?.channels.get(id)?.heading);
  const byName: Record<string, Map<string, [string, { name: string }][]>> = {};
  return {
    server: guild?.name,
    idOf(mark, written): string | undefined {
      const name = written.replace(/^[#@]/, "");
      const all: Map<string, { name: string }> | undefined = mark === "#"
        ? guild?.channels
        : guild?.roles;
      const table = byName[mark] ??= Map.groupBy(all ?? [], ([, { name }]) => fold(name));
      const alike = (table.get(fold(written)) ?? table.get(fold(name)) ?? []).filter(([id]) =>
        mark !== "#" || canSee(id)
      );
      // If a heading in the sidebar and a channel fit the name equally well, prefer the channel.
      alike.sort(([a], [b]) => Number(isHeading(a)) - Number(isHeading(b)));
      return (alike.find(([, each]) => each.name === name) ?? alike[0])?.[0];
    },
    isHeading,
    nameOf(mark, id): string | undefined {
      if (mark === "@" || carried(mark, id)) return carried(mark, id);
      if (mark === "@&") return guild?.roles.get(id)?.name;
      if (id === origin.channel_id) {
        return (guild?.channels.get(id) ?? guild?.threads.get(id))?.name;
      }
      return canSee(id) ? guild?.channels.get(id)?.name : undefined;
    },
  };
}

export function messageDirectory(guilds: Guilds, message: DiscordMessage): Directory {
  const { author, member, mentions = [] } = message;
  return directoryOf(guilds, author.id, message, (mark, id) => {
    if (mark !== "@") return;
    const user = mentions.find((user) => user.id === id);
    return id === author.id ? shownName(author, member) : shownName(user, user?.member);
  });
}

export function interactionDirectory(guilds: Guilds, interaction: DiscordInteraction): Directory {
  const { member, user = member?.user, guild_id, channel, channel_id = "", data } = interaction;
  const { users, members, roles, channels } = data?.resolved ?? {};
  return directoryOf(guilds, user!.id, { channel_id, guild_id, member }, (mark, id) => {
    if (mark === "@") {
      return id === user!.id ? shownName(user, member) : shownName(users?.[id], members?.[id]);
    }
    return mark === "@&" ? roles?.[id]?.name : (id === channel_id ? channel : channels?.[id])?.name;
  });
}
