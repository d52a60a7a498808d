/** A config made ready to answer: all that dispatch and help read. */
import type { Trie } from "../text/trie.ts";
import type { Check, Command, Path } from "./command.ts";
import type { UNKNOWN_COLOR } from "./embed.ts";
import type { Asker, Spelling } from "./message.ts";
import type { Say } from "./sentences.ts";
import type { Sheet, StyleName } from "./sheet.ts";
import type { Slash } from "./slash.ts";

export interface Catalog {
  config: Settings;
  index: Index;
  /** The config's enabled commands that no other answers in place of, in the order of help. */
  commands: Command[];
  /** Every command of the config and its files, including the disabled and the unreachable ones. */
  allCommands: Command[];
  /** Absent without `editors`. */
  stored?: Stored;
  /** The command that takes a topic, under the name of the summary command. It may be disabled. */
  help: Command;
  /** The keys of the categories that the config or a file names. */
  categories: Set<string>;
  /** The checks of the top level, which every command has too. */
  checks: Check[];
  /** Each role and channel that a check of the config or of a file names. */
  namesInChecks: NameInCheck[];
  /** Whether a check asks who owns the bot's application. */
  needsOwner: boolean;
  /** Whether any command is in code, or edits. */
  hasCode: boolean;
  /** Absent while slash commands are off. */
  slash?: Slash;
  /** By folded name. */
  topics: Map<string, Topic>;
  /** By user ID, in milliseconds. */
  bans: { get(id: string): Ban[] | undefined };
  say: Say;
}

export interface NameInCheck {
  type: "roles" | "channels";
  /** A name or an ID. */
  name: string;
  /** Where the check is written. */
  path: Path;
}

/** What servers make in chat. */
export interface Stored {
  /** Reads a server's commands: those with a `wanted` key, else all. */
  commands(server: string, wanted?: (key: string) => boolean): Promise<Layer | undefined>;
  /** The `wanted` ones among the keys of a server's commands and aliases. Compiles no command. */
  keys(server: string, wanted: (key: string) => boolean): Promise<string[]>;
  /** For an editor who missed one of the commands that edit: all of them. */
  guide(
    text: string,
    caller: { asker: Asker; spelling: Spelling; near?: { keys: string[] } },
  ): string | undefined;
}

export interface Ban {
  start: number;
  end: number;
}

/** The keys of the config that are read while answering. */
export interface Settings {
  name: string;
  description?: string;
  activity?: string;
  mentionPrefix?: boolean;
  slash?: boolean | string;
  suggest?: boolean;
  followEdits?: boolean;
  followDeletes?: boolean;
  ignoreExtra?: boolean;
  commands: { help: string; helpTopic: string };
  help: {
    style: StyleName;
    color?: number | typeof UNKNOWN_COLOR;
    sort?: boolean;
    dm: boolean | "auto";
    dmThreshold: number;
    verifyChecks: boolean;
    showHidden?: boolean;
  };
}

export interface Index {
  /** A command answers only where none of an earlier layer does. The config's is the first. */
  layers: Layer[];
  prefixes: Prefixes;
  /** By server ID. */
  guilds: Map<string, Prefixes>;
  /** The prefixes of all servers together. */
  everyPrefix: Prefixes;
}

/** Commands that were compiled together: the config's, or one server's. */
export interface Layer {
  /** The commands that follow a prefix, and the commands without. Some are disabled. */
  named: Trie<Command>;
  bare: Trie<Command>;
  /** In the order in which help lists them. */
  enabled: Command[];
  /** Set on an empty layer that stands in for commands which can't be read just now. */
  unreadable?: boolean;
}

export interface Prefixes {
  list: string[];
  /** Gives places in `list`. */
  trie: Trie<number>;
  /** Also has a word with a comma or a colon after it: "Cadence, flip a coin". */
  inChat: Trie<number>;
}

export interface Topic {
  name: string;
  /** Absent for the generated Text-only section. `typed` spells a trigger for the asker. */
  page?(typed: (trigger: string) => string): Sheet & { about: string };
  alias: boolean;
  /** False for a topic about one of CadenceBot's radio commands. */
  offered: boolean;
}
