/** Front matter, as people type it. */
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, botOf, botWith, botWithFiles, loadAll } from "../bot.ts";
import { source, storingBot } from "../store/bot.ts";

async function embedOf(matter, body?) {
  const bot = botWithFiles({ x: source(matter, body) });
  assertEquals(bot.problems, [], matter);
  return JSON.parse(JSON.stringify((await bot.replies("!x"))[0].embed));
}
const problemsOf = (matter, body?) => botWithFiles({ x: source(matter, body) }).problems.join("\n");

Deno.test("aliases are split at commas, and may have the prefix", async () => {
  const CASES = {
    "aliases: w, win": "!w, !win",
    'aliases: ["w, win"]': "!w, win",
    'aliases: ["!bg"]': "!bg",
    "aliases: !a, ?b,": "!a, !b",
    "aliases: [!a, b, !c d]": "!a, !b, !c d",
    "aliases:\n\t- !a\n\t- b": "!a, !b",
  };
  for (const [matter, expected] of Object.entries(CASES)) {
    const bot = botWithFiles({ x: source(matter) }, { prefixes: ["!", "?"] });
    assertEquals([bot.problems, (await bot.ask("!help x")).split("Also: ")[1]], [[], expected]);
    assertEquals(await bot.ask(expected.split(", !")[0]), "Text");
  }
});

Deno.test("a stored command keeps the aliases that it was saved with, until it is saved again", async () => {
  const first = await storingBot();
  await first.ask("!command add other x");
  first.db.query(
    "INSERT INTO commands VALUES ('1', 'a', ?, 'a', '1', 0, ?)",
    "a\tw, win",
    source("aliases: w, win"),
  );
  await answers(await storingBot({}, first.db), {
    "!w, win": "Text",
    "!help a": /Also: !w, win$/,
    "!command edit a New": /^Changed/,
    "!win": "New",
  });
});

Deno.test("a colon or a sign in a value, a tab and a no-break space are read", async () => {
  for (
    const title of [
      "Error: no such file",
      "Note:",
      "!important",
      "[WIP] Rules",
      "**Bold** one",
      "`a: b`",
    ]
  ) {
    assertEquals((await embedOf(`title: ${title}`)).title, title);
  }
  const expected = {
    title: "A: b",
    description: "Text",
    fields: [{ name: "c: d", value: "e: f: g\n\th" }],
  };
  for (const [indent, space] of [["\t", " "], ["  ", "\u00a0"], ["\u00a0\u00a0", " "]]) {
    const matter =
      `title:${space}A: b\nfields:\n${indent}-${space}name:${space}c: d\n${indent}  value: |\n${indent}    e: f: g\n${indent}    \th`;
    assertEquals(await embedOf(matter), expected);
  }
  assertMatch(problemsOf("checks: roles: [Mods]"), /error: checks/);
});

Deno.test("an embed's keys have other spellings, and a bad value under one is no error", async () => {
  const url = "https://a.bc/d.png";
  assertEquals(await embedOf(`image-url: ${url}`, ""), { image: { url } });
  assertEquals(
    await embedOf(
      `thumbnail_url: ${url}\nauthor.name: 007\nauthor_icon: ${url}\nembed:\n  colour: 008000\n  footer: F\n  footerIconUrl: ${url}`,
      "",
    ),
    {
      thumbnail: { url },
      author: { name: "007", icon_url: url },
      footer: { text: "F", icon_url: url },
      color: 0x8000,
    },
  );
  const bot = botWithFiles({ x: source("image_url: d.png\ncolour: blurple") });
  assertEquals([
    bot.problems.map((line) => /warning: \w+: Is ignored/.test(line)),
    await bot.ask("!x"),
  ], [[true, true], "Text"]);
});

Deno.test("six digits that can only be hex are hex, and the others get a warning", async () => {
  for (const hex of ["008000", "00e100", '"008000"']) {
    assertEquals((await embedOf(`color: ${hex}`)).color, parseInt(hex.replaceAll('"', ""), 16));
  }
  assertMatch(problemsOf("color: 808080"), /warning.*decimal.*#808080/);
});

Deno.test("slash: no is off, in a file and in JSON", () => {
  const customCommands = { equalTo: { "!j": { response: "x", slash: "false" } } };
  const { catalog } = botWithFiles({ a: source("slash: no"), b: source("slash: Yes") }, {
    slash: "on",
    customCommands,
  });
  assertEquals(catalog.slash?.registration.map(({ name }) => name), ["help", "b"]);
  assertEquals(botOf({ slash: "no" }).catalog.slash, undefined);
});

Deno.test("a long field is a warning, and goes on in a next one", async () => {
  const value = "word ".repeat(260).trim();
  const bot = botWithFiles({ x: source(`fields: [{name: A, value: ${value}}]`) });
  const { fields = [] } = (await bot.replies("!x"))[0].embed!;
  assertMatch(bot.problems.join(), /^x.md:\d+:\d+: warning: .*next field/);
  assertEquals([fields.map(({ name }) => name), fields.map(({ value }) => value).join(" ")], [[
    "A",
    "\u200b",
  ], value]);
});

Deno.test("a description in place of the body gets a warning that says where the text goes", () => {
  assertMatch(
    problemsOf("title: A\ndescription: B", ""),
    /warning: description: .*below the second ---/,
  );
  assertEquals(problemsOf("title: A\ndescription: B"), "");
});

Deno.test("only a plausible typo of a category with checks is an error", () => {
  const categories = { Mod: { checks: { roles: ["Mods"] } } };
  const { problems } = botWithFiles({ "Food/a": "x", "Mods/b": "x" }, { categories });
  assertMatch(problems.join("\n"), /^Mods\/b.md.*Did you mean "Mod".*$/);
});

Deno.test("a file doesn't hide that the config's triggers lack the prefix", () => {
  const config = { prefixes: ["!"], customCommands: { equalTo: { "Cadence hello": "Hi" } } };
  assertMatch(loadAll([config], [], { a: "x" }).problems.join(), /No trigger starts with "!"/);
});

Deno.test("a prefix that ends in a digit has a space after it in help too", () =>
  answers(botWith({}, { prefixes: ["r2"] }), {
    r2help: /- r2 help - /,
    "r2 help": /- r2 help - /,
  }));
