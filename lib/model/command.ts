/**
 * The `Command` type and its parts. Every command is compiled to this one type, whether it comes
 * from the config, a Markdown file, chat or code.
 *
 * "Folded" text has been normalized by `fold` (text/fold.ts), so that differences such as letter
 * case don't matter in comparisons. The "asker" is the user who calls a command.
 */
import type { InternalBot } from "discordeno";
import type { Trie } from "../text/trie.ts";
import type { Embed, WrittenEmbed } from "./embed.ts";
import type { Asker, MessageInfo } from "./message.ts";

/** The location of a value in the config, as a list of keys, such as ["help", "color"]. */
export type Path = readonly PropertyKey[];

export interface Trigger {
  /** The text that calls the command, exactly as the config has it, with any trailing space. */
  trigger: string;
  /**
   * The trigger without the config's first prefix: "ping" for "!ping". Absent if the trigger
   * doesn't start with that prefix. Such a trigger can't be typed with a different prefix.
   */
  name?: string;
  /** What the command is looked up by: its folded `name`, or without one its folded `trigger`. */
  key: string;
}

export interface Command extends Trigger {
  /** Where in the config the command is defined. */
  path: Path;
  /** What may come straight after the trigger. */
  follows: "nothing" | "space" | "anything";
  /**
   * What the command expects after its trigger, in order. A string is literal text that the user
   * must type, such as the "and" in "!debate @Ann and @Bob".
   */
  layout: (string | Parameter)[];
  /** Whether it is an error to type more than `layout` expects. If not, the extra is ignored. */
  strict?: boolean;
  /**
   * For a command without parameters: whether it still answers when words or punctuation follow the
   * trigger, as in "!rules?" or "!rules please @Ann". The answer is then addressed to any users who
   * were mentioned.
   */
  ignoreExtra?: boolean;
  response: CommandResponse;
  /**
   * Controls the mentions written in the response. With false they ping nobody, although a user
   * filled in by a placeholder is still pinged. With "users", mentions of users ping, but those of
   * roles, `@everyone` and `@here` don't.
   */
  pings?: boolean | "users";
  /** Whether the asker may mention users after the arguments, to address the answer to them. */
  addressable?: boolean;
  linkPreviews?: boolean;
  /** False keeps the bot's answer even when the message that called the command is deleted. */
  followDeletes?: boolean;
  /** Whether the answer is a Discord reply to the asker. */
  reply: boolean;
  caseSensitive: boolean;
  disabled: boolean;
  /**
   * Set if the command is disabled because of an error, and not by the owner's choice. Says where
   * the error is: in the config, in the command's file, or in a text that was saved from chat.
   */
  switchedOff?: "config" | "file" | "stored text";
  /** A short description, which help shows instead of the sentence that it would generate. */
  description?: string;
  /** Set if `description` is the title of a restricted answer. See `withoutTitle`. */
  hasRestrictedTitle?: boolean;
  help?: string;
  category?: Category;
  hidden?: boolean;
  /** Set on an alias that help leaves out of its lists, and shows only on its target's page. */
  unlisted?: boolean;
  /** A string is the name of its slash command. A boolean says whether it gets a slash command. */
  slash?: string | boolean;
  /**
   * For a built-in command that edits other commands: its subcommand, like "add" in /command add.
   */
  subcommand?: string;
  /**
   * The conditions that the asker must meet, all of them: the checks at the top level of the
   * config, the command's own, its category's and folders' and, for an alias, its target's.
   */
  checks: Check[];
  check?: CodeCheck;
  cooldown?: Cooldown;
  /** For an alias, the real command that it stands for, even if other aliases lie in between. */
  target?: Command;
}

export type Check =
  | { type: "guildOnly" | "dmOnly" | "nsfw" }
  | { type: "channels" | "roles" | "permissions"; names: string[] }
  /** Passes the users in `names` and, if `application` is set, the bot application's owners. */
  | { type: "ownerOnly"; names: string[]; application?: boolean }
  | { type: "any"; of: Check[][] };

export const BUCKETS = [
  "global",
  "user",
  "member",
  "channel",
  "category",
  "guild",
  "role",
] as const;

export interface Cooldown {
  rate: number;
  /** The length of the period, in seconds, within which `rate` uses are allowed. */
  per: number;
  bucket: typeof BUCKETS[number];
  /** A user who passes all of these checks is never held back, and their uses are not counted. */
  exempt?: Check[];
  /**
   * For a command created in chat: the ID of its server. Uses of such commands are counted in a
   * cache of limited size for each server, so that one server can't take unlimited memory.
   */
  server?: string;
}

export interface Category {
  name: string;
  /** The folded name, by which the category is looked up. */
  key: string;
  /**
   * The category's position in the config. Help lists categories in this order, unless it sorts.
   */
  rank: number;
  description?: string;
  checks: Check[];
  /**
   * Set if it is unclear who may use the category, because its checks have a mistake or the config
   * should list it and doesn't. Its commands are then switched off.
   */
  disabled?: boolean;
}

export const TYPES = [
  "word",
  "text",
  "integer",
  "number",
  "boolean",
  "choice",
  "user",
  "role",
  "channel",
] as const;

export interface Parameter {
  name: string;
  /** The placeholder that the argument fills in the response, without its `%`: "s" or "{name}". */
  slot: string;
  /**
   * Besides the types that a config can name, there are two internal ones. A `mention` takes the
   * first mention of a user anywhere in the text. A `phrase` takes everything up to the next
   * literal text in the command's `layout`.
   */
  type: typeof TYPES[number] | "mention" | "phrase";
  description?: string;
  optional?: boolean;
  default?: Value;
  many?: boolean;
  min?: number;
  max?: number;
  choices?: string[];
  /** Finds an entry of `choices` by its folded text. */
  choiceIndex?: Trie<string>;
}

/** The value of an argument. A user, role or channel is represented by its ID. */
export type Value = string | number | boolean;
/**
 * The arguments of a call, by parameter. Each list has one value, except that it may be empty for
 * an optional parameter, and may be longer for a parameter with `many`.
 */
export type Values = Map<Parameter, Value[]>;

export type CommandResponse =
  | TextResponse
  | { type: "help" }
  | { type: "code"; run: Run; onlyReads?: boolean };

export interface TextResponse {
  type: "text";
  random: boolean;
  options: Option[];
  fillsAuthor: boolean;
  /** If set, `%s`, `%a` and `%%` are ordinary text, and only `%{…}` placeholders are filled in. */
  verbatim?: boolean;
  /** An embed to send. If it has no description, the response's text becomes its description. */
  embed?: Embed;
}

/** The information about a call that is passed to a command written in code, or to a hook. */
export interface Context<Args = Record<string, unknown>> {
  /** The arguments, by parameter name. A user, role or channel is represented by its ID. */
  args: Args;
  asker: Asker;
  command: Command;
  message: MessageInfo;
  /** The text that followed the trigger, if the command was called by a chat message. */
  rest?: string;
  /** The discordeno bot. Absent when the command is tried out in the terminal, without Discord. */
  bot?: InternalBot;
}

/** The function of a command written in code. Returns the answer, or nothing for no answer. */
export type Run<Args = Record<string, unknown>> = (
  context: Context<Args>,
) => CodeAnswer | Promise<CodeAnswer>;

/**
 * What a command written in code may return. With `private`, only the asker sees the answer: a
 * slash command gets an ephemeral reply, and a chat message is answered by direct message.
 */
export type CodeAnswer = string | void | { text?: string; embed?: WrittenEmbed; private?: boolean };

/**
 * A check written in code. Returns true to allow the call. To refuse it, returns false, or a reason
 * to show to the asker. The context's `args` are empty, because the check runs before the arguments
 * are read. Help calls it too, to decide which commands to show.
 */
export type CodeCheck = (context: Context) => boolean | string | Promise<boolean | string>;

export interface Option {
  option: string;
  weight: number;
}

export function parametersOf({ layout }: Pick<Command, "layout">): Parameter[] {
  return layout.filter((part) => typeof part !== "string");
}

/** The command as it is shown to someone who may not run it, and so may not read its title. */
export const withoutTitle = (command: Command): Command =>
  command.hasRestrictedTitle ? { ...command, description: undefined } : command;
