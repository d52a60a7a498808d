/** A config made ready to answer: all that dispatch and help read. */
import type { Run } from "./code.ts";
import type { Command } from "./command.ts";
import { compileCommands } from "./config/commands.ts";
import { LIMITS } from "./config/limits.ts";
import { formatPath, type Report } from "./config/problems.ts";
import type { Config } from "./config/schema.ts";
import { compileTopics } from "./config/topics.ts";
import type { Sheet } from "./help/styles.ts";
import { ANYWHERE, type Index, reached } from "./match.ts";
import { type MessageKey, MESSAGES, type Say, speaker } from "./messages.ts";
import { compilePrefixes, named } from "./prefixes.ts";
import { compileSlash, type Slash } from "./slash/compile.ts";
import { alphabetical } from "./text/fold.ts";
import { unfilled } from "./text/template.ts";
import { insert } from "./text/trie.ts";

export interface Catalog {
  config: Config;
  index: Index;
  /** In the order in which help lists them. */
  enabled: Command[];
  /** Those that can be reached as they are written. */
  commands: Command[];
  /** Those that each other prefix reaches, remembered once asked for. */
  reachable: Map<string, Command[]>;
  /** The command that takes a topic, under the name of the one that takes none. */
  help: Command;
  /** Absent while slash commands are off. */
  slash?: Slash;
  /** By folded name. */
  topics: Map<string, Topic>;
  /** By user ID, in milliseconds. */
  bans: Map<string, { start: number; end: number }[]>;
  say: Say;
}

export interface Topic {
  name: string;
  /** Absent for the generated Text-only section. `typed` spells a trigger for the asker. */
  page?(typed: (trigger: string) => string): Sheet & { about: string };
  alias: boolean;
  /** False for a topic about one of CadenceBot's radio commands. */
  offered: boolean;
}

export function createCatalog(config: Config, runs: Map<string, Run>, report: Report): Catalog {
  const say = compileMessages(config, report);
  const index = emptyIndex(config);
  const compiled = compileCommands({ config, prefixes: index.prefixes, runs, say, report });
  const enabled = compiled.filter((command) => addTo(index, command, report) && !command.disabled);
  if (config.help.sort) enabled.sort((a, b) => alphabetical(a.key, b.key));
  const commands = enabled.filter((command) => {
    const winner = reached(index, command);
    if (winner === command) return true;
    const rival = formatPath(winner?.path ?? []);
    const text = `Can never be reached: ${rival} answers first. Rename or remove one.`;
    report("warning", command.path, text);
  });
  const topics = compileTopics(config, report);
  const bans = compileBans(config);
  const help = { ...compiled[1], ...named(config.commands.help, index.prefixes) };
  const slash = config.slash ? compileSlash(help, commands, say, report) : undefined;
  return { config, index, enabled, commands, reachable: new Map(), help, slash, topics, bans, say };
}

function emptyIndex({ prefixes: written, guilds: servers, commands }: Config): Index {
  // Without `prefixes`, the prefix is what "Cadence help" or "!help" has before its last word.
  const implied = commands.help.trim().replace(/(?<![\p{L}\p{N}])[\p{L}\p{N}]+$/u, "");
  const prefixes = compilePrefixes(written ?? [implied], written !== undefined);
  const guilds: Index["guilds"] = new Map();
  for (const [id, { prefixes }] of Object.entries(servers)) {
    if (prefixes) guilds.set(id, compilePrefixes(prefixes));
  }
  const all = new Set([prefixes, ...guilds.values()].flatMap(({ list }) => list));
  guilds.set(ANYWHERE, compilePrefixes([...all]));
  return { named: { label: "" }, bare: { label: "" }, prefixes, guilds };
}

function addTo(index: Index, command: Command, report: Report): boolean {
  if (command.trigger.length > LIMITS.trigger) {
    report("error", command.path, `Shorten the trigger to ${LIMITS.trigger} characters.`);
    return false;
  }
  const spellings = insert(command.name ? index.named : index.bare, command.key, command);
  if (spellings.length <= LIMITS.spellings) return true;
  spellings.pop();
  const text = `Over ${LIMITS.spellings} triggers read like this one. One matches any letter case.`;
  report("error", command.path, `${text} Remove the others.`);
  return false;
}

function compileMessages({ messages }: Config, report: Report): Say {
  for (const [key, text] of Object.entries(messages)) {
    const original = MESSAGES[key as MessageKey];
    for (const slot of unfilled(text, new Set(unfilled(original, new Set())))) {
      report(
        "warning",
        ["messages", key],
        `Nothing fills %${slot}. Use those of: ${JSON.stringify(original)}`,
      );
    }
  }
  return speaker(messages);
}

function compileBans(config: Config): Catalog["bans"] {
  const bans: Catalog["bans"] = new Map();
  for (const ban of config.bannedUsers) {
    const { id, start, end } = typeof ban === "string" ? { id: ban, start: "", end: "" } : ban;
    if (!bans.has(id)) bans.set(id, []);
    bans.get(id)?.push({
      start: start ? Date.parse(start) : -Infinity,
      end: end ? Date.parse(end) : Infinity,
    });
  }
  return bans;
}
