/**
 * The types of incoming messages and of the bot's replies. They are the same for chat, slash
 * commands and the terminal, in which the bot can be tried without Discord.
 */
import type { Embed } from "./embed.ts";

/**
 * The user who sent a message or called a command, and where they did so. A field is absent if the
 * bot doesn't know its value, and any check that needs that field then fails.
 */
export interface Asker {
  id: string;
  channelId: string;
  guildId?: string;
  /** The channel of the message. For a message in a thread, this is the thread's parent channel. */
  channel?: { id: string; name: string; nsfw: boolean; categoryId?: string };
  /** The user's roles in this server, with the highest role first. */
  roles?: { id: string; name: string }[];
  permissions?: bigint;
  /** Set for the person at the terminal, who counts as having every role and permission. */
  operator?: boolean;
  /** Whether the user owns the bot's Discord application, or is in the team that owns it. */
  ownsApplication?: boolean;
  /**
   * Whether the bot's owner trusts this server. Anyone can add a public bot to a server of their
   * own, make a role called Mods there, and hold every permission. So the names of roles and
   * channels, and permissions, pass a check only in a trusted server.
   */
  isTrusted?: boolean;
  directory?: Directory;
}

/**
 * Looks up the names of the users, roles and channels that the asker can mention. `mark` says which
 * kind is meant, as in Discord's mentions: "@" for a user, "@&" a role, "#" a channel.
 */
export interface Directory {
  server?: string;
  nameOf(mark: string, id: string): string | undefined;
  /** Finds the ID of a role or a channel by its name. Users can't be looked up this way. */
  idOf?(mark: string, name: string): string | undefined;
  /** Whether the channel with this ID is really a heading in Discord's sidebar. */
  isHeading?(id: string): boolean;
}

export interface Attachment {
  name: string;
  url: string;
  size: number;
  contentType?: string;
  spoiler?: boolean;
}

/** The content of a message. Slash commands and the terminal fill in only some of the fields. */
export interface MessageInfo {
  /** The message's ID. Absent for a slash command and in the terminal. */
  id?: string;
  text: string;
  authorName?: string;
  attachments: Attachment[];
  /** The message that this one is a Discord reply to, and whether the reply pings its author. */
  repliesTo?: {
    id: string;
    authorId?: string;
    text?: string;
    attachments?: Attachment[];
    pings?: boolean;
  };
  /** When the message was last edited, as the ISO 8601 timestamp that Discord sends. */
  editedAt?: string;
}

export interface Message extends Partial<MessageInfo> {
  text: string;
  asker: Asker;
  /** The role that Discord made for the bot in this server. */
  botRoleId?: string;
}

/**
 * What a user typed before a command's name: a mention of the bot, a prefix, or both. Answers use
 * this to show commands in the form in which that user types them.
 */
export interface Spelling {
  /** The mention of the bot followed by a space, or "" if the user didn't mention the bot. */
  mention: string;
  /** Absent for the config's first prefix, since triggers are already written with that one. */
  prefix?: string;
}

type Delivery =
  /** Answers a chat message by direct message, or in the channel if the user doesn't accept DMs. */
  | "dm"
  /**
   * Never shown to anyone but the asker: an ephemeral reply to a slash command, or a direct message
   * in answer to a chat message. Unlike "dm", it doesn't fall back to the channel.
   */
  | "private"
  /** An ephemeral reply to a slash command, but an ordinary message in the channel in chat. */
  | "refusal";

/** One message to send. */
export interface Reply {
  text: string;
  /** Shown below the text. */
  embed?: Embed;
  /**
   * Sends this as a Discord reply, either to the message that called the command ("question") or to
   * the message with the given ID.
   */
  replyTo?: "question" | { id: string; pings?: boolean };
  /** Which mentions in the text may ping. If this is absent, nobody is pinged. */
  pings?: { users: string[]; roles: string[]; everyone: boolean };
  linkPreviews?: boolean;
  /** How to deliver the reply. Absent for an ordinary answer, which the whole channel sees. */
  delivery?: Delivery;
  /** Set when a built-in command that changes stored data refused, and so changed nothing. */
  changedNothing?: boolean;
  /** Rows of buttons and menus, in the format of Discord's API. */
  components?: object[];
}

const copies = new WeakMap<Asker, Asker>();

/**
 * Returns the asker as a plain object, which a program's code can safely spread or modify. An asker
 * may be a class instance whose `channel`, `roles` and `permissions` are lazy getters, and `{
 * ...asker }` would lose those. The same asker always gives the same copy.
 */
export function plainAsker(asker: Asker): Asker {
  if (asker.constructor === Object) return asker;
  return copies.getOrInsertComputed(asker, () => {
    const { channel, roles, permissions } = asker;
    return { ...asker, channel, roles, permissions };
  });
}
