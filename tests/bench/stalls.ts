/** The dearest messages that we could find, at 10,000 commands. */
import { complete } from "../../lib/discord/slash/complete.ts";
import { runSlash } from "../../lib/discord/slash/run.ts";
import { botOf, seeded } from "../bot.ts";
import { ROUNDS, stallOf, summarize } from "./measure.ts";

const random = seeded(3);
const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const letter = () => String.fromCharCode(0x430 + Math.floor(random() * 32));
const vocabulary = list(50_000, () => list(3 + Math.floor(random() * 8), letter).join(""));
const russian = (length) =>
  list(length / 6, () => vocabulary[Math.floor(random() ** 3 * 50_000)]).join(" ").slice(0, length);
const choices = list(1000, (i) => `é${i}`);
const most = (text) => text.repeat(4000).slice(0, 3980);

const configOf = (style) => ({
  prefixes: ["!", "?"],
  mentionPrefix: true,
  slash: "tag",
  suggest: true,
  ignoreExtra: true,
  help: { style, sort: true },
  customCommands: {
    equalTo: Object.fromEntries(list(10_000, (i) => [`!item ${i}`, {
      response: russian(200),
      help: russian(1000),
      description: `**${russian(200)}**`,
      category: `Set ${i % 50}`,
      checks: { any: [{ roles: ["Mods"] }, { permissions: ["SEND_MESSAGES"] }] },
    }])),
    multitargeted: {
      "!vs ": { parseFormat: list(100, (i) => `%u${i}`).join(" and "), format: "%u0" },
    },
    startsWith: {
      "!echo ": "%s ".repeat(700),
      "!card ": { format: "%s%s", embed: { title: "%s", url: "https://a.b/%s" } },
    },
    typed: {
      "!pick": { parameters: [{ name: "a", choices, many: true }], format: "%{a}" },
      "!words": { parameters: [{ name: "a", many: true }], format: "%{a}" },
    },
  },
});

const MESSAGES = {
  "the first help": "!help help",
  "the first search, which folds all": "!help zzz",
  "1,300 accented choices": `!pick ${most("É9 ")}`,
  "quotes that never close": `!words ${most('"a “b ')}`,
  "escaped quotes": `!words "${most('\\"')}`,
  "100 values": `!vs ${most("<@1> and")}`,
  "stray marks, repeated": `!echo ${most("*_||[`")}`,
  "nested marks, repeated": `!echo ${most("||**__~~a")}`,
  "accents, repeated": `!echo a${most("\u0301")}`,
  "an embed of emoji": `!card ${most("👩‍👩‍👧")}`,
  "a miss": `!${most("itme ")}`,
  "a miss of unseen marks": `!a${most("\u200f ")}b`,
  "a group": "!item",
  "the summary": "!help",
  "the section": "!help other 2",
  "the section, by another prefix": "?help other 900",
  "the section, by mention": "<@999> help other",
  "help on a group": "!help item",
  "a search that finds nothing": "!help zzz 2",
  "a search that finds all": `!help ${vocabulary.slice(0, 6).map((word) => word[0]).join(" ")} 2`,
  "a search of six words, two misspelled": `!help ${
    vocabulary.slice(0, 6).map((word, i) => i < 2 ? `${word}z` : word).join(" ")
  } 2`,
  "a search of 4,000 characters": `!help ${russian(3980)} 2`,
};

const worst = {};
for (const style of ["quote", "table", "minimal"]) {
  const runs: object[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    // A new config each time, so that every message is the first of its kind.
    const { replies, catalog, world } = botOf(configOf(style));
    const times = {};
    for (const [name, text] of Object.entries(MESSAGES)) {
      times[name] = await stallOf(() =>
        replies(text, { id: `${Object.keys(times).length}`, permissions: 2048n })
      );
    }
    const asker = { id: "1", channelId: "1", permissions: 2048n };
    for (const name of ["help", "tag"]) {
      times[`completing /${name}`] = await stallOf(() =>
        complete(catalog, { name, typed: `${vocabulary[0]}z`, asker }, world)
      );
    }
    const options = new Map([["command", "!itme 9999"]]);
    times["/tag with a typo"] = await stallOf(async () =>
      (await runSlash(catalog, { name: "tag", options, asker }, world))?.answer
    );
    runs.push(times);
  }
  for (const name of Object.keys(runs[0])) {
    const { stall, wait } = summarize(runs.map((run) => run[name]));
    const other = worst[name] ?? { stall, wait };
    worst[name] = { stall: Math.max(stall, other.stall), wait: Math.max(wait, other.wait) };
  }
}
console.log("At 10,000 commands, in the slowest style of help, in ms:");
console.table(worst);
