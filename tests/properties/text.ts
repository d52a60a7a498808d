/** The parsers written here, against generated input. */
import * as fc from "fast-check";
import { split } from "../../lib/text/pages.ts";
import { spansOf } from "../../lib/text/spans.ts";
import { fill } from "../../lib/text/template.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { botWith, loadLayers, sampleConfig } from "../bot.ts";

const options = { seed: 2, numRuns: 300 };
const madeOf = (pieces, maxLength = 20) =>
  fc.array(fc.constantFrom<string>(...pieces), { maxLength, size: "max" }).map((p) => p.join(""));

Deno.test("a template's values are never expanded", () => {
  const pieces = ["%", "%s", "%%s", "%u", "%u1", "%a", "%{x}", "$&", "{", "s", "1", " "];
  return fc.assert(
    fc.property(madeOf(pieces), madeOf(pieces), (template, value) => {
      const marked = fill(template, (slot) => ({ s: "§", u: "§" })[slot]);
      const filled = fill(template, (slot) => ({ s: value, u: value })[slot]);
      assertEquals(filled, marked.split("§").join(value));
    }),
    options,
  );
});

Deno.test("values laid out by a parseFormat are read back whole", () => {
  const literal = fc.constantFrom(
    " and ",
    ", ",
    " (vs) ",
    "|",
    " + ",
    " isn't ",
    ".*",
    "\\",
    " é ",
  );
  const value = fc.constantFrom("x", "two words", "<@12>", "<:e:1>", "😀", "sandy", "%u0", "$1");
  return fc.assert(
    fc.asyncProperty(
      value,
      fc.array(fc.tuple(literal, value), { maxLength: 12 }),
      async (first, rest) => {
        const parseFormat = `%u0${rest.map(([literal], i) => `${literal}%u${i + 1}`).join("")}`;
        const format = parseFormat.match(/%u\d+/g)!.join("\n");
        const { ask } = botWith({ multitargeted: { "go ": { parseFormat, format } } });
        const answer = await ask(`go ${first}${rest.flat().join("")}`);
        assertEquals(answer.split("\n"), [first, ...rest.map(([, value]) => value)]);
      },
    ),
    options,
  );
});

Deno.test("any parseFormat is an error, or answers any text", () => {
  const text = madeOf([
    "%u0",
    "%u1",
    "%u",
    " ",
    "a",
    "(",
    "[",
    "\\",
    "'",
    "\n",
    "<@1>",
    "\ud83d",
    "-",
    "/",
  ], 8);
  return fc.assert(
    fc.asyncProperty(text, text, async (parseFormat, typed) => {
      const multitargeted = { "go ": { parseFormat, format: "ok" } };
      const { catalog, problems } = loadLayers({ customCommands: { multitargeted } });
      if (!catalog) return assertMatch(problems[0], /parseFormat: Has a value twice/);
      assertMatch(await botWith({ multitargeted }).ask(`go ${typed}`), /^ok$|Usage: go/);
    }),
    options,
  );
});

Deno.test("pages fit, are whole characters, and lose nothing", () => {
  const pieces = [
    "wörd",
    " ",
    "\n",
    "\n> ",
    "\n>>> ",
    "```",
    "```c\n",
    "`",
    "👩‍👩‍👧",
    "<@123456>",
    "\u0301",
    "||",
    "**",
    "*",
    "_",
    "~~",
    "https://a.b/x",
    "[x x](https://a.b)",
  ];
  const bare = (text) => text.replace(/[\s>`c|*_~\u200b]/g, "");
  return fc.assert(
    fc.property(
      madeOf([...pieces, "x".repeat(90)], 150),
      fc.integer({ min: 60, max: 300 }),
      (text, limit) => {
        const pages = split(text, limit);
        assert(pages.every((page) => page.length <= limit && page.trim() && page.isWellFormed()));
        assertEquals(bare(pages.join("")), bare(text));
        assertEquals(
          pages.flatMap((page) => page.match(/<@123456>/g) ?? []).length,
          text.split("<@").length - 1,
        );
      },
    ),
    { ...options, numRuns: 1000 },
  );
});

Deno.test("a damaged config loads, or has an error with a place", () => {
  const junk = fc.constantFrom(
    "",
    "{",
    "}",
    "[",
    "]",
    ",",
    ":",
    '"',
    "null",
    "1",
    "[[",
    "/*",
    "{}",
  );
  return fc.assert(
    fc.property(fc.nat(sampleConfig.length), fc.nat(60), junk, (at, length, junk) => {
      const text = sampleConfig.slice(0, at) + junk + sampleConfig.slice(at + length);
      const { catalog, problems } = loadLayers(text);
      assert(catalog || problems.some((problem) => /^a\.json:\d+:\d+: error: /.test(problem)));
    }),
    options,
  );
});

Deno.test("what is marked stays marked on every page, and links stay whole", () => {
  const words = fc.array(
    fc.constantFrom("word", "two\nlines", "[a b](https://a.b/c_d)", "https://a.b/c"),
    { minLength: 1, maxLength: 40, size: "max" },
  );
  const marks = fc.shuffledSubarray(["||", "**", "~~", "__"]);
  return fc.assert(
    fc.property(words, marks, fc.integer({ min: 70, max: 200 }), (words, marks, limit) => {
      const [open, close] = [marks.join(""), marks.toReversed().join("")];
      const pages = split(`${open}a ${words.join(" ")} z${close}`, limit);
      assert(
        pages.every((page) =>
          page.length <= limit && page.startsWith(open) && page.endsWith(close)
        ),
      );
      const links = (texts) =>
        texts.flatMap((text) => text.match(/\[a b\]\(https:\S+d\)|https:\S+c/g) ?? []);
      assertEquals(links(pages), links(words));
    }),
    options,
  );
});

Deno.test("a value never leaves the link or the code that it is in", () =>
  fc.assert(
    fc.property(madeOf(["`", "```", "&", " ", "#", "/", ")", "%", "é", "\n", "a"]), (value) => {
      const filled = (template) => fill(template, (slot) => ({ s: value })[slot]);
      assertEquals([...new URL(filled("https://a.b/?q=%s&z=1")).searchParams], [["q", value], [
        "z",
        "1",
      ]]);
      for (const template of ["```a%s```", "```\n%s\n```", "`a%s`", "[a](https://a.b/%s)"]) {
        const text = filled(template);
        assertEquals(
          [...spansOf(text)].map(({ start, end }) => [start, end]),
          [[0, text.length]],
          text,
        );
      }
    }),
    options,
  ));
