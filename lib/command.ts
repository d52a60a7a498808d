/** The one shape that every kind of command compiles to, and what goes in and out of it. */
import type { Check } from "./checks.ts";
import type { Run } from "./code.ts";
import type { Cooldown } from "./cooldowns.ts";
import type { Named } from "./prefixes.ts";

/** The keys that lead to a value in the config. */
export type Path = readonly PropertyKey[];

export interface Command extends Named {
  path: Path;
  /** What may come straight after the trigger. */
  follows: "nothing" | "space" | "anything";
  /** The rest of the message, in order. A string is literal text, like the "and" of a debate. */
  layout: (string | Parameter)[];
  /** Whether text that the layout leaves over is a mistake. Otherwise it is ignored. */
  strict?: boolean;
  response: Response;
  /** Whether the answer is a Discord reply to the asker. */
  reply: boolean;
  caseSensitive: boolean;
  disabled: boolean;
  /** Stands in for the sentence that help would generate. */
  description?: string;
  help?: string;
  category?: Category;
  hidden?: boolean;
  /** Its name as a slash command, or whether it is one. */
  slash?: string | boolean;
  /** Its own, its category's and, for an alias, its target's. All must pass. */
  checks: Check[];
  cooldown?: Cooldown;
  /** For an alias, the command at the end of its chain. */
  target?: Command;
}

export interface Category {
  name: string;
  /** Its place in the config. */
  rank: number;
  description?: string;
  checks: Check[];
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
}

/** A user, role or channel is its ID. */
export type Value = string | number | boolean;
/** The values given for each parameter: one, unless it is optional or takes many. */
export type Values = Map<Parameter, Value[]>;

export type Response =
  | { type: "text"; random: boolean; options: Option[]; fillsAuthor: boolean }
  | { type: "help" }
  | { type: "code"; run: Run };

export interface Option {
  option: string;
  weight: number;
}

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
}

export interface Message {
  text: string;
  asker: Asker;
}

/** One message to send. */
export interface Reply {
  text: string;
  /** Whether it is a Discord reply to the message that asked. */
  reply?: boolean;
  /** Who may be pinged. Nobody, when absent. */
  pings?: { users: string[]; roles: string[]; everyone: boolean };
  embed?: boolean;
  /** Whether it goes to the asker's DMs, if they are open. */
  dm?: boolean;
  /** Where it can be, a refusal is shown to the asker alone. */
  refusal?: boolean;
  /** Rows of buttons and menus, as Discord takes them. */
  components?: object[];
}

export function parametersOf({ layout }: Pick<Command, "layout">): Parameter[] {
  return layout.filter((part) => typeof part !== "string");
}
