/** A file's error costs only that file. */
import { compile, readSources } from "../../lib/compile/load.ts";
import { readCommandFile } from "../../lib/config/markdown/read.ts";
import { hasErrors } from "../../lib/config/problems.ts";
import { atOnce } from "../../lib/text/steps.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, botOn, botWithFiles } from "../bot.ts";
import { source } from "../editing/bot.ts";

const config = {
  prefixes: ["!"],
  categories: { Staff: { checks: { roles: ["Mods"] } }, Crews: {} },
  customCommands: { startsWith: { "!": "Any", "!do": "Shorter" } },
};
const BROKEN = [
  "checks: {roles: [Mods}",
  "check: {roles: [Mods]}",
  "category: [Staff, Fun]",
  "parameters: [{name: a, min: 1}]",
];

Deno.test("a broken file is silent under all its names, and nothing answers in its place", async () => {
  for (const matter of BROKEN) {
    const bot = botWithFiles({
      door: source(`aliases: code, key\n${matter}`),
      gate: source("alias: door", ""),
      good: "Good",
    }, config);
    assertMatch(bot.problems.join("\n"), /^door.md:\d+:\d+: error: .*$/);
    await answers(bot, {
      "!door": "",
      "!door now": "",
      "!key?": "",
      "!gate": "",
      "!good": "Good",
      "!else": "Any",
    });
    assertMatch(await bot.ask("!help other"), /supports 3 commands/);
  }
});

Deno.test("on a reload its last good version goes on, for as long as that is good", async () => {
  let good;
  async function load(text, more = {}) {
    const reading = readSources([{ file: "a.json", text: JSON.stringify({ ...config, ...more }) }]);
    const loaded = atOnce(compile(reading, {
      good,
      files: [readCommandFile({ file: "a.md", text }, "a")],
    }));
    good = loaded.good;
    return [await botOn(loaded.catalog!).ask("!a"), loaded.broken, hasErrors(loaded.problems)];
  }
  assertEquals(await load(source("category: Crews", "One")), [
    "One",
    { skipped: 0, kept: 0 },
    false,
  ]);
  for (
    const text of [
      "",
      ...[BROKEN[3], `category: Crews\n${BROKEN[3]}`].map((matter) => source(matter)),
    ]
  ) {
    assertEquals(await load(text), ["One", { skipped: 0, kept: 1 }, true]);
  }
  const categories = { Crew: config.categories.Staff };
  assertEquals(await load("", { categories }), ["", { skipped: 0, kept: 1 }, true]);
  // No earlier version stands in for one that names a check or another category.
  const restricting = ["role: Mods", "roles: [Mods", `category: Staff\n${BROKEN[3]}`];
  const texts = [
    ...[...BROKEN.slice(0, 3), ...restricting, "private: true", "categories: [Staff]"]
      .map((matter) => source(matter)),
    "category: Staff\n---\nText",
    "{\\rtf1 It may have checks}",
    source("title: [A", "roles: [Mods]"),
    ...[
      "categories: [Staff",
      "private: true\ntitle: [A",
      "checks { roles: [Mods] }",
      "category = Staff",
    ]
      .map((matter) => source(matter)),
  ];
  for (const text of texts) {
    for (const earlier of ["Open", source("checks: {guildOnly: true}")]) {
      assertMatch(`${(await load(earlier))[0]}`, /Open|Text/);
      assertEquals(await load(text), ["", { skipped: 1, kept: 0 }, true], text);
    }
  }
  await load(source("category: Staff"));
  assertMatch(`${(await load(source(restricting[2])))[0]}`, /needs the role Mods/);
});

Deno.test("many problems of one kind are one entry, and errors come last", () => {
  const files = Object.fromEntries(
    Array.from(
      { length: 249 },
      (_, i) => [`f${100 + i}`, source("uses: 1\nowner: me", i < 13 ? "" : "x")],
    ),
  );
  const { problems } = botWithFiles(files);
  assertEquals(problems.length, 3);
  assertEquals(
    problems[0],
    "f100.md:2:1: warning: uses: Unknown key, ignored. Remove it, or look for the right one in the manual." +
      " (249 times, also at f101.md:2:1, f102.md:2:1, f103.md:2:1, …)",
  );
  assertMatch(
    problems[2],
    /^f100.md:4:1: error: Has no response.*\(13 times, also at f101.*f112.md:4:1\)$/,
  );
});

Deno.test("a category whose checks are empty restricts nobody, wherever that is asked", async () => {
  const categories = { Staff: { checks: {} } };
  const bot = botWithFiles({ "Staff/a": source("category: Fun", "# Heading") }, { categories });
  assertEquals(bot.problems, []);
  assertMatch(await bot.ask("!help other"), /!a - Heading/);
});

Deno.test("a category with checks and no command gets a warning, unless editors may use it", () => {
  const { categories } = config;
  const warning = /warning: categories.Staff: Has checks, but no command or folder has this name/;
  assertMatch(botWithFiles({}, { categories }).problems.join(), warning);
  assertMatch(botWithFiles({ "Staff only/a": "A" }, { categories }).problems.join(), warning);
  assertEquals(botWithFiles({ "Staff/a": "A" }, { categories }).problems, []);
  assertEquals(botWithFiles({}, { categories, editors: { ownerOnly: true } }).problems, []);
});
