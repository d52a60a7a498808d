/** A config made ready to answer: all that dispatch and help read. */
import type { Command } from "./command.ts";
import { compileCommands } from "./config/commands.ts";
import { LIMITS } from "./config/limits.ts";
import { formatPath, type Report } from "./config/problems.ts";
import type { Config } from "./config/schema.ts";
import { compileTopics } from "./config/topics.ts";
import { keyOf, reached } from "./match.ts";
import { type Say, say } from "./messages.ts";
import type { Sheet } from "./styles.ts";
import { insert, type Trie } from "./trie.ts";

export interface Catalog {
  config: Config;
  index: Trie<Command>;
  /** The commands that are enabled and can be reached, in the order in which help lists them. */
  listed: Command[];
  /** By folded name. */
  topics: Map<string, Topic>;
  /** By user ID, in milliseconds. */
  bans: Map<string, { start: number; end: number }[]>;
  say: Say;
}

export interface Topic {
  name: string;
  /** Absent for the generated Text-only section, as is `about`. */
  sheet?: Sheet;
  about?: string;
  alias: boolean;
  /** False for a topic about one of CadenceBot's radio commands. */
  offered: boolean;
}

export function createCatalog(config: Config, report: Report): Catalog {
  const index: Trie<Command> = { label: "" };
  const commands = compileCommands(config, say, report).filter((command) => {
    if (command.trigger.length > LIMITS.trigger) {
      report("error", command.path, `Shorten the trigger to ${LIMITS.trigger} characters.`);
      return false;
    }
    const spellings = insert(index, keyOf(command), command);
    if (spellings.length <= LIMITS.spellings) return true;
    spellings.pop();
    const text =
      `Over ${LIMITS.spellings} triggers read like this one. One matches any letter case.`;
    report("error", command.path, `${text} Remove the others.`);
  });

  const listed = commands.filter((command) => {
    if (command.disabled) return false;
    const winner = reached(index, command);
    if (winner === command) return true;
    const rival = formatPath(winner?.path ?? []);
    const text = `Can never be reached: ${rival} answers first. Rename or remove one.`;
    report("warning", command.path, text);
  });

  const bans: Catalog["bans"] = new Map();
  for (const ban of config.bannedUsers) {
    const { id, start, end } = typeof ban === "string" ? { id: ban, start: "", end: "" } : ban;
    if (!bans.has(id)) bans.set(id, []);
    bans.get(id)?.push({
      start: start ? Date.parse(start) : -Infinity,
      end: end ? Date.parse(end) : Infinity,
    });
  }
  return { config, index, listed, topics: compileTopics(config, report), bans, say };
}
