/**
 * Compiles a validated config into a `Catalog`: the commands, prefixes, help topics, bans and slash
 * commands, in the form that the bot uses to answer messages.
 */
import { answeringCommand, answersLongerMessages } from "../commands/match.ts";
import { compilePrefixes, splitTrigger } from "../commands/prefixes.ts";
import { LIMITS } from "../config/limits.ts";
import { formatPath, type Report } from "../config/problems.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog, Index, Layer } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import { createSay, type MessageKey, MESSAGES, type Say } from "../model/sentences.ts";
import { alphabetical } from "../text/fold.ts";
import { impliedPrefix } from "../text/prefix.ts";
import type { Steps } from "../text/steps.ts";
import { unfilled } from "../text/template.ts";
import { insert, remove, type Trie } from "../text/trie.ts";
import { compileBans } from "./bans.ts";
import { checkUnusedCategories } from "./categories.ts";
import { Guards } from "./commands/checks.ts";
import type { Compilation } from "./commands/compilation.ts";
import { compileCommands } from "./commands/tables.ts";
import { compileHelp } from "./help.ts";
import { checkPrefix } from "./prefix-warnings.ts";
import { compileSlash } from "./slash/names.ts";
import { compileTopics } from "./topics.ts";

export function* createCatalog(
  given: Omit<Compilation, "prefixes" | "guards" | "say">,
): Steps<Catalog> {
  const { config, report } = given;
  const say = compileMessages(config, report);
  const index = emptyIndex(config);
  const guards = new Guards(config, report);
  const compilation = { ...given, prefixes: index.prefixes, guards, say };
  const builtIn = compileHelp(compilation);
  const compiled = builtIn.all.concat(yield* compileCommands(compilation));
  const [layer] = index.layers;
  const enabled = compiled.filter((command) => addTo(layer, command, report) && !command.disabled);
  if (config.help.sort) enabled.sort((a, b) => alphabetical(a.key, b.key));
  const shadowed = yield* findShadowed(index, enabled, report);
  const commands = enabled.filter((command) => !shadowed.has(command));
  // Make the warning "Can never be reached" true. A file's command accepts extra words, so if the
  // config has "!vault" for moderators, a file vault.md would still answer "!vault please" for
  // anyone.
  for (const [command, extent] of shadowed) {
    if (extent === "wholly") remove(trieFor(layer, command), command.key, command);
  }
  layer.enabled = enabled.filter((command) => shadowed.get(command) !== "wholly");
  checkPrefix(config, index, enabled, report);
  checkUnusedCategories(compilation);
  const topics = compileTopics(config, report);
  const bans = compileBans(config, report);
  const help = { ...builtIn.helpTopic, ...splitTrigger(config.commands.help, index.prefixes) };
  const slash = config.slash ? compileSlash(help, commands, compilation) : undefined;
  return {
    config,
    index,
    commands,
    allCommands: compiled,
    help,
    slash,
    topics,
    categories: new Set([
      ...guards.declared.keys(),
      ...commands.flatMap(({ category }) => category?.key ?? []),
    ]),
    listedCategories: guards.declared,
    mustListCategories: guards.guarded.length > 0,
    unlistedCategories: guards.unlisted,
    bans,
    say,
    checks: guards.global,
    hasCode: commands.some(({ response }) => response.type === "code"),
    namesInChecks: guards.namesInChecks,
    // With `editors`, someone may later make a command in chat that has such a check.
    needsOwner: config.administrator === undefined &&
      (guards.hasOwnerOnly || guards.needsTrust || config.editors !== undefined),
    needsTrust: guards.needsTrust,
  };
}

function emptyIndex({ prefixes: written, guilds: servers, commands }: Config): Index {
  const prefixes = compilePrefixes(
    written ?? [impliedPrefix(commands.help)],
    written !== undefined,
  );
  const guilds: Index["guilds"] = new Map();
  for (const [id, { prefixes }] of Object.entries(servers)) {
    if (prefixes) guilds.set(id, compilePrefixes(prefixes));
  }
  const all = new Set([prefixes, ...guilds.values()].flatMap(({ list }) => list));
  const layer = { named: { label: "" }, bare: { label: "" }, enabled: [] };
  return { layers: [layer], prefixes, guilds, everyPrefix: compilePrefixes([...all]) };
}

const trieFor = (layer: Layer, { name }: Command): Trie<Command> => name ? layer.named : layer.bare;

/**
 * Finds and reports the commands for which another one answers when they are typed as help would
 * show them.
 */
function* findShadowed(
  index: Index,
  commands: Command[],
  report: Report,
): Steps<Map<Command, "wholly" | "partly">> {
  const shadowed = new Map<Command, "wholly" | "partly">();
  for (const command of commands) {
    yield;
    const winner = answeringCommand(index, command);
    if (winner === command) continue;
    const isPartly = answersLongerMessages(index, command);
    const effect = isPartly ? "Is reached by only some of its messages" : "Can never be reached";
    const rival = formatPath(winner?.path ?? []);
    report("warning", command.path, `${effect}: ${rival} answers first. Rename or remove one.`);
    shadowed.set(command, isPartly ? "partly" : "wholly");
  }
  return shadowed;
}

function addTo(layer: Layer, command: Command, report: Report): boolean {
  if (!command.key) {
    report(
      "warning",
      command.path,
      "Can never be reached: it has no character that shows. Retype it.",
    );
    return false;
  }
  if (command.trigger.length > LIMITS.trigger && [...command.trigger].length > LIMITS.trigger) {
    report("error", command.path, `Shorten the trigger to ${LIMITS.trigger} characters.`);
    return false;
  }
  const spellings = insert(trieFor(layer, command), command.key, command);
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
  return createSay(messages);
}
