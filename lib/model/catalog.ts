/**
 * The types of the catalog: the compiled form of the config, which holds everything needed to find
 * the command that a message asks for, to run it and to show help.
 *
 * A "key" or "folded" name here is one normalized by `fold` (text/fold.ts), so that differences
 * such as letter case and curly apostrophes don't matter when names are compared.
 */
import type { Trie } from "../text/trie.ts";
import type { Category, Check, Command, Path } from "./command.ts";
import type { UNKNOWN_COLOR } from "./embed.ts";
import type { Asker, Spelling } from "./message.ts";
import type { Say } from "./sentences.ts";
import type { Sheet, StyleName } from "./sheet.ts";
import type { Slash } from "./slash.ts";

export interface Catalog {
  config: Settings;
  index: Index;
  /**
   * The config's enabled commands, in the order in which help lists them. Leaves out any command
   * that is unreachable because another command matches the same message first.
   */
  commands: Command[];
  /** Every command of the config and its files, including the disabled and the unreachable ones. */
  allCommands: Command[];
  /** Access to the commands that were created in chat. Absent unless the config sets `editors`. */
  stored?: Stored;
  /**
   * The help command that accepts a topic, but with the trigger of the command that shows the
   * overview (such as "!help"), so that it stands for both. It may be disabled.
   */
  help: Command;
  /** The folded names of all categories that appear in the config or in a command's file. */
  categories: Set<string>;
  /** The categories that the config lists in `categories`, by their folded names. */
  listedCategories: Map<string, Category>;
  /**
   * Set if any category has checks. A command whose category is not listed is then switched off,
   * because that name may be a typo or the old name of a restricted category.
   */
  mustListCategories: boolean;
  /** The categories that break that rule, each with the triggers of its commands. */
  unlistedCategories: Map<Category, Set<string>>;
  /** The checks at the top level of the config. Each command's own `checks` include them too. */
  checks: Check[];
  /** Every role and channel that is named in a check, in the config or in a command's file. */
  namesInChecks: NameInCheck[];
  /** Whether the bot has to ask Discord who owns its application, because a check needs that. */
  needsOwner: boolean;
  /** Whether any check has a name or a permission, which passes only in a trusted server. */
  needsTrust: boolean;
  /**
   * Whether any command runs a function instead of sending a fixed text: either a command written
   * in code, or a built-in one such as those that edit commands from chat.
   */
  hasCode: boolean;
  /** Absent while slash commands are off. */
  slash?: Slash;
  /** The help topics, by their folded names. */
  topics: Map<string, Topic>;
  /**
   * Looks up a user's bans by user ID. A ban's `start` and `end` are Unix times in milliseconds.
   */
  bans: { get(id: string): Ban[] | undefined };
  say: Say;
}

export interface NameInCheck {
  type: "roles" | "channels";
  /** The name or the ID of the role or channel, as the check gives it. */
  name: string;
  /** Where in the config the check is written. */
  path: Path;
}

/** Access to the stored commands: those that a server's editors have created in chat. */
export interface Stored {
  /** Loads the server's commands whose key passes `wanted`, or all of them without that filter. */
  commands(server: string, wanted?: (key: string) => boolean): Promise<Layer | undefined>;
  /**
   * Lists the keys of the server's commands and aliases that pass `wanted`. This is cheaper than
   * `commands`, because no command is compiled.
   */
  keys(server: string, wanted: (key: string) => boolean): Promise<string[]>;
  /**
   * If `text` looks like a failed attempt to use an editing command (such as "!command" with an
   * unknown verb), returns a message that lists the editing commands which this user may run.
   */
  guide(
    text: string,
    caller: { asker: Asker; spelling: Spelling; near?: { keys: string[] } },
  ): string | undefined;
}

export interface Ban {
  start: number;
  end: number;
}

export function isBanned({ bans }: Catalog, id: string, now: number): boolean {
  return bans.get(id)?.some(({ start, end }) => start <= now && now <= end) ?? false;
}

/** The settings from the config that the bot still needs after compiling, while it answers. */
interface Settings {
  name: string;
  description?: string;
  activity?: string;
  mentionPrefix?: boolean;
  slash?: boolean | string;
  suggest?: boolean;
  followEdits?: boolean;
  followDeletes?: boolean;
  ignoreExtra?: boolean;
  administrator?: string | string[] | false;
  trustedGuilds?: string | string[];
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

/** `owners` are those of the bot's application, who stand in if the config names nobody. */
export function isAdministrator(config: Settings, id: string, owners: string[] = []): boolean {
  return [config.administrator ?? owners].flat().includes(id);
}

export interface Index {
  /**
   * The sets of commands to search, in order of priority, starting with the config's. A later layer
   * is used only if no command in an earlier layer matches the message.
   */
  layers: Layer[];
  prefixes: Prefixes;
  /** The prefixes of the servers that have their own, by server ID. */
  guilds: Map<string, Prefixes>;
  /** The default prefixes and every server's own prefixes, combined. */
  everyPrefix: Prefixes;
}

/** A set of commands compiled together: those of the config, or one server's stored commands. */
export interface Layer {
  /**
   * `named` holds the commands that are typed after a prefix, and `bare` those whose trigger has no
   * prefix. Both are indexed by key, and both include disabled commands.
   */
  named: Trie<Command>;
  bare: Trie<Command>;
  /** The enabled commands, in the order in which help lists them. */
  enabled: Command[];
  /** Set when a server's stored commands could not be read. The layer is then empty. */
  unreadable?: boolean;
}

export interface Prefixes {
  list: string[];
  /** Finds the prefixes that a text starts with. Its values are indexes into `list`. */
  trie: Trie<number>;
  /**
   * Like `trie`, but for chat messages, where a prefix that ends in a word may also be followed by
   * a comma or a colon: "Cadence, flip a coin".
   */
  inChat: Trie<number>;
}

export interface Topic {
  name: string;
  /**
   * Builds the topic's page. `typed` converts a trigger to the form that the user who asked has to
   * type, with their prefix. Absent for the Text-only section, the generated page that lists the
   * commands which only send text.
   */
  page?(typed: (trigger: string) => string): Sheet & { about: string };
  alias: boolean;
  /**
   * Whether help lists and suggests this topic. False for a topic about one of the radio commands
   * of the original CadenceBot, which this bot doesn't have.
   */
  offered: boolean;
}
