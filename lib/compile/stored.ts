/** Compiles the commands that a server made in chat, by the code that compiles files. */
import { match, prefixesIn } from "../commands/match.ts";
import { lessPrefix } from "../commands/prefixes.ts";
import { eachInSlices } from "../commands/waiting.ts";
import { LIMITS } from "../config/limits.ts";
import { readMarkdown } from "../config/markdown/read.ts";
import type { Origin } from "../config/markdown/yaml.ts";
import { hasErrors } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog, Layer } from "../model/catalog.ts";
import type { Command, Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { withPrefix } from "../text/prefix.ts";
import { insert, type Trie } from "../text/trie.ts";
import { Guards } from "./commands/checks.ts";
import { fileEntries, pathOfFile, reportingInto } from "./commands/files.ts";
import { compileTable } from "./commands/tables.ts";

export interface StoredCommand extends CommandFile {
  /** The command, then its aliases. None if it has errors. */
  commands: Command[];
}

const guardsOf = new WeakMap<Config, Guards>();

/** Newer limits bind a source that was just typed. */
export function compileStored(
  { name, source, keys, origin }: { name: string; source: string; keys?: string; origin?: Origin },
  server: string,
  { config, catalog }: { config: Config; catalog: Catalog },
): StoredCommand {
  const read = readMarkdown({ file: "", text: source }, name, { origin });
  const { problems } = read;
  const written = (read.definition?.aliases ?? []).map((alias) =>
    lessPrefix(prefixesIn(catalog.index, server), alias)
  );
  // A stored command has the aliases that it was saved with, however its source would be read now.
  const byKey = new Map(written.map((alias) => [fold(alias), alias]));
  const aliases = keys?.split("\t").slice(1).map((key) => byKey.get(key) ?? key) ?? written;
  // The server is part of the path, which is what a cooldown is counted by.
  const file = {
    ...read,
    file: `${server}/${read.name}`,
    definition: { ...read.definition, aliases },
  };
  const report = reportingInto([file], problems, () => {});
  const at = (key: string): Path => [...pathOfFile(file), key];
  const { alias, slash, pings = false } = read.definition ?? {};
  if (alias) {
    report(
      "error",
      at("alias"),
      'Is not for commands made in chat. Add this name to the "aliases" of the other.',
    );
  }
  if (slash) {
    report(
      "warning",
      at("slash"),
      "A command made in chat has no slash command of its own. Remove this.",
    );
  }
  if (hasErrors(problems)) return { ...read, commands: [] };

  const { index: { prefixes }, say } = catalog;
  const ofConfig = guardsOf.getOrInsertComputed(config, () => new Guards(config, () => {}));
  const compilation = {
    config,
    prefixes,
    say,
    report,
    guards: new Guards(config, report, ofConfig),
    code: new Map(),
    files: [file],
  };
  const commands = compileTable("markdown", fileEntries([file], compilation, String), compilation);
  if (commands[0]?.category?.disabled) {
    report(
      "error",
      at("category"),
      "Is switched off by a mistake in the config. Tell whoever runs the bot.",
    );
  }
  for (const command of commands) {
    command.pings = pings && "users";
    if (command.cooldown) command.cooldown.server = server;
    if (command.trigger.length > LIMITS.trigger) {
      report("error", command.path, "Is too long. Shorten it.");
    }
  }
  return { ...read, commands: hasErrors(problems) ? [] : commands };
}

/**
 * Disabled commands with the names of a stored text that has an error. A call of one then gets a
 * line in the log, and no other command answers in its place.
 */
export function standInFor(...[version, ...rest]: Parameters<typeof compileStored>): StoredCommand {
  const source = "---\ndisabled: true\nignoreExtra: true\n---";
  const standIn = compileStored({ ...version, source }, ...rest);
  for (const command of standIn.commands) command.switchedOff = "stored text";
  return standIn;
}

/** The command of the config that answers to this name, with any of a server's prefixes. */
export function overrulerOf(
  { index }: Catalog,
  name: string,
  guildId: string,
): Command | undefined {
  return prefixesIn(index, guildId).list.values()
    .map((prefix) => match(index, withPrefix(prefix, name), { guildId })?.command).find(Boolean);
}

/** The commands of a source that may answer: the config wins a name, and with it the aliases. */
export function notOverruled(catalog: Catalog, own: StoredCommand, guildId: string): Command[] {
  if (overrulerOf(catalog, own.name, guildId)) return [];
  return own.commands.filter(({ name = "", target }) =>
    !target || !overrulerOf(catalog, name, guildId)
  );
}

export async function layerOf(all: Command[]): Promise<Layer> {
  const named: Trie<Command> = { label: "" };
  // A command's own name beats another's alias.
  const ranked = all.filter(({ target }) => !target).concat(all.filter(({ target }) => target));
  await eachInSlices(ranked, (command) => insert(named, command.key, command));
  const enabled = all.filter(({ disabled }) => !disabled);
  return { named, bare: { label: "" }, enabled };
}
