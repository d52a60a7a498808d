/** The one shape that every kind of command compiles to, and what goes in and out of it. */

/** The keys that lead to a value in the config. */
export type Path = readonly PropertyKey[];

export interface Command {
  /** As the config writes it, trailing space included. */
  trigger: string;
  path: Path;
  /** What may come straight after the trigger. */
  follows: "nothing" | "space" | "anything";
  /** The rest of the message, in order. A string is literal text, like the "and" of a debate. */
  layout: (string | Parameter)[];
  response: Response;
  /** Whether the answer is a Discord reply to the asker. */
  reply: boolean;
  caseSensitive: boolean;
  disabled: boolean;
  /** Stands in for the sentence that help would generate. */
  description?: string;
  /** For an alias, the command at the end of its chain. */
  target?: Command;
}

export interface Parameter {
  name: string;
  /** The placeholder that it fills, less the `%`. */
  slot: string;
  /** A `mention` is the first one anywhere in the text. A `phrase` runs to the next literal. */
  type: "text" | "mention" | "phrase";
  default?: Value;
}

export type Value = string;
export type Values = Map<Parameter, Value>;

export type Response =
  | { type: "text"; random: boolean; options: Option[]; fillsAuthor: boolean }
  | { type: "help" };

export interface Option {
  option: string;
  weight: number;
}

/** Who is asking, and where. */
export interface Asker {
  id: string;
  channelId: string;
  guildId?: string;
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
}

export function parametersOf({ layout }: Pick<Command, "layout">): Parameter[] {
  return layout.filter((part) => typeof part !== "string");
}
