/** The bot without Discord or a terminal: a config in, and a way to talk to it. */
import { handle } from "../commands.ts";
import { createCooldowns } from "../lib/commands/cooldowns.ts";
import { withoutEmbed } from "../lib/commands/replies.ts";
import { compile, readSources } from "../lib/compile/load.ts";
import type { CodeCommand } from "../lib/compile/program.ts";
import { readCommandFile } from "../lib/config/markdown/read.ts";
import { formatProblems } from "../lib/config/problems.ts";
import type { Catalog } from "../lib/model/catalog.ts";
import type { Reply } from "../lib/model/message.ts";
import { atOnce } from "../lib/text/steps.ts";
import { assert, assertEquals, assertMatch, assertSnapshot } from "./assert.ts";
import sampleConfig from "./fixtures/cadence.json" with { type: "text" };

/** The tests' own 15 commands. Only shipped.test.ts reads config.json, which the owner may edit. */
export { sampleConfig };
export const ASKER = "111";

/** Loads layers, each an object or a file's text, as a.json, b.json, … */
export const loadLayers = (...layers) => loadWith([], ...layers);

export const loadWith = (code, ...layers) => loadAll(layers, code);

/** `files` are Markdown commands, by their path in the folder and without ".md". */
export function loadAll(layers, code, files: Record<string, string> = {}, builtIns?) {
  const sources = layers.map((layer, i) => ({
    file: `${"abc"[i]}.json`,
    text: typeof layer === "string" ? layer : JSON.stringify(layer, null, 2),
  }));
  const read = Object.entries(files).map(([path, text]) => {
    const folders = path.split("/");
    return { ...readCommandFile({ file: `${path}.md`, text }, folders.pop()!), folders };
  });
  const loaded = atOnce(compile(readSources(sources, code), { code, files: read, builtIns }));
  return { ...loaded, problems: formatProblems(loaded.problems) };
}

export function seeded(seed) {
  return () => (seed = seed * 48271 % 2147483647) / 2147483647;
}

export function botOf(
  config: unknown = sampleConfig,
  overrides = {},
  code: CodeCommand[] = [],
  files = {},
) {
  const { catalog, problems } = loadAll([config], code, files);
  assert(catalog, problems.join("\n"));
  return { problems, ...botOn(catalog, overrides) };
}

export function botOn(catalog: Catalog, overrides = {}) {
  const logged: string[] = [];
  const world = {
    now: () => 0,
    random: seeded(20261221),
    log: (line) => logged.push(line),
    cooldowns: createCooldowns(),
    botId: "999",
    ...overrides,
  };
  const replies = async (text, who = {}, more = {}): Promise<Reply[]> => {
    const asker = { id: ASKER, channelId: "10", guildId: "1", isTrusted: true, ...who };
    return (await handle(catalog, { text, asker, ...more }, world)).replies;
  };
  const ask = async (text, who = {}) =>
    (await replies(text, who)).flatMap(withoutEmbed).map((r) => r.text).join(
      "\n",
    );
  return { catalog, world, logged, replies, ask };
}

/** Asserts the answer to each message. "" is silence. */
export async function answers(bot, expected: Record<string, string | RegExp>, who = {}) {
  for (const [text, answer] of Object.entries(expected)) {
    const actual = await bot.ask(text, who);
    if (typeof answer === "string") assertEquals(actual, answer, `${text} -> ${actual}`);
    else assertMatch(actual, answer, `${text} -> ${actual}`);
  }
}

/** Every page of some help, got by doing as each footer says. */
export async function allPages(bot, request, who = {}) {
  const ask = async (text) =>
    (await bot.replies(text, who)).map((r) => ({ ...r, text: r.embed?.description ?? r.text }));
  const pages = await ask(request);
  for (let next; (next = /\nPage \d+ of \d+\n.*say: (.*)$/.exec(pages.at(-1).text));) {
    pages.push(...await ask(next[1].replace(/\\(.)/g, "$1")));
    assertMatch(pages.at(-1).text, new RegExp(`\nPage ${pages.length} of`));
  }
  return pages;
}

/** A bot with these tables of commands. */
export const botWith = (customCommands, more = {}) => botOf({ customCommands, ...more });

/** A bot with these Markdown files, and the prefix "!". */
export const botWithFiles = (files, more = {}) =>
  botOf({ prefixes: ["!"], ...more }, {}, [], files);

/** `count` static commands, "Cadence item 0" and so on. */
export const items = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`Cadence item ${i}`, `Item ${i}`]));

/** Stores text as Discord would get it, not as a quoted string. */
export const snapshot = (t, text, name?) => assertSnapshot(t, text, { name, serializer: String });

/** A message for each of the sample commands. */
export const SAMPLE_CALLS = [
  "Cadence introduce yourself",
  "Cadence flip a coin",
  "Cadence introduce yourself to me",
  "Cadence tell me a joke",
  "Cadence echo to <@222> lunch is here",
  "Cadence please don't sing",
  "Cadence please water the plants",
  "Cadence introduce yourself to <@222>",
  "Cadence am I new boot goofin",
  "Cadence am I early",
  "Cadence resolve the debate between green tea and black coffee",
  "Cadence cadence",
  "Cadence Cadence",
  "Cadence echo hello",
  "Cadence don't say moist",
];
