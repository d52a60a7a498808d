import * as fc from "fast-check";
import { skim } from "../../lib/discord/chat/skim.ts";
import { assert, assertEquals } from "../assert.ts";
import { botOf } from "../bot.ts";
import { storingBot } from "../editing/bot.ts";
import { message, TAG } from "../loopback/world.ts";

const frameOf = (d, t = "MESSAGE_CREATE") => JSON.stringify({ t, s: 7, op: 0, d });

const prefixes = fc.uniqueArray(
  fc.constantFrom("!", "!t", "?", "-", "Bot ", "é", '"', "\\", "👍"),
  {
    minLength: 1,
    maxLength: 3,
  },
);
const NAMES = ["test", "est", "tea", "ß", "a b"];
const name = fc.constantFrom(...NAMES);
const habit = fc.constantFrom("tags", "tag test", "tag tae", "FAQ", "n #1", "n 1 <@5>", "cc add");
const setup = fc.record({
  prefixes,
  own: prefixes,
  mentionPrefix: fc.boolean(),
  suggest: fc.boolean(),
  editors: fc.constantFrom({ guildOnly: true }, undefined),
  named: fc.subarray(NAMES, { maxLength: 2 }),
  bare: fc.subarray(NAMES, { maxLength: 1 }),
  stored: fc.subarray(NAMES),
});
const text = fc.oneof(
  { weight: 1, arbitrary: fc.string({ unit: "binary" }) },
  { weight: 1, arbitrary: fc.constantFrom('"content":"x"', '\\"', "\\", "chat") },
  {
    weight: 6,
    arbitrary: fc.tuple(
      fc.constantFrom(
        "",
        "",
        "",
        " ",
        "\u200e",
        "<@999> ",
        "<@!999>",
        "<@&8> ",
        "<@5> ",
        "<@999>, ",
      ),
      fc.constantFrom(
        "",
        "!",
        "！",
        "! ",
        "-",
        "- ",
        "!t",
        "?",
        "BOT\u00a0",
        "E\u0301",
        "“",
        "\\",
        "👍🏽",
        "Bot, ",
        "bot:",
        "É，",
      ),
      fc.oneof(
        name,
        fc.constantFrom("tset", "a", "commands", "OTHER", "hlep", "far off", ""),
        habit,
      ),
      fc.constantFrom("", "?", "x", " now", "？\u200e", " "),
    ).map((parts) => parts.join("")),
  },
);
const frame = fc.record({
  content: text,
  quoted: fc.option(text),
  preview: fc.option(text),
  guild_id: fc.constantFrom("1", "2", undefined),
  order: fc.array(fc.nat(), { maxLength: 20, size: "max" }),
  escaped: fc.boolean(),
}).map(({ content, quoted, preview, guild_id, order, escaped }) => {
  const d = {
    ...message(""),
    type: quoted === null ? 0 : 19,
    referenced_message: quoted === null ? null : message(quoted),
    embeds: preview === null ? [] : [{ components: [{ components: [{ content: preview }] }] }],
    author: { id: "111", primary_guild: TAG },
    content,
    guild_id,
  };
  const entries = Object.entries(d).map((entry, i) => ({ entry, place: order[i] ?? 0 }))
    .sort((a, b) => a.place - b.place).map(({ entry }) => entry);
  const json = frameOf(Object.fromEntries(entries));
  const escape = (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return escaped ? json.replace(/[^ -~]|[<>&!?]/g, escape) : json;
});

const numbered = { parameters: [{ name: "n", type: "integer" }], format: "%{n}", category: "FAQ" };

Deno.test("the answers are the same with the skim and without it", async () => {
  const seen = { skipped: 0, answered: 0 };
  await fc.assert(
    fc.asyncProperty(
      setup,
      fc.array(frame, { minLength: 40, maxLength: 40 }),
      async (s, frames) => {
        const { own, named, bare, stored, ...config } = s;
        const triggers = [...named.map((name) => s.prefixes[0] + name), ...bare];
        let now = 0;
        const bot = await storingBot(
          {
            ...config,
            guilds: { 2: { prefixes: own } },
            ignoreExtra: true,
            customCommands: {
              equalTo: Object.fromEntries(triggers.map((each) => [each, "Mine"])),
              typed: { [`${s.prefixes[0]}n`]: numbered },
            },
          },
          undefined,
          { now: () => now += 60_000 },
        );
        for (const [guildId, [prefix]] of [["1", s.prefixes], ["2", own]]) {
          for (const name of stored) {
            await bot.ask(`${prefix}command add "${name}" Ours`, {
              guildId,
            });
          }
        }
        for (const frame of frames) {
          const { content, guild_id } = JSON.parse(frame).d;
          const without = await bot.replies(content, { guildId: guild_id }, { botRoleId: "8" });
          const skipped = skim(frame, bot.catalog);
          if (skipped !== undefined) assertEquals([skipped, without], [7, []], frame);
          seen.skipped += Number(skipped !== undefined);
          seen.answered += without.length;
        }
      },
    ),
    { seed: 3, numRuns: 160 },
  );
  assert(seen.skipped > 500 && seen.answered > 200, JSON.stringify(seen));
});

Deno.test("chat is skipped, and any other frame is left to be parsed", () => {
  const { catalog } = botOf();
  assertEquals(skim(frameOf(message("chat", { referenced_message: message("too") })), catalog), 7);
  const miss = frameOf(message("Cadence is a good name"));
  assertEquals([skim(miss, catalog), skim(miss, catalog, { unknown: () => "?" })], [7, undefined]);
  const suggesting = botOf({ prefixes: ["!"], suggest: true }).catalog;
  const skimmed = ["!play", "!hlep", "!commands?\u200e"]
    .map((text) => skim(frameOf(message(text)), suggesting));
  assertEquals(skimmed, [7, undefined, undefined]);
  const others = [
    frameOf({ content: "x", t: "MESSAGE_CREATE" }, "INTERACTION_CREATE"),
    frameOf({}),
    JSON.stringify({ d: { content: "x" }, t: "MESSAGE_CREATE", s: 7 }),
    JSON.stringify({ t: "MESSAGE_CREATE", s: 7, d: { content: "x" } }, null, 1),
  ];
  for (const other of others) assertEquals(skim(other, catalog), undefined);
});
