/** A config made ready to answer: all that dispatch and help read. */
import type { Trie } from "../text/trie.ts";
import type { Check, Command } from "./command.ts";
import type { Say } from "./sentences.ts";
import type { Sheet, StyleName } from "./sheet.ts";
import type { Slash } from "./slash.ts";

export interface Catalog {
  config: Settings;
  index: Index;
  /** In the order in which help lists them. */
  enabled: Command[];
  /** The enabled commands that no other command answers in place of. */
  commands: Command[];
  /** A cache of `commands` for other prefixes, under which other commands may collide. */
  reachable: Map<string, Reachable>;
  /** The commands that one server made in chat, with their own such cache. */
  own?: { commands: Command[]; reachable: Map<string, Reachable> };
  /** The command that takes a topic, under the name of the one that takes none. It may be disabled. */
  help: Command;
  /** Those of the top level, which every command has too. */
  checks: Check[];
  /** Whether a check asks who owns the bot's application. */
  needsOwner: boolean;
  /** Absent while slash commands are off. */
  slash?: Slash;
  /** By folded name. */
  topics: Map<string, Topic>;
  /** By user ID, in milliseconds. */
  bans: Map<string, { start: number; end: number }[]>;
  say: Say;
}

/** The commands that answer under some prefix, among the first `checked` of a list. */
export interface Reachable {
  commands: Command[];
  checked: number;
}

/** The keys of the config that are read while answering. */
export interface Settings {
  name: string;
  description?: string;
  activity?: string;
  mentionPrefix?: boolean;
  slash?: boolean | string;
  suggest?: boolean;
  ignoreExtra?: boolean;
  commands: { help: string; helpTopic: string };
  help: {
    style: StyleName;
    color?: number;
    sort?: boolean;
    dm: boolean | "auto";
    dmThreshold: number;
    verifyChecks: boolean;
    showHidden?: boolean;
  };
}

export interface Index {
  /** The commands that follow a prefix, and those that have none. */
  named: Trie<Command>;
  bare: Trie<Command>;
  /** A server's own commands, which answer only where none of those does. */
  own?: Trie<Command>;
  prefixes: Prefixes;
  /** By server ID. */
  guilds: Map<string, Prefixes>;
}

export interface Prefixes {
  list: string[];
  /** Gives places in `list`. */
  trie: Trie<number>;
}

export interface Topic {
  name: string;
  /** Absent for the generated Text-only section. `typed` spells a trigger for the asker. */
  page?(typed: (trigger: string) => string): Sheet & { about: string };
  alias: boolean;
  /** False for a topic about one of CadenceBot's radio commands. */
  offered: boolean;
}
