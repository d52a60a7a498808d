/** What comes in from a person, and what goes back. */
import type { Embed } from "./embed.ts";

/** Who is asking, and where. What is not known is absent, and fails the checks that need it. */
export interface Asker {
  id: string;
  channelId: string;
  guildId?: string;
  /** In a thread, the channel that the thread is in. */
  channel?: { id: string; name: string; nsfw: boolean; categoryId?: string };
  /** Highest first. */
  roles?: { id: string; name: string }[];
  permissions?: bigint;
  /** The person at the terminal, who has every role and right. */
  operator?: boolean;
  /** The owner of the bot's application, or a member of its team. */
  ownsApplication?: boolean;
  directory?: Directory;
}

/** The names of what the asker can mention. A mark is "@", "@&" or "#", as in a mention. */
export interface Directory {
  server?: string;
  nameOf(mark: string, id: string): string | undefined;
  /** Of a role or a channel. */
  idOf?(mark: string, name: string): string | undefined;
}

export interface Attachment {
  name: string;
  url: string;
  size: number;
  contentType?: string;
  spoiler?: boolean;
}

/** A message, as far as chat, a slash command or the terminal has one. */
export interface MessageInfo {
  /** Only chat has one. */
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
  /** When it was last edited, as Discord writes a time. */
  editedAt?: string;
}

export interface Message extends Partial<MessageInfo> {
  text: string;
  asker: Asker;
  /** The role that Discord made for the bot in this server. */
  botRoleId?: string;
}

/** What someone typed before a command's name. */
export interface Spelling {
  /** The bot's mention and a space, or "". */
  mention: string;
  /** Absent for the prefix that triggers are written with. */
  prefix?: string;
}

export type Delivery =
  /** In chat a direct message, or in the channel if the asker takes none. */
  | "dm"
  /** For the asker alone, whatever happens: ephemeral by slash, a direct message in chat. */
  | "private"
  /** Ephemeral by slash, and in the channel in chat. */
  | "refusal";

/** One message to send. */
export interface Reply {
  text: string;
  /** Shown below the text. */
  embed?: Embed;
  /** Makes it a Discord reply: to the message that asked, or to another. */
  replyTo?: "question" | { id: string; pings?: boolean };
  /** Who may be pinged. Nobody, when absent. */
  pings?: { users: string[]; roles: string[]; everyone: boolean };
  linkPreviews?: boolean;
  /** Absent for an answer in the channel. */
  delivery?: Delivery;
  /** Set on the refusal of a command that would have changed stored data. */
  changedNothing?: boolean;
  /** Rows of buttons and menus, as Discord takes them. */
  components?: object[];
}

const copies = new WeakMap<Asker, Asker>();

/** Its one copy that a program may spread or change, with all that is worked out only when read. */
export function plainAsker(asker: Asker): Asker {
  if (asker.constructor === Object) return asker;
  return copies.getOrInsertComputed(asker, () => {
    const { channel, roles, permissions } = asker;
    return { ...asker, channel, roles, permissions };
  });
}
