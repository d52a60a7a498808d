import community from "../docs/community.json" with { type: "text" };
import { TYPES } from "../lib/model/command.ts";
import { MESSAGES } from "../lib/model/sentences.ts";
import { assert, assertEquals, assertMatch, assertNotMatch, assertSnapshot } from "./assert.ts";
import { allPages, answers, botOf, botWith, items, snapshot } from "./bot.ts";
import { slowTest } from "./slow.ts";

Deno.test("the Text-only section lists the default 15 commands", async (t) => {
  const section = await botOf().ask("Cadence help other");
  await assertSnapshot(t, section, { serializer: String });
});

const section = async (tables) => (await botWith(tables).ask("Cadence help other")).split("\n");

Deno.test("the other help pages of the sample config", async (t) => {
  for (const subject of ["", " help", " about", " othr", " xylophone"]) {
    await snapshot(t, await botOf().ask(`Cadence help${subject}`), `Cadence help${subject}`);
  }
});

Deno.test("a line comes from metadata, not from the response's text", async () => {
  const lines = await section({
    targeted: { "hug ": { format: "no placeholders", continues: true } },
    multitargeted: { "rank ": { random: ["%a"], parseFormat: "%u2 over %u0, %u1" } },
    startsWith: { "say ": { format: "%s", random: ["only"] }, "tell ": { alias: "say " } },
  });
  assertEquals(lines.slice(4), [
    "> - hug <user> <text> - Prints a static response based on <user> and <text>.",
    "> - rank <user3> over <user1>, <user2> - Prints a random response based on <user3>, <user1> and <user2>.",
    "> - say <text> - Prints a random response based on <text>.",
    "> - tell <text> - Prints a random response based on <text>.",
  ]);
});

Deno.test("the count is of the lines listed, in right grammar", async () => {
  const off = { b: { response: "x", disabled: true }, c: { alias: "b" } };
  assertEquals((await section({ equalTo: { a: "x", ...off } })).slice(1), [
    "> CadenceBot supports 1 command which does not have any side effects within the bot.",
    "> ",
    "> This command is:",
    "> - a - Prints a static response.",
  ]);
  assertEquals((await section({ equalTo: off })).slice(1), [
    "> CadenceBot supports no text-only commands yet.",
  ]);
});

Deno.test("Markdown in a trigger shows as it must be typed", async () => {
  const triggers = ["*wave* _hi_ `x`", "# one", "1. two", "[a](b)", "see <:a_b:1> http://a.b/c_d"];
  const lines = await section({ equalTo: Object.fromEntries(triggers.map((t) => [t, "x"])) });
  assertEquals(lines.slice(4).map((line) => line.split(" - ")[1]), [
    "\\*wave\\* \\_hi\\_ \\`x\\`",
    "\\# one",
    "1\\. two",
    "[a]\\(b)",
    "see <:a_b:1> http://a.b/c_d",
  ]);
});

Deno.test("topics fill in triggers and friendly names, and follow aliases", async () => {
  const { ask } = botOf({
    name: "Robin",
    commands: { help: "?h", helpTopic: "?about " },
    commandDescriptions: { helpTopic: { friendlyName: "lookup", parameters: ["thing"] } },
    helpTopics: {
      "Look up": { internalKey: "helpTopic", subtitle: "S", lines: ["%friendly:helpTopic: %help"] },
      a: { alias: "b" },
      b: { alias: "Look up" },
    },
  });
  assertEquals(await ask("?about A"), "> **?about**\n> S\n> \n> lookup: ?h");
  assertMatch(await ask("?h"), /Robin help[^]*\?about <thing>[^]*say: \?about other$/);
  assertMatch(await ask("?about constructor"), /^Sorry/);
});

Deno.test('"other" is implied unless the config has the section or that name', async () => {
  const moved = botOf({ helpTopics: { fun: "custom" } });
  assertMatch(await moved.ask("Cadence help fun"), /Text-only/);
  assertMatch(await moved.ask("Cadence help other"), /^Sorry/);
  const taken = botOf({ helpTopics: { other: { title: "Mine" } } });
  assertEquals(await taken.ask("Cadence help other"), "> **Mine**");
});

Deno.test("commandAliases add triggers for help", async () => {
  const { ask } = botOf({
    commandAliases: [
      { alias: "?", target: "help" },
      { alias: "man", target: "help", prefix: true },
      { alias: "info ", target: "helpTopic", prefix: true },
      { alias: "off", target: "help", disabled: true },
    ],
  });
  for (const text of ["?", "man"]) assertEquals(await ask(text), await ask("Cadence help"));
  for (const text of ["man other", "info other"]) assertMatch(await ask(text), /^> \*\*Text-only/);
  for (const text of ["off", "? other", "many"]) assertEquals(await ask(text), "");
});

Deno.test("the radio is never offered", async () => {
  const { ask } = botOf({
    commands: { play: "Cadence play" },
    commandAliases: [{ alias: "Cadence playback", target: "play" }],
    helpTopics: { play: { internalKey: "play" }, plays: { alias: "play" } },
  });
  assertNotMatch(await ask("Cadence help") + await ask("Cadence help plai"), /play/);
  assertEquals(await ask("Cadence play") + await ask("Cadence playback"), "");
});

Deno.test("help of three messages is sent whole, and longer help a page at a time", async () => {
  const whole = await botWith({ equalTo: items(110) }).replies("Cadence help other");
  assertEquals(whole.length, 3);
  assert(whole.every(({ text }) => text.startsWith("> ") && !text.includes("Page ")));

  const { ask } = botWith({ equalTo: items(200) });
  assertMatch(await ask("Cadence help other"), /\nPage 1 of 6\n.*: Cadence help other 2$/);
  assertMatch(await ask("Cadence help other 2"), /^> - Cadence item \d+ [^]*\nPage 2 of 6\n/);
  assertMatch(await ask("Cadence help other 99"), /item 199 .*\nPage 6 of 6$/);
});

Deno.test("the pages of long help are never those of the asker before", async () => {
  const vault = { response: "x", checks: { roles: ["Mods"] } };
  const { ask } = botOf({
    prefixes: ["!", "?"],
    customCommands: { equalTo: { "!vault": vault, ...items(400) } },
  });
  const mod = { roles: [{ id: "7", name: "Mods" }] };
  for (let turn = 0; turn < 2; turn++) {
    assertMatch(await ask("!help other", mod), /!vault/);
    assertMatch(await ask("?help other 1", mod), /\?vault/);
    assertMatch(await ask("?help other 2", mod), /Page 2 of/);
    assertNotMatch(await ask("?help other 1"), /vault/);
  }
});

Deno.test("the pages of long help are never those of the config before", async () => {
  const customCommands = { equalTo: items(400) };
  assertMatch(await botOf({ customCommands }).ask("Cadence help other"), /^> /);
  const table = botOf({ customCommands, help: { style: "table" } });
  assertMatch(await table.ask("Cadence help other"), /```/);
});

Deno.test("help of a few messages is sent whole, also after one page was asked for", async () => {
  const { replies } = botWith({ equalTo: items(70) });
  for (const [page, count] of [[" 2", 1], ["", 2], [" 1", 1]]) {
    assertEquals((await replies(`Cadence help other${page}`)).length, count);
  }
});

Deno.test("a topic whose name ends in a number is not a page", async () => {
  const { ask } = botOf({ helpTopics: { rule: { title: "All" }, "rule 2": { title: "Two" } } });
  assertEquals(await ask("Cadence help rule 2"), "> **Two**");
});

const STYLES = ["quote", "table", "minimal", "embed"];
const communityIn = (style) => botOf(community.replace('"style": "quote"', `"style": "${style}"`));

for (const style of STYLES) {
  Deno.test(`every help page of the community config, in the ${style} style`, async (t) => {
    const { ask, catalog, problems } = communityIn(style);
    assertEquals(problems, []);
    const commands = catalog.commands.filter(({ hidden }) => !hidden).map(({ name }) => name);
    const others = ["", "other", "welcome", "FAQ", "Fun", "Staff", "when", "season", "plnt"];
    const pages: string[] = [];
    for (const subject of new Set([...others, ...commands])) {
      const who = subject === "gate code" ? { guildId: undefined } : { operator: true };
      pages.push(`=== !help ${subject}\n${await ask(`!help ${subject}`, who)}`);
    }
    await snapshot(t, pages.join("\n\n"));
  });

  slowTest(`31 categories and 1,000 commands lose nothing in the ${style} style`, async () => {
    const equalTo = Object.keys(items(1000))
      .map((trigger, i) => [trigger, { response: "x", category: `Set ${i % 31}x` }]);
    const categories = Array.from(
      { length: 31 },
      (_, i) => [`Set ${i}x`, { description: "long ".repeat(90) }],
    );
    const bot = botWith({ equalTo: Object.fromEntries(equalTo) }, {
      help: { style },
      categories: Object.fromEntries(categories),
    });
    const lists = [
      ["", /Set \d+x/g, 31],
      ["other", /item \d+/g, 1000],
      ["item", /item \d+/g, 1000],
      ["tem", /item \d+/g, 1000],
    ] as const;
    for (const [subject, entry, count] of lists) {
      const pages = await allPages(bot, `Cadence help ${subject}`);
      for (const { text, embed } of pages) {
        assertEquals(Boolean(embed), style === "embed");
        assert(text.length <= (embed ? 4096 : 2000) && text.split("```").length % 2 === 1);
      }
      const found = pages.flatMap(({ text }) => text.replace(/\nPage [^]*/, "").match(entry) ?? []);
      assertEquals([found.length, new Set(found).size], [count, count]);
    }
  });
}

Deno.test("a subject is a topic, else a command, a category, a group, a search", () =>
  answers(
    botWith({
      equalTo: {
        "Cadence a": { response: "x", category: "b" },
        "Cadence b": "x",
        "Cadence c d": { response: "x", category: "c" },
        "Cadence e f": { response: "x", help: "About error 404." },
      },
    }, { helpTopics: { a: { title: "Topic" } } }),
    {
      "Cadence help a": "> **Topic**",
      "Cadence help cadence A": /^> \*\*Cadence a\*\*[^]*Category: b$/,
      "Cadence help b": /^> \*\*Cadence b\*\*[^]*\*\*b\*\*\n> - Cadence a /,
      "Cadence help c": /^> \*\*c\*\*/,
      "Cadence help Cadence e": /start with Cadence e[^]*- Cadence e f /,
      "Cadence help ERROR 404": /about ERROR 404[^]*- Cadence e f /,
    },
  ));

Deno.test("a command's page names the commands that go on from it", async (t) => {
  await snapshot(t, await botOf().ask("Cadence help introduce yourself"));
});

Deno.test("a hidden or restricted command leaks through no page, count, search or suggestion", async () => {
  const open = { "Cadence vault tour": { response: "x", category: "Bank" } };
  for (const guard of [{ hidden: true }, { checks: { roles: ["Mods"] } }]) {
    const equalTo = {
      ...open,
      "Cadence vault": {
        response: "x",
        description: "Gold.",
        category: "Bank",
        aliases: ["Cadence safe"],
        ...guard,
      },
      "Cadence vault key": { alias: "Cadence vault tour", category: "Keys", ...guard },
    };
    const [guarded, without] = [botWith({ equalTo }), botWith({ equalTo: open })];
    const shown = botWith({ equalTo }, { help: { showHidden: true, verifyChecks: false } });
    for (
      const subject of ",other,vault,vault tour,vaul,valt,safe,saef,gold,Bank,Keys,Kyes".split(",")
    ) {
      const request = `Cadence help ${subject}`;
      assertEquals(await guarded.ask(request), await without.ask(request));
      if (subject !== "valt") {
        assert(await shown.ask(request) !== await without.ask(request), request);
      }
    }
  }
});

Deno.test("help goes to DMs always, never, or when it is long", async () => {
  const cases = [{ dm: true, expected: [true, true] }, { dm: false, expected: [false, false] }, {
    dm: "auto",
    expected: [false, true],
  }];
  for (const { dm, expected } of cases) {
    const { replies } = botWith({ equalTo: items(30) }, { help: { dm } });
    const both = [...await replies("Cadence help"), ...await replies("Cadence help other")];
    assertEquals(both.map(({ delivery }) => delivery === "dm"), expected);
  }
});

Deno.test("every word that the bot itself says can be replaced", async () => {
  const messages = Object.fromEntries(
    Object.entries(MESSAGES).map((
      [key, text],
    ) => [key, `§ ${text.match(/%\{\w+\}/g)?.join(" ") ?? ""}`]),
  );
  const typed = {
    "!1 ": {
      parameters: TYPES.filter((type) => type !== "text").map((type, i) => (
        { name: `${i}`, type, optional: true, ...type === "choice" && { choices: ["1", "2"] } }
      )),
      format: "%{3}",
      category: "7",
      aliases: ["!1 2"],
      cooldown: { per: 90_061 },
      checks: { any: [{ guildOnly: true, roles: ["1"] }, { nsfw: true, channels: ["2"] }] },
    },
  };
  const bot = botWith({ typed }, {
    messages,
    name: "0",
    commands: { help: "!0" },
    helpTopics: { 9: "custom" },
    commandDescriptions: { helpTopic: { parameters: ["8"] } },
  });
  assertEquals(bot.problems, []);
  for (
    const text of ["!0", "!0 9", "!0 1", "!0 7", "!0 2", "!0 ???", "!1 . . .", "!1 . 1 1 on", "!1"]
  ) {
    for (const operator of [false, true]) {
      assertMatch(await bot.ask(text, { operator }), /^\P{L}*§\P{L}*$/u);
    }
  }
  assertMatch(
    botOf({ messages: { usage: "%{use}" } }).problems[0],
    /Nothing fills %\{use\}.*%\{usage\}/,
  );
});
