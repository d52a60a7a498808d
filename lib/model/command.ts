/** The one shape that every kind of command compiles to. */
import type { InternalBot } from "discordeno";
import type { Trie } from "../text/trie.ts";
import type { Embed, WrittenEmbed } from "./embed.ts";
import type { Asker, MessageInfo } from "./message.ts";

/** The keys that lead to a value in the config. */
export type Path = readonly PropertyKey[];

export interface Trigger {
  /** As the config writes it, trailing space included. */
  trigger: string;
  /** The trigger less the first prefix. Without one, the trigger is only ever typed as written. */
  name?: string;
  /** The name, else the trigger, folded. */
  key: string;
}

export interface Command extends Trigger {
  /** Where it is written. */
  path: Path;
  /** What may come straight after the trigger. */
  follows: "nothing" | "space" | "anything";
  /** The rest of the message, in order. A string is literal text, like the "and" of a debate. */
  layout: (string | Parameter)[];
  /** Whether text that the layout leaves over is a mistake. Otherwise it is ignored. */
  strict?: boolean;
  /** With no parameters: whether words, or a closing "?", may follow and say whom it is for. */
  ignoreExtra?: boolean;
  response: CommandResponse;
  /** False keeps what the response mentions from being pinged. "users" lets only those be. */
  pings?: boolean | "users";
  /** Whether mentions that follow its arguments name whom the answer is for. */
  addressable?: boolean;
  linkPreviews?: boolean;
  /** False if its answer outlives the message that asked. */
  followDeletes?: boolean;
  /** Whether the answer is a Discord reply to the asker. */
  reply: boolean;
  caseSensitive: boolean;
  disabled: boolean;
  /** If it is disabled because of an error, and not by the owner's choice: where that error is. */
  switchedOff?: "config" | "file" | "stored text";
  /** Stands in for the sentence that help would generate. */
  description?: string;
  help?: string;
  category?: Category;
  hidden?: boolean;
  /** An alias that only the page of its command shows. */
  unlisted?: boolean;
  /** Its name as a slash command, or whether it is one. */
  slash?: string | boolean;
  /** For a command that edits others, its name under /command. */
  subcommand?: string;
  /** The config's, its own, its category's and, for an alias, its target's. All must pass. */
  checks: Check[];
  check?: CodeCheck;
  cooldown?: Cooldown;
  /** For an alias, the command at the end of its chain. */
  target?: Command;
}

export type Check =
  | { type: "guildOnly" | "dmOnly" | "nsfw" }
  | { type: "channels" | "roles" | "permissions"; names: string[] }
  /** With `application`, also whoever owns the bot's application. */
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
  /** Seconds. */
  per: number;
  bucket: typeof BUCKETS[number];
  /** Whoever passes these spends no use. */
  exempt?: Check[];
  /** For a command made in chat: the server whose bounded share of memory holds the count. */
  server?: string;
}

export interface Category {
  name: string;
  /** The name, folded. */
  key: string;
  /** Its place in the config. */
  rank: number;
  description?: string;
  checks: Check[];
  /** Set if its restriction is broken. Its commands are then switched off. */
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
  /** The placeholder that it fills, less the `%`. */
  slot: string;
  /** A `mention` is the first one anywhere in the text. A `phrase` runs to the next literal. */
  type: typeof TYPES[number] | "mention" | "phrase";
  description?: string;
  optional?: boolean;
  default?: Value;
  many?: boolean;
  min?: number;
  max?: number;
  choices?: string[];
  /** The choices, by their folded text. */
  choiceIndex?: Trie<string>;
}

/** A user, role or channel is its ID. */
export type Value = string | number | boolean;
/** The values given for each parameter: one, unless it is optional or takes many. */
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
  /** Whether `%s`, `%a` and `%%` are plain text, so that only `%{…}` is filled. */
  verbatim?: boolean;
  /** Takes the response as its description, unless it has one. */
  embed?: Embed;
}

/** What a command in code, or a hook, gets. */
export interface Context<Args = Record<string, unknown>> {
  /** By parameter name. A user, role or channel is its ID. */
  args: Args;
  asker: Asker;
  command: Command;
  message: MessageInfo;
  /** In chat, what followed the trigger. */
  rest?: string;
  /** Absent in the terminal. */
  bot?: InternalBot;
}

/** Returns the answer, if there is one. */
export type Run<Args = Record<string, unknown>> = (
  context: Context<Args>,
) => CodeAnswer | Promise<CodeAnswer>;

/** `private` is for the asker alone: ephemeral by slash, and a direct message in chat. */
export type CodeAnswer = string | void | { text?: string; embed?: WrittenEmbed; private?: boolean };

/** Returns true, or to refuse false or a reason. It runs before `args` are read, and for help. */
export type CodeCheck = (context: Context) => boolean | string | Promise<boolean | string>;

export interface Option {
  option: string;
  weight: number;
}

export function parametersOf({ layout }: Pick<Command, "layout">): Parameter[] {
  return layout.filter((part) => typeof part !== "string");
}
