/** What the core says has happened, and inputs whose result once surprised an owner. */
import { carryOut, handle } from "../commands.ts";
import { describeSilence } from "../lib/host/reasons.ts";
import { assertEquals, assertMatch, assertNotMatch } from "./assert.ts";
import { answers, botOf, botWith, botWithFiles } from "./bot.ts";
import { botThatStored, source, storingBot } from "./editing/bot.ts";

const asker = { id: "111", channelId: "10", guildId: "1" };

async function outcomeOf({ catalog, world }, text) {
  const outcome = await handle(catalog, { text, asker }, world);
  return outcome.type === "silent" ? describeSilence(outcome, asker) : outcome.type;
}

Deno.test("the top level's checks refuse once, and are then the reason for silence", async () => {
  const bot = botWith({ equalTo: { a: "A" } }, { checks: { channels: ["bot_talk"] } });
  assertEquals([await outcomeOf(bot, "b"), await outcomeOf(bot, "a")], ["no command", "refused"]);
  assertMatch(await outcomeOf(bot, "a"), /top of the config need the channel bot_talk/);
});

Deno.test("a stored text with an error is the reason for silence", async () => {
  const bot = await botThatStored(source("title: [a"), { suggest: true });
  assertMatch(await outcomeOf(bot, "!a please"), /stored text has an error/);
  assertEquals(await bot.store.describeCount(), "1 from chat");
});

Deno.test("with ignoreExtra at the top, a trigger that lacks its prefix gets a warning", () => {
  const equalTo = {
    website: "A",
    "!news": { response: "B", aliases: ["latest"] },
    "good morning": { response: "C", ignoreExtra: true, aliases: ["gm"] },
    "good night": { response: "D", ignoreExtra: false },
    "?faq": "E",
  };
  const warned = (ignoreExtra) =>
    botWith({ equalTo }, { prefixes: ["!"], ignoreExtra }).problems.map((line) =>
      /warning: .*Write "(.*?)"/.exec(line)?.[1]
    );
  assertEquals([warned(true), warned(false)], [["!website", "!latest"], []]);
});

Deno.test("a copy that a file overrides is marked, and is edited in that file", async () => {
  const { db, ask } = await storingBot();
  for (const name of ["wifi", "door"]) await ask(`!command add ${name} Old`);
  const bot = await storingBot({}, db, {}, { wifi: "New" });
  await answers(bot, {
    "!command list": /\nThese are not in use, .*name: !wifi\. Remove/,
    "!command edit wifi Newer": /^!wifi comes from the bot's file wifi.md.*Edit that file/,
    "!command remove wifi": "Removed !wifi.",
  });
  assertNotMatch(await bot.ask("!command list"), /not in use/);
  assertMatch(`${await bot.store.openForm(asker, "edit", "wifi")}`, /file wifi.md/);
});

Deno.test("a number may have a decimal comma, and says if it is unclear or too large", async () => {
  const taking = (first, second?) => ({
    parameters: [{ name: "a", ...first }, ...second ? [{ name: "b", ...second }] : []],
    format: second ? "%{a} of %{b}" : "%{a}",
  });
  const typed = {
    buy: taking({ type: "number", default: 1 }, { type: "text" }),
    sum: taking({ type: "number", many: true }),
    count: taking({ type: "integer" }),
    maybe: taking({ type: "integer", optional: true }),
    warn: taking({ type: "integer", default: 1 }, { type: "user" }),
  };
  await answers(botWith({ typed }), {
    "buy 2,5 plums": "2.5 of plums",
    "buy 0,125 salt": "0.125 of salt",
    "buy 1,000 plums": /^I can't tell what the comma in <a> means/,
    "buy plums, 2": "1 of plums, 2",
    "sum 2, 5": "2, 5",
    "sum 2,5": /^<a> must be a number/,
    "count 2,5": /^<a> must be a whole number/,
    "count 12345678901234567": /^<a> is too large/,
    "count -12345678901234567": /^<a> must be a whole number/,
    "maybe 12345678901234567": /^<a> is too large/,
    "warn 12345678901234567": "1 of <@12345678901234567>",
  });
});

Deno.test("every closing sign leaves a near miss its suggestion, and help its subject", async () => {
  for (const sign of "?!.,…？！。，") {
    const bot = botOf({
      prefixes: ["!"],
      suggest: true,
      ignoreExtra: true,
      customCommands: { equalTo: { "!rules": "A" } },
    });
    await answers(bot, {
      [`!rulez${sign}`]: "Did you mean !rules?",
      [`!rules${sign}`]: "A",
      [`!help rules ${sign} ${sign}`]: await bot.ask("!help rules"),
    });
  }
});

Deno.test("a list is read as aliases after alias, and as the category after category", async () => {
  const bot = botWithFiles({
    none: source("alias: []\ncategory: []", "None"),
    a: source("alias: [b, c]\naliases: d\ncategory: [Fun]", "A"),
    vault: source("category: [Staff]", "1234"),
  }, { categories: { Staff: { checks: { roles: ["Mods"] } }, Fun: {} } });
  assertEquals(bot.problems, []);
  await answers(bot, {
    "!none": "None",
    "!c": "A",
    "!d": "A",
    "!help a": /Category: Fun/,
    "!vault": /^Sorry/,
  });
});

Deno.test("a pipe in a value is changed only inside a spoiler", async () => {
  const startsWith = {
    "sh ": "```\ntrue || %s\n```",
    "after ": "||Try|| `%s`",
    "hide ": "||`%s`||",
    "link ": "[||%s||](https://a.bc)",
  };
  await answers(botWith({ startsWith }), {
    "sh ls | wc": "```\ntrue || ls | wc\n```",
    "link a|b": "[||a\u200b|\u200bb||](https://a.bc)",
    "after ls | wc": "||Try|| `ls | wc`",
    "hide a||b": "||`a\u200b|\u200b\u200b|\u200bb`||",
  });
});

Deno.test("in a direct message, the channel's name is the same word as the server's", async () => {
  const bot = botWith({ equalTo: { where: "%{channel.name}, %{server}" } });
  assertEquals(await bot.ask("where", { guildId: undefined }), "direct messages, direct messages");
});

Deno.test("the reason names the check that failed, and the place that says disabled", async () => {
  const equalTo = { a: "A", b: { alias: "a", checks: { roles: ["Mods"] } } };
  const guarded = botWith({ equalTo }, { checks: { channels: ["bots"] } });
  await guarded.ask("a");
  assertMatch(await outcomeOf(guarded, "b"), /need the channel bots/);
  const files = botWithFiles({ a: "A", b: source("alias: a\ndisabled: true", "") });
  assertMatch(await outcomeOf(files, "!b"), /"disabled" in b\.md/);
  assertMatch(await outcomeOf(await botThatStored(source("disabled: true")), "!a"), /command edit/);
});

Deno.test("with editors twice, the reason is that error, and not a disabled key", async () => {
  const twice = '"editors": {"nsfw": true}, "editors": {"guildOnly": true}';
  const bot = await storingBot(`{"prefixes": ["!"], ${twice}}`);
  assertMatch(await outcomeOf(bot, "!command add a b"), /switched off by an error in the config/);
});

Deno.test("no call can run a command that is disabled or switched off", async () => {
  const { catalog, world } = botWith({
    equalTo: { a: { response: "1234", disabled: true }, b: { response: "1234", role: "Mods" } },
  });
  const commands = catalog.allCommands.filter(({ response }) => response.type === "text");
  assertEquals(commands.length, 2);
  for (const command of commands) {
    const call = { command, asker, spelling: { mention: "" }, values: new Map() };
    assertEquals((await carryOut(catalog, call, world)).replies, []);
    const [refusal] = (await carryOut(catalog, { ...call, mustAnswer: true }, world)).replies;
    assertEquals(refusal.text, "Sorry, I have no such command.");
  }
});
