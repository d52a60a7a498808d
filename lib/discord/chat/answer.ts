/** Answers messages in chat. */
import type { DiscordMessage, RestManager } from "discordeno";
import { respond } from "../../../commands.ts";
import type { Follower } from "../../commands/follower.ts";
import type { World } from "../../commands/world.ts";
import type { LiveConfig } from "../../host/reload.ts";
import type { Reply } from "../../model/message.ts";
import { Access } from "../servers/access.ts";
import { askerOf } from "../servers/askers.ts";
import { messageDirectory } from "../servers/directory.ts";
import type { Guilds } from "../servers/guilds.ts";
import { Following } from "./follow.ts";
import type { Outbox } from "./outbox.ts";
import { isFromPerson, toMessage } from "./payload.ts";
import { type Posted, sendReplies } from "./send.ts";

interface Surroundings {
  live: LiveConfig;
  world: World & { botId: string };
  guilds: Guilds;
  outbox: Outbox;
  rest: RestManager;
}

/** Returns the handler of the gateway's events about messages. */
export function createChat(
  { live, world, guilds, outbox, rest }: Surroundings,
): (type: string, data: unknown) => Promise<void> | void {
  const access = new Access(guilds, world.botId);
  const following = new Following({ outbox, decide, send });

  function decide(message: DiscordMessage, follower?: Follower): Promise<Reply[]> {
    const asker = askerOf(guilds, message.author.id, message, world.now());
    asker.directory = messageDirectory(guilds, message);
    asker.ownsApplication = live.owners?.includes(asker.id);
    const { botRoleId } = guilds.get(message.guild_id ?? "") ?? {};
    const authorName = asker.directory.nameOf("@", asker.id);
    const said = { ...toMessage(message), authorName, asker, botRoleId };
    return respond(live.catalog, said, world, follower);
  }

  function send(message: DiscordMessage, replies: Reply[], posted?: Posted): Promise<void> {
    return sendReplies({ rest, access, say: live.catalog.say }, message, replies, posted);
  }

  function answerOnce(message: DiscordMessage): Promise<void> {
    return outbox.inTurn(message.channel_id, () => decide(message), (replies) => {
      if (replies.length) outbox.add(message.channel_id, () => send(message, replies));
    });
  }

  return (type, data) => {
    const { followEdits, followDeletes } = live.catalog.config;
    const message = data as DiscordMessage & { ids?: string[] };
    if (type === "MESSAGE_CREATE" && isFromPerson(message)) {
      return followEdits || followDeletes ? following.sent(message) : answerOnce(message);
    }
    if (type === "MESSAGE_UPDATE" && followEdits && isFromPerson(message)) {
      return following.edited(message);
    }
    if (type.startsWith("MESSAGE_DELETE") && followDeletes) {
      for (const id of message.ids ?? [message.id]) following.deleted(id, message.channel_id);
    }
  };
}
