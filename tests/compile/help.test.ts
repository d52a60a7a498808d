import { toBody } from "../../lib/discord/chat/payload.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, botOf, botWith, botWithFiles } from "../bot.ts";

const equalTo = { "!a": { response: "A", aliases: ["!b"] } };

Deno.test("the top level's checks hold for every command, for help and for suggestions", async () => {
  const bot = botWith({ equalTo }, {
    prefixes: ["!"],
    suggest: true,
    mentionPrefix: true,
    checks: { channels: ["#bots"] },
  });
  const refused = /^Sorry, this command needs the channel/;
  for (const text of ["!a", "!b", "!help", "!help a"]) {
    await answers(bot, { [text]: refused }, { id: text });
  }
  await answers(bot, { "!hlep": "", "<@999>": "" });
  await answers(bot, { "!b": "A", "!help": /Built-in/, "!hlep": /^Did/ }, {
    channel: { id: "1", name: "bots" },
  });
});

Deno.test("whoever is exempt from a cooldown spends no use", async () => {
  const bot = botWith({
    equalTo: {
      a: { response: "A", cooldown: { per: 9, bucket: "global", exempt: { roles: ["Mods"] } } },
    },
  });
  const mod = { roles: [{ id: "7", name: "Mods" }] };
  const texts = [
    await bot.ask("a", mod),
    await bot.ask("a"),
    await bot.ask("a", mod),
    await bot.ask("a"),
  ];
  assertEquals(texts.map((text) => text.slice(0, 3)), ["A", "A", "A", "Not"]);
  await answers(bot, { "Cadence help a": /No cooldown with: the role Mods$/ });
});

Deno.test("with help off, a command of your own has its name", async () => {
  const bot = botWithFiles({ help: "Mine" }, {
    commands: { help: false },
    slash: true,
    mentionPrefix: true,
  });
  assertEquals([bot.problems, bot.catalog.slash?.byName.get("help")?.response.type], [[], "text"]);
  await answers(bot, { "!help": "Mine", "!help other": "Mine", "<@999>": "" });
  await answers(botOf({ commands: { help: false } }), { "Cadence help": "" });
});

Deno.test("the summary has the bot's description, and embeds have help's colour", async () => {
  const [reply] = await botOf({ description: "I garden.", help: { style: "embed", color: "red" } })
    .replies("Cadence help");
  const { description = "" } = reply.embed!;
  assertMatch(description, /help\*\*\nI garden.\n\nBuilt-in/);
  assertEquals(toBody(reply).embeds, [{ description, color: 0xff0000 }]);
  assertMatch(botOf({ help: { color: "red" } }).problems[0], /Only embeds/);
});
