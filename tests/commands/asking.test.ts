/** Members get their answer, however they ask. */
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWith, botWithFiles, items, sampleConfig } from "../bot.ts";
import { source, storingBot } from "../editing/bot.ts";

const equalTo = { "!hours": "Nine to five", "!rules": "Be kind.", "!a": "A", "!b": "B", "!c": "C" };
const small = (more = {}, world = {}) =>
  botOf({ prefixes: ["!"], customCommands: { equalTo }, ...more }, world);

Deno.test("a comma or a colon may follow a word or a mention that calls the bot", async () => {
  for (const caseSensitive of [false, true]) {
    await answers(botOf({ ...JSON.parse(sampleConfig), suggest: true, caseSensitive }), {
      "Cadence, echo a, b": "a, b",
      "Cadence: help": /Built-in/,
      "Cadence,echo a": "a",
      "Cadence : echo a": "a",
      "<@999>, echo a": "a",
      "<@999> : echo a": "a",
      "Cadence, you are a fine bot": "",
    });
  }
  await answers(small(), { "!, rules": "" });
  const both = botWith({ equalTo: { "Cadence hi": "Plain", "Cadence, hi": "Comma" } });
  assertEquals(both.problems, []);
  await answers(both, { "Cadence hi": "Plain", "Cadence, hi": "Comma", "Cadence: hi": "Plain" });
});

Deno.test("with suggest, a closing sign is no near miss", async () => {
  await answers(small({ suggest: true }), { "!hours?": "Nine to five", "!rules！": "Be kind." });
  await answers(small(), { "!hours?": "" });
  await answers(await storingBot({ suggest: true, ignoreExtra: false }), {
    "!command add tea Green": /^Added/,
    "!tea?": "Green",
  });
});

Deno.test("the summary names the commands of no category, if they fit", async () => {
  await answers(small(), { "!help": /\n> Commands: !hours, !rules, !a, !b, !c\n[^]*!help other$/ });
  const many = await botWith({ equalTo: items(150) }).replies("Cadence help");
  assertEquals(many.length, 1);
  assertNotMatch(many[0].text, /item/);
  const auto = botWith({ equalTo: items(70) }, { help: { dm: "auto" } });
  assertEquals((await auto.replies("Cadence help"))[0].delivery, undefined);
  const files = {
    "Fun/joke": "x",
    mods: source("checks: {roles: Mods}"),
    faq: source("aliases: f"),
  };
  await answers(botWithFiles(files), { "!help": /\n> Commands: !faq\n/ });
});

Deno.test("with suggest, !commands and a topic's name get the request that they mean", async () => {
  let now = 0;
  const helpTopics = { about: { title: "About" } };
  await answers(small({ suggest: true, helpTopics }, { now: () => now += 10_000 }), {
    "!commands": "For the text-only commands, say: !help other",
    "!about?": "Did you mean !help about?",
    "!about time": "",
  });
  await answers(small({ suggest: true, commands: { help: false } }), { "!commands": "" });
});

Deno.test("a question finds the command whose name is in it", () =>
  answers(small(), {
    "!help what are the rules": /:?\n> - !rules - [^\n]*$/,
    "!help what are your hours?": /!hours/,
    "!help what is this": /^Sorry/,
  }));

Deno.test("a file's heading describes it, unless checks restrict it", async () => {
  const bot = botWithFiles({
    a: "# Parking\nBehind the hall.",
    b: source("title: Title", "## Heading"),
    c: source("checks: {roles: Mods}", "# Code 1234"),
    "Staff/d": "# Code 1234",
    f: "# Hello, %{author}",
    e: "#general is for chat.\n# Later",
  }, { help: { verifyChecks: false }, categories: { Staff: { checks: { roles: ["Mods"] } } } });
  assertMatch(
    await bot.ask("!help other"),
    /!a - Parking\n> - !b - Title(\n.*static response.){4}$/,
  );
  const gated = botWithFiles({ a: "# Code 1234" }, { checks: { guildOnly: true } });
  assertMatch(await gated.ask("!help other"), /!a - Prints a static response.$/);
});

Deno.test("the top level's refusal comes once a minute, for each user and channel", async () => {
  let now = 0;
  const { ask } = small({ checks: { channels: ["bots"] } }, { now: () => now });
  const refused = async (text, who = {}) => /^Sorry/.test(await ask(text, who));
  assertEquals([await refused("!a"), await refused("!b"), await refused("!help")], [
    true,
    false,
    false,
  ]);
  assertEquals([await refused("!a", { id: "2" }), await refused("!a", { channelId: "2" })], [
    true,
    true,
  ]);
  now += 60_000;
  assertEquals(await refused("!c"), true);
});

Deno.test("a trigger that is the prefix alone may have a closing sign too", () =>
  answers(botWith({ equalTo: { "Cadence": "Yes?" } }, { prefixes: ["Cadence "], suggest: true }), {
    "Cadence ?": "Yes?",
  }));
