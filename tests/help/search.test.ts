import { assertEquals } from "../assert.ts";
import { answers, botOf, botWithFiles, sampleConfig } from "../bot.ts";

const listedIn = (text) => text.match(/(?<=^> - !)\S+/gm) ?? [];

Deno.test("search reads all of a command, ranks its name first, and forgives a typo", async () => {
  const { ask } = botWithFiles({
    body: "On **kettles** and 日本語の説明.",
    long: "---\nhelp: Kettles!\n---\nx",
    line: "---\ndescription: A kettle.\n---\nx",
    field: "---\nfields: [{name: a, value: kettle}]\n---",
    aliased: "---\naliases: [my-kettle-too]\n---\nx",
    other: "x",
  });
  assertEquals(listedIn(await ask("!help kettle")), ["aliased", "line", "long", "field", "body"]);
  assertEquals(listedIn(await ask("!help ketlte")).length, 3);
  assertEquals(listedIn(await ask("!help 説明")), ["body"]);
});

Deno.test("search reads the responses only of what the asker may run", async () => {
  const bot = botWithFiles({
    vault: "---\nchecks: {roles: [Mods]}\ndescription: Gold\n---\nswordfish",
  }, { help: { verifyChecks: false } });
  await answers(bot, {
    "!help gold": /!vault/,
    "!help swordfish": /^Sorry/,
    "!help swordfsh": /^Sorry/,
  });
  await answers(bot, { "!help swordfish": /!vault/, "!help swordfsh": /!vault/ }, {
    roles: [{ id: "7", name: "Mods" }],
  });
});

Deno.test("a near miss gets a suggestion, once in 10 s, and is never run", async () => {
  let now = 0;
  const config = { ...JSON.parse(sampleConfig), suggest: true, bannedUsers: ["5"] };
  config.customCommands.equalTo["Cadence secret"] = { response: "x", hidden: true };
  const expected = {
    "Cadence flp a coin": "Did you mean Cadence flip a coin?",
    "<@999> ehco hello": "Did you mean <@999> echo?",
    "Cadence introduce":
      /^\*\*Commands that start with introduce\*\*(\n- Cadence introduce yourself.*){3}$/,
    "Cadence is a nice name": "",
    "Cadence secrt": "",
    "flp a coin": "",
  };
  await answers(botOf(config, { now: () => now += 10_000 }), expected);
  const bot = botOf(config);
  await answers(bot, { "Cadence flp a coin": /^Did/, "Cadence flip a con": "" });
  await answers(bot, { "Cadence flp a coin": /^Did/ }, { id: "6" });
  await answers(bot, { "Cadence flp a coin": "", "<@999>": "" }, { id: "5" });
  await answers(botOf(), { "Cadence flp a coin": "" });
});

Deno.test("a group's title is spelled as its commands are, however it was typed", () =>
  answers(botWithFiles({ "a 👍🏽 c": "x", "a 👍🏽 d": "y" }, { suggest: true }), {
    [`!A${"\n".repeat(3000)}👍`]: "**Commands that start with a 👍🏽**\n- !a 👍🏽 c\n- !a 👍🏽 d",
  }));

Deno.test("search forgives two misspelled words, and not three", () =>
  answers(botWithFiles({ tea: "Kettle, saucer, biscuit." }), {
    "!help kettel sauser biscuit": /!tea/,
    "!help kettel sauser biscuti": /^Sorry/,
  }));

Deno.test("help that doesn't search reads no response", async () => {
  const bot = botWithFiles({ tea: "Kettle" });
  let reads = 0;
  const { response } = Object(bot.catalog.commands.at(-1));
  const { options } = response;
  Object.defineProperty(response, "options", { get: () => (reads++, options) });
  for (const subject of ["", "other", "tea"]) await bot.ask(`!help ${subject}`);
  assertEquals(reads, 0);
  await answers(bot, { "!help kettle": /!tea/ });
  assertEquals(reads, 1);
});
