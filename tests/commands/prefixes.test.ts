import { assertMatch } from "../assert.ts";
import { answers, botOf, botWith, loadLayers } from "../bot.ts";

const bot = (more = {}) =>
  botWith({
    equalTo: {
      "Cadence hi": { response: "Hi", aliases: ["Cadence yo", "hey"] },
      "good bot": "Thanks",
    },
    startsWith: { "Cadence Say ": { format: "%s", caseSensitive: true } },
  }, {
    prefixes: ["Cadence ", "!", "!!"],
    mentionPrefix: true,
    guilds: { 2: { prefixes: ["?"] } },
    helpTopics: { start: { title: "Start", lines: ["%help"] } },
    ...more,
  });

Deno.test("any prefix may be typed in place of the first", () =>
  answers(bot(), {
    "cadence hi": "Hi",
    "!hi": "Hi",
    "! Hi": "Hi",
    "!!yo": "Hi",
    "hey": "Hi",
    "! Say a": "a",
    "!say a": "",
    "CADENCE Say a": "",
    "Cadencehi": "",
    "hi": "",
    "?hi": "",
    "!good bot": "",
  }));

Deno.test("a mention of the bot stands for the prefix, or before the whole trigger", async () => {
  await answers(bot(), {
    "<@999> hi": "Hi",
    "<@!999>hi": "Hi",
    "<@!999> Say a": "a",
    "<@999> Cadence hi": "Hi",
    "<@999> good bot": "Thanks",
    "<@998> hi": "",
    "<@999>": "For help, say: Cadence help",
  });
  await answers(bot({ mentionPrefix: false }), { "<@999> hi": "" });
});

Deno.test("a server's prefixes replace the global ones there", () =>
  answers(bot(), {
    "?hi": "Hi",
    "Cadence hi": "",
    "<@999>": "For help, say: ?help",
    "!hi": "",
    "good bot": "Thanks",
    "<@999> hi": "Hi",
    "?help start": /> \?help$/,
    "?help Cadence hi": /^> \*\*\?hi\*\*[^]*Also: \?yo, hey$/,
  }, { guildId: "2" }));

Deno.test("help and usage show the prefix that the asker used", async () => {
  await answers(bot(), {
    "!help other": /- !hi - [^]*- good bot - [^]*- !Say <text> - /,
    "!help !hi": /^> \*\*!hi\*\*/,
    "!help strat": /- !help start$/,
    "!!Say": /Usage: !!Say <text>$/,
    "<@999> help": /- <@999> help <topic> - /,
  });
  await answers(bot({ help: { style: "table" } }), { "<@999> help": /\n@CadenceBot help +Shows/ });
});

Deno.test("the help trigger and the first prefix each default to the other", async () => {
  await answers(botOf({ prefixes: ["$"] }), { "$help": /help\*\*/ });
  const implied = botWith({ equalTo: { "!hi": "Hi" } }, {
    commands: { help: "!help" },
    mentionPrefix: true,
  });
  await answers(implied, { "<@999> hi": "Hi", "! hi": "", "!help hi": /^> \*\*!hi\*\*/ });
});

Deno.test("an alias that is already a trigger, and a server that is no ID, are errors", () => {
  const equalTo = { a: "x", b: { response: "y", aliases: ["a"] } };
  assertMatch(
    loadLayers({ customCommands: { equalTo } }).problems[0],
    /error: .*aliases\[0\]: "a" is in/,
  );
  assertMatch(
    loadLayers({ guilds: { Home: {} } }).problems[0],
    /error: guilds.Home: Expected an ID/,
  );
});
