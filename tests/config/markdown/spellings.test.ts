/** Front matter, as people type it. */
import { readMarkdown } from "../../../lib/config/markdown/read.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { answers, botOf, botWith, botWithFiles, loadAll } from "../../bot.ts";
import { source, storingBot } from "../../editing/bot.ts";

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
    "aliases: “a”, “b c”": "!a, !b c",
    "aliases: “a”\u200e, \u200e“b”": "!a, !b",
    "aliases: [!a, b, !c d]": "!a, !b, !c d",
    "aliases:\n\t- !a\n\t- b": "!a, !b",
  };
  for (const [matter, expected] of Object.entries(CASES)) {
    const bot = botWithFiles({ x: source(matter) }, { prefixes: ["!", "?"] });
    assertEquals([bot.problems, (await bot.ask("!help x")).split("Also: ")[1]], [[], expected]);
    assertEquals(await bot.ask(expected.split(", !")[0]), "Text");
  }
});

Deno.test("an alias that keeps a quote gets a warning, and loses no text", async () => {
  for (const names of ['a, "b"', "“a” “b”", "“a,” “b”", "a, “b” c"]) {
    assertMatch(problemsOf(`aliases: ${names}`), /warning.*Keeps a quote/, names);
  }
  assertEquals(await botWithFiles({ x: source("aliases: a, “b” c") }).ask("!“b” c"), "Text");
});

Deno.test("names with commas between them get a warning in the config too", () => {
  const problems = (checks) => botWithFiles({}, { checks }).problems.join();
  assertMatch(problems({ channels: "a, b" }), /warning.*one name/);
  assertMatch(problems({ any: [{ roles: ["a, b"] }] }), /warning.*one name/);
  assertEquals(problems({ roles: ["a, b", "c"] }), "");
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
  const bot = botWithFiles({ x: source("image_url: d.png\ncolour: 12.5") });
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

Deno.test("a file doesn't hide that the config's triggers lack the prefix", () => {
  const config = { prefixes: ["!"], customCommands: { equalTo: { "Cadence hello": "Hi" } } };
  assertMatch(loadAll([config], [], { a: "x" }).problems.join(), /No trigger starts with "!"/);
});

Deno.test("a prefix that ends in a digit has a space after it in help too", () =>
  answers(botWith({}, { prefixes: ["r2"] }), {
    r2help: /- r2 help - /,
    "r2 help": /- r2 help - /,
  }));

Deno.test("a slip in one line changes the meaning of no other", () => {
  const read = (matter) => readMarkdown({ file: "", text: source(matter) }, "").definition;
  const SOUND = [
    "category: Mod # note: staff only",
    "aliases: bb # old: cc",
    'aliases: ["a, !b", \'c, !d\', "e] f"]',
    "help: | # long\n  Usage: a: b\n  \u00a0c",
    'help: "One\n  Usage: a: b"',
    "fields:\n  [{name: \u00a0a,\n  value: b, inline: true}]",
    "random:\n- |\n  a: b: c",
    "embed: &e # Mine\n  footer: \u00a0a",
  ];
  for (const matter of SOUND) {
    const expected = read(`title: "A: #5"\n${matter}`);
    assert(expected, matter);
    assertEquals(read(`title: A: #5 # To do\n${matter}`), expected);
  }
});

Deno.test("a no-break space lifts no check, where YAML would take it for a letter", async () => {
  for (const checks of ["\u00a0\u00a0roles: [Mod]", "  roles:\u00a0[Mod]"]) {
    const bot = botWithFiles({ x: source(`checks:\n${checks}`) });
    assertEquals([bot.problems, await bot.ask("!x")], [
      [],
      "Sorry, this command needs the role Mod.",
    ]);
  }
});

Deno.test("the aliases of a broken file are silent, however they are written", async () => {
  const ALIASES = [
    "aliases: [\n  ban user\n]",
    "aliases:\n# Mine\n- ban user",
    '"aliases" : ban user',
  ];
  for (const aliases of ALIASES) {
    for (const error of ["cooldown: x", "fields: [a"]) {
      for (const indent of ["", "  "]) {
        const kick = source(`${aliases}\n${error}`.replace(/^/gm, indent));
        await answers(botWithFiles({ ban: "Ban", kick }), { "!ban user": "", "!ban": "Ban" });
      }
    }
  }
});

Deno.test("of two spellings of one key, Discord's wins and the other gets a warning", async () => {
  const bot = botWithFiles({ x: source("image: https://a.bc/a\nimage-url: https://a.bc/b") });
  assertMatch(bot.problems.join("\n"), /^x.md:3.*Is ignored.*$/);
  assertEquals(await bot.ask("!x"), "Text\nhttps://a.bc/a");
});

Deno.test("alias names its target with or without the prefix", () =>
  answers(botWithFiles({ c: source('aliases: ["!c2"]'), d: source('alias: "!c2"', "") }), {
    "!d": "Text",
  }));

Deno.test("problems of different keys are different entries of the report", () => {
  const files = Object.fromEntries([..."abcdef"].map((name) => [name, source("cooldown: x")]));
  const { problems } = botWithFiles({ ...files, z: source("checks: Mod") });
  assertMatch(problems.join("\n"), /^a.md.*cooldown.*6 times.*\nz.md.*checks.*$/);
});

Deno.test("a restriction that would not hold as it seems gets a warning", () => {
  const CASES = {
    [source("checks:")]: /warning: checks: Has no value/,
    [source("checks:\n  roles: Mods, Admins")]: /one name/,
    [source("checks:\n  channels: #a, #b")]: /one name/,
    "title: A\n---\nText": /settings in its text/,
    "----\nhidden: true\n----\nText": /settings in its text/,
    "```yaml\nchecks: all\n```": /^$/,
  };
  for (const [x, warning] of Object.entries(CASES)) {
    assertMatch(botWithFiles({ x }).problems.join(), warning);
  }
  const problems = (files) =>
    botWithFiles(files, { categories: { Staff: { checks: { dmOnly: true } } } }).problems.join();
  assertMatch(problems({ "01 Staff/a": "x" }), /Staff: Has checks, but no command/);
  assertEquals(problems({ "staff/a": "x" }), "");
});

Deno.test("a colon needs no space after it", async () => {
  const bot = botWithFiles({ x: source("description: A\nchecks:{dmOnly: true}\nhidden:true") });
  assertEquals(bot.problems, []);
  assertMatch(await bot.ask("!x"), /needs a direct message/);
});

Deno.test("a broken file takes no name from a sound one", () =>
  answers(
    botWithFiles({
      "Drafts/rules": "",
      "Drafts/pw": "\0\0\0",
      aaa: source("aliases: [w]\ncooldown: 30"),
      "FAQ/rules": source("aliases: [pw, w]"),
    }),
    { "!rules": "Text", "!pw": "Text", "!w": "Text", "!aaa": "" },
  ));

Deno.test("a default stays as it was written, unless its parameter takes a number", async () => {
  const PRINTED = {
    "default: 1.20": "1.20",
    "default: 007, type: text": "007",
    "default: null": "null",
    "default: True": "True",
    "default: 1.20, choices: [1.19, 1.20]": "1.20",
    'default: 1.20, choices: ["1.20"]': "1.20",
    "default: 1.0, choices: [1, 2]": "1",
    "default: 1.20, type: number": "1.2",
    "default: 0x10, type: Integer": "16",
  };
  for (const [keys, printed] of Object.entries(PRINTED)) {
    const bot = botWithFiles({ a: source(`parameters: [{name: v, ${keys}}]`, "%{v}") });
    assertEquals([await bot.ask("!a"), bot.problems], [printed, []], keys);
  }
});

Deno.test("a merge conflict is an error with its line, unless it is in a code block", async () => {
  const conflict = "<<<<<<< HEAD\nNoon\n=======\nOne\n>>>>>>> main";
  const bot = botWithFiles({ a: `---\nhidden: true\n---\nWe meet at\n${conflict}` });
  assertMatch(bot.problems.join(), /^a.md:5:1: error: Has a merge conflict/);
  assertEquals(await bot.ask("!a"), "");

  const CONFLICTS = {
    [conflict.replaceAll("\n", "\r\n")]: true,
    ["```\nmake\n<<<<<<< HEAD\n```\n=======\nmake all\n>>>>>>> main"]: true,
    [`Look for:\n\`\`\`\n${conflict}\n\`\`\``]: false,
    [`Merging\n=======\n\`\`\`\n${conflict}\n\`\`\``]: false,
    [`It\`s at\n${conflict}\nDon\`t be late`]: true,
    "<<<<<<< HEAD\nNoon\n||||||| base\nOne": true,
    "Noon\n=======\nOne\n>>>>>>> main": true,
    "Heading\n=======\nText": false,
    "<<<<<<< Welcome >>>>>>>": false,
  };
  for (const [a, isConflict] of Object.entries(CONFLICTS)) {
    assertEquals(/merge conflict/.test(botWithFiles({ a }).problems.join()), isConflict, a);
  }
});

Deno.test("a blank row among the aliases is passed over, but not among the roles", async () => {
  const bot = botWithFiles({ a: source("aliases:\n  - b\n  - \n  -\n  - c") });
  assertEquals(bot.problems, []);
  await answers(bot, { "!b": "Text", "!c": "Text" });
  await answers(botWithFiles({ a: source("checks:\n  roles:\n    - ") }), { "!a": "" });
});

Deno.test("front matter that is nested too deep is refused with the limit", () => {
  for (const depth of [65, 1900, 20_000]) {
    for (const value of ["[".repeat(depth) + "]".repeat(depth), `\n ${"- ".repeat(depth)}x`]) {
      const { problems } = botWithFiles({ a: source(`meta: ${value}`) });
      assertMatch(problems.join(), /^a.md:2:1: error: .* 64 levels of nesting/, `${depth}`);
    }
  }
});
