import * as fc from "fast-check";
import { toBody } from "../../lib/discord/chat/payload.ts";
import { assert, assertEquals } from "../assert.ts";
import { answers, ASKER, botWith, botWithFiles } from "../bot.ts";
import { messageBreach } from "../loopback/rules.ts";

const FULL = {
  title: "Title",
  url: "https://a.b/t",
  color: "red",
  image: "https://a.b/i.png",
  thumbnail: { url: "https://a.b/s.png" },
  footer: "Foot_",
  author: { name: "Me", url: "https://a.b/me" },
  fields: [{ name: "Name", value: "Value" }],
};

Deno.test("the response is an embed's description, or goes above one that has its own", async () => {
  const bot = botWith({
    equalTo: {
      a: { response: "R", embed: FULL },
      b: { response: "R", embed: { description: "D" } },
    },
  });
  const [[a], [b]] = [await bot.replies("a"), await bot.replies("b")];
  assertEquals([a.text, a.embed?.description, a.embed?.color, b.text, b.embed?.description], [
    "",
    "R",
    0xff0000,
    "R",
    "D",
  ]);
  await answers(bot, {
    a: "Me https://a.b/me\n**Title** https://a.b/t\nR\n**Name**\nValue\nhttps://a.b/s.png\nhttps://a.b/i.png\nFoot\\_",
  });
});

Deno.test("a description over 4,096 characters is split, and loses nothing", async () => {
  const response = Array.from({ length: 2000 }, (_, i) => i).join(" ");
  const cards = (await botWith({ equalTo: { a: { response, embed: FULL } } }).replies("a")).map((
    { embed: card },
  ) => card!);
  assertEquals(cards.map(({ description }) => description).join(" "), response);
  assertEquals(cards.map(({ title, footer }) => [!!title, !!footer]), [[true, false], [
    false,
    false,
  ], [false, true]]);
});

Deno.test("no text of a user's makes Discord refuse an embed", () => {
  const embed = {
    title: "%s",
    url: "%s",
    image: "https://%s",
    thumbnail: "https://a.b/?q=%s",
    footer: "%s%s",
    author: { name: "%s", icon_url: "https://a.b/%s" },
    fields: Array(8).fill({ name: "%s", value: "%s" }),
  };
  const bot = botWith({ startsWith: { "x ": { format: "%s %s", embed } } });
  const piece = fc.constantFrom(
    "a",
    " ",
    "\n",
    "😀".repeat(200),
    "word ".repeat(150),
    "https://a.b/",
    "://",
    "\ud800",
    "javascript:",
    "**",
    ".",
  );
  return fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 1, maxLength: 8 }), async (pieces) => {
      const replies = await bot.replies(`x ${pieces.join("")}`);
      assert(replies.length);
      for (const reply of replies) assertEquals(messageBreach(toBody(reply)), undefined);
    }),
    { seed: 5, numRuns: 200 },
  );
});

Deno.test("a file's mentions ping nobody unless it says so, and JSON's do", async () => {
  const text = "@everyone <@&1> <@2> %{author}";
  const pingsOf = async (bot) => (await bot.replies("!x"))[0].pings;
  const [none, all] = [{ users: [ASKER], roles: [], everyone: false }, {
    users: ["2", ASKER],
    roles: ["1"],
    everyone: true,
  }];
  assertEquals(await pingsOf(botWithFiles({ x: text })), none);
  assertEquals((await pingsOf(botWithFiles({ x: `<@${ASKER}>` })))?.users, []);
  assertEquals(await pingsOf(botWithFiles({ x: `---\npings: true\n---\n${text}` })), all);
  assertEquals(await pingsOf(botWith({ equalTo: { "!x": text } })), all);
  assertEquals(await pingsOf(botWith({ equalTo: { "!x": text } }, { pings: false })), none);
});

Deno.test("link previews are hidden, and the answer's own embed is not", async () => {
  const response = "See https://a.b/c.";
  const bot = botWith({ equalTo: { a: response, b: { response, embed: { description: "D" } } } }, {
    linkPreviews: false,
  });
  const [a, b] = [toBody((await bot.replies("a"))[0]), toBody((await bot.replies("b"))[0])];
  assertEquals([a.flags, a.content, b.flags, b.content], [4, response, 0, "See <https://a.b/c>."]);
});

Deno.test("names are escaped and never ping, and a parameter of the same name wins", async () => {
  const directory = {
    server: "*S*",
    nameOf: (mark, id) => id === ASKER ? "@everyone <@5>" : `${mark}_${id}`,
  };
  const bot = botWith({
    equalTo: {
      a: "%{author.name} %{server} %{channel} `%{server}`",
      e: { embed: { footer: "%{server} %{channel}" } },
    },
    typed: {
      b: {
        parameters: [{ name: "r", type: "role" }, { name: "server" }],
        format: "%{r.name} %{server}",
      },
    },
  });
  await answers(bot, {
    a: "@\u200beveryone <@\u200b5> \\*S\\* <#10> `*S*`",
    "b <@&7> mine": "@&\\_7 mine",
  }, { directory });
  assertEquals((await bot.replies("e", { directory }))[0].embed?.footer?.text, "*S* ##_10");
});

Deno.test("with ignoreExtra, words may follow, and say whom the answer is for", async () => {
  const bot = botWithFiles({ venv: "V", strict: "---\nignoreExtra: false\n---\nS" }, {
    customCommands: { equalTo: { "!a": "A" } },
  });
  await answers(bot, {
    "!venv please": "V",
    "!venv?!": "V",
    "!venvs": "",
    "!venv.py": "",
    "!strict x": "",
    "!a!": "",
    "!help!": "",
  });
  const [reply] = await bot.replies("!venv for <@5> <@&6> <@5>", {}, { repliesTo: { id: "77" } });
  assertEquals([reply.text, reply.pings?.users, reply.replyTo], ["<@5>\nV", ["5"], { id: "77" }]);

  const all = botWith({ equalTo: { "!a": "A" }, startsWith: { "!a": "[%s]" } }, {
    prefixes: ["!"],
    ignoreExtra: true,
  });
  await answers(all, {
    "!a": "A",
    "!a b": "[b]",
    "!help!": /Built-in/,
    "!help other?": /^> \*\*Text-only/,
    "!help other <@5>": /^<@5>\n> \*\*Text-only/,
  });
});
