/**
 * Compiles "stored" commands, which a server's members make in chat and the bot keeps in its
 * database. Their source text has the format of a Markdown command file, and goes through the same
 * compiler.
 */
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
import { atOnce } from "../text/steps.ts";
import { insert, type Trie } from "../text/trie.ts";
import { Guards } from "./commands/checks.ts";
import { fileEntries, pathOfFile, reportingInto } from "./commands/files.ts";
import { compileTable } from "./commands/tables.ts";

export interface StoredCommand extends CommandFile {
  /** The command, followed by its aliases. Empty if the source has errors. */
  commands: Command[];
  /** Its category's name, if it is switched off because the config doesn't list that. */
  unlistedCategory?: string;
}

/** What a stored command is compiled against. */
interface Surroundings {
  config: Config;
  catalog: Catalog;
  /**
   * The normalized names of the categories that had checks, and that the config no longer lists.
   */
  goneCategories?: string[];
}

const CATEGORY_IS_BROKEN = "Is switched off by a mistake in the config. Tell whoever runs the bot.";
const CATEGORY_IS_UNLISTED = "Is not listed in the config. Write one that is, or checks in its " +
  'place, or ask whoever runs the bot to list it in "categories".';

/**
 * Compiles one stored command. If `origin` is "typed" (the source was just typed in chat), stricter
 * limits apply than to a source that is already saved. `keys` holds the normalized names that the
 * command was saved under, separated by tabs: its own name, then its aliases.
 */
export function compileStored(
  { name, source, keys, origin }: { name: string; source: string; keys?: string; origin?: Origin },
  server: string,
  surroundings: Surroundings,
): StoredCommand {
  const { config, catalog, goneCategories: gone = [] } = surroundings;
  const read = readMarkdown({ file: "", text: source }, name, { origin });
  const { problems } = read;
  const written = (read.definition?.aliases ?? []).map((alias) =>
    lessPrefix(prefixesIn(catalog.index, server), alias)
  );
  // For a saved command, the saved `keys` decide which aliases it has, even if its source would now
  // be read differently (say, after the server's prefix changed). The source only supplies the way
  // in which each alias is written.
  const byKey = new Map(written.map((alias) => [fold(alias), alias]));
  const aliases = keys?.split("\t").slice(1).map((key) => byKey.get(key) ?? key) ?? written;
  // Cooldowns are counted by a command's path. The path includes the server's ID, so that two
  // servers' commands of the same name don't share a cooldown.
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
      `Doesn't work in a command made in chat. Add this name to the other command's "aliases".`,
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
  const compilation = {
    config,
    prefixes,
    say,
    report,
    guards: new Guards(config, report, { listed: catalog.listedCategories, gone }),
    code: new Map(),
    files: [file],
  };
  const entries = fileEntries([file], compilation, String);
  const commands = atOnce(compileTable("markdown", entries, compilation));
  const [unlisted] = compilation.guards.unlisted.keys();
  if (commands[0]?.category?.disabled) {
    report("error", at("category"), unlisted ? CATEGORY_IS_UNLISTED : CATEGORY_IS_BROKEN);
  }
  for (const command of commands) {
    command.pings = pings && "users";
    if (command.cooldown) command.cooldown.server = server;
    if (command.trigger.length > LIMITS.trigger) {
      report("error", command.path, "Is too long. Shorten it.");
    }
  }
  return {
    ...read,
    commands: hasErrors(problems) ? [] : commands,
    unlistedCategory: unlisted?.name,
  };
}

/**
 * Builds disabled placeholders with the name and aliases of a stored command whose source has an
 * error. A call to one of those names is then logged, and no other command answers it.
 */
export function standInFor(...[version, ...rest]: Parameters<typeof compileStored>): StoredCommand {
  const source = "---\ndisabled: true\nignoreExtra: true\n---";
  const standIn = compileStored({ ...version, source }, ...rest);
  for (const command of standIn.commands) command.switchedOff = "stored text";
  return standIn;
}

/**
 * Returns the config's command that answers to `name` under any of the server's prefixes, if there
 * is one. That command takes priority over a stored command of the same name.
 */
export function overrulerOf(
  { index }: Catalog,
  name: string,
  guildId: string,
): Command | undefined {
  return prefixesIn(index, guildId).list.values()
    .map((prefix) => match(index, withPrefix(prefix, name), { guildId })?.command).find(Boolean);
}

/**
 * Returns a stored command and its aliases, without those whose names the config has taken. If the
 * config has taken the command's own name, all of its aliases are dropped too.
 */
export function notOverruled(catalog: Catalog, own: StoredCommand, guildId: string): Command[] {
  if (overrulerOf(catalog, own.name, guildId)) return [];
  return own.commands.filter(({ name = "", target }) =>
    !target || !overrulerOf(catalog, name, guildId)
  );
}

export async function layerOf(all: Command[]): Promise<Layer> {
  const named: Trie<Command> = { label: "" };
  // Insert aliases last, so that if a command's name is also another's alias, the command wins.
  const ranked = all.filter(({ target }) => !target).concat(all.filter(({ target }) => target));
  await eachInSlices(ranked, (command) => insert(named, command.key, command));
  const enabled = all.filter(({ disabled }) => !disabled);
  return { named, bare: { label: "" }, enabled };
}
