/** What members and moderators type out of another bot's habit. */
import { runSlash } from "../../lib/discord/slash/run.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, botOf, botWithFiles } from "../bot.ts";
import { countingReads, source, storingBot } from "../editing/bot.ts";

const settings = { prefixes: ["!"], suggest: true, ignoreExtra: true };
/** No suggestion comes too soon after another. */
function unhurried() {
  let now = 0;
  return { now: () => now += 60_000 };
}
const botWith = (customCommands, more = {}, files = {}) =>
  botOf({ ...settings, customCommands, ...more }, unhurried(), [], files);
const equalTo = {
  "!rules": "Be kind.",
  "!roles": "Pick one.",
  "!info": "About us.",
  "!delete account": "No.",
};

Deno.test("!tag and a name points to the command, and !tags to the list", async () => {
  const bot = botWith({ equalTo });
  await answers(bot, {
    "!tag rules": "Did you mean !rules?",
    "!TAG Rules?": "Did you mean !rules?",
    "!tag infp": "Did you mean !info?",
    "!tag rules <@5>": "Did you mean !rules?",
    "!tag rules are bad": "",
    "!tag xylophone": "",
    "!tags": await bot.ask("!commands"),
    "!commands": /!help other/,
  });
  const stored = await storingBot(settings, undefined, unhurried());
  await answers(stored, {
    "!command add door 1": /^Added/,
    "!tag door": "Did you mean !door?",
    "!doro": "Did you mean !door?",
  });
});

Deno.test("a config's own command wins over another bot's word", async () => {
  const own = botWith({ equalTo: { ...equalTo, "!tags": "Mine" }, startsWith: { "!tag ": "%s!" } });
  await answers(own, { "!tags": "Mine", "!tag rules": "rules!" });
  await answers(botWith({ equalTo: { "!tag team": "A" } }), { "!tag": "Did you mean !tag team?" });
  const typed = { "!addcom": "Mine" };
  await answers(await storingBot({ customCommands: { typed } }), { "!addcom": "Mine" });
});

Deno.test("a category's name points to its help, if the asker may see any of it", async () => {
  const categories = { Staff: { checks: { roles: ["Mods"] } }, Games: {}, FAQ: {} };
  const bot = botWith({}, { categories }, { "FAQ/parking": "Behind.", "Staff/door": "1234" });
  await answers(bot, { "!faq": "Did you mean !help FAQ?", "!staff": "", "!games": "" });
  await answers(bot, { "!staff": /!help Staff/ }, { roles: [{ id: "7", name: "Mods" }] });
  await answers(await storingBot({ ...settings, categories }), {
    [`!command add chess ${source("category: Games")}`]: /^Added/,
    "!games": "Did you mean !help Games?",
  });
});

const issue = { parameters: [{ name: "n", type: "integer" }], format: "Issue %{n}" };

Deno.test("an integer may have a # before it", () =>
  answers(botWith({ typed: { "!issue": issue } }), {
    "!issue #123": "Issue 123",
    "!issue #-1": /whole number/,
    "!issue #": /whole number/,
  }));

Deno.test("mentions that are left over after the arguments address the answer", async () => {
  const typed = {
    "!issue": { ...issue, aliases: ["!i"] },
    "!hug": { parameters: [{ name: "who", type: "user" }], format: "Hugs for %{who}" },
    "!say": { parameters: [{ name: "all", type: "text" }], format: "%{all}" },
    "!strict": { ...issue, ignoreExtra: false },
  };
  const bot = botWith({ typed });
  await answers(bot, {
    "!i 5 <@7> <@8>": "<@7> <@8>\nIssue 5",
    "!issue 5 <@7> look": /^That is more/,
    "!hug <@7> <@8>": "<@8>\nHugs for <@7>",
    "!say hi <@7>": "hi <@7>",
    "!strict 5 <@7>": /^That is more/,
  });
  assertEquals((await bot.replies("!issue 5 <@7>"))[0].pings?.users, ["7"]);
  assertEquals((await bot.replies("!say hi <@7>"))[0].pings?.users, []);
  assertEquals(
    botOf({ customCommands: { typed: { a: { ...issue, ignoreExtra: true } } } }).problems,
    [],
  );
});

Deno.test("a Markdown marker and a space are chat", async () => {
  for (const prefix of ["-", "*", ">", "#"]) {
    const bot = botWith({}, { prefixes: [prefix, "!"] }, { java: "Java" });
    await answers(bot, {
      [`${prefix} java 21`]: "",
      [`${prefix}java 21`]: "Java",
      "! java": "Java",
    });
  }
  await answers(botWith({}, { prefixes: ["#"] }, { heading: "A" }), { "## heading": "" });
  await answers(botWith({}, { prefixes: ["> "] }, { java: "Java" }), { "> java": "Java" });
  await answers(botWith({ equalTo: { "- java": "Mine" } }, { prefixes: ["-"] }), {
    "- java": "Mine",
    "-java": "Mine",
  });
});

Deno.test("an editor who gives another bot's order is told the verb, and nothing changes", async () => {
  const editors = { roles: ["Mods"] };
  const bot = await storingBot(
    { ...settings, editors, customCommands: { equalTo } },
    undefined,
    unhurried(),
  );
  const mod = { roles: [{ id: "7", name: "Mods" }] };
  const told = (verb) => new RegExp(`^Nothing was changed.*Did you mean !command ${verb}\\?\n`);
  for (const order of ["!tag add", "!tag create", "!cc add", "!addcom"]) {
    await answers(
      bot,
      { [`${order} door 1234`]: told("add"), [order]: told("add"), "!door": "" },
      mod,
    );
    await answers(bot, { [`${order} door 1234`]: "" });
  }
  await answers(bot, {
    "!delcom door": told("remove"),
    "!tag info door": told("show"),
    "!tag info": "Did you mean !info?",
    "!tag rules": "Did you mean !rules?",
    "!command add source Ours": /^Added/,
    "!tag source": "Did you mean !source?",
    "!tag delete account": "Did you mean !delete account?",
    "!cc me on that": "",
  }, mod);
});

Deno.test("Discord's colours are read, and an unknown name costs only the colour", async () => {
  const COLORS = {
    Blurple: 0x5865f2,
    greyple: 0x99aab5,
    DARK_GREEN: 0x006400,
    Random: undefined,
    gray50: undefined,
  };
  for (const [name, color] of Object.entries(COLORS)) {
    const bot = botWithFiles({ a: source(`title: A\ncolor: ${name}`) }, {
      help: { style: "embed", color: name },
    });
    for (const text of ["!a", "!help"]) {
      assertEquals((await bot.replies(text))[0].embed!.color, color);
    }
    assertMatch(bot.problems.join("\n"), color ? /^$/ : /help.color: Is no.*\na.md:3:1: warning/);
  }
  assertMatch(botWithFiles({ a: source("color: '#12345'") }).problems.join(), /error/);
});

Deno.test("a # stays for the next parameter, and is no part of a number with decimals", () => {
  const [n, w] = [{ name: "n", type: "integer", optional: true }, { name: "w" }];
  const typed = {
    "!a": { parameters: [n, w], format: "%{n}/%{w}" },
    "!b": { parameters: [n], format: "%{n}" },
    "!c": { parameters: [{ name: "n", type: "number" }], format: "%{n}" },
  };
  return answers(botWith({ typed }), { "!a #12": "/#12", "!b #12": "12", "!c #12": /must be/ });
});

Deno.test("a command with parameters doesn't pass a reply on, and may have no use for ignoreExtra", async () => {
  const say = { parameters: [{ name: "all", type: "text" }], format: "%{all}", ignoreExtra: true };
  const bot = botWith({ typed: { "!issue": issue, "!say": say } });
  assertEquals(
    (await bot.replies("!issue 5", {}, { repliesTo: { id: "3" } }))[0].replyTo,
    undefined,
  );
  assertMatch(bot.problems.join(), /^[^,]*"!say"\].ignoreExtra: Does nothing/);
});

Deno.test("by /run too, a mention after the arguments addresses the answer", async () => {
  const { catalog, world } = botWith({ typed: { "!issue": issue } }, { slash: "tag" });
  const options = new Map([["command", "issue"], ["arguments", "5 <@7>"]]);
  const asker = { id: "1", channelId: "1" };
  const outcome = await runSlash(catalog, { name: "tag", options, asker }, world);
  assertEquals((await Object(outcome).answer)[0].text, "<@7>\nIssue 5");
});

Deno.test("a call of a stored command reads none of the commands that are near it", async () => {
  const { db, ask } = await storingBot(settings);
  for (const name of ["answer1", "answer2", "answer3"]) await ask(`!command add ${name} Text`);
  let reads = 0;
  await answers(await storingBot(settings, countingReads(db, () => reads++)), {
    "!answer1": "Text",
  });
  assertEquals(reads, 1);
});
