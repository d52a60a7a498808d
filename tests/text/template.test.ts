import { fill } from "../../lib/text/template.ts";
import { parse } from "discord-markdown-parser";
import { assertEquals } from "../assert.ts";
import { answers, botWith } from "../bot.ts";

Deno.test("percent signs that are no placeholder stay, with no warning", async () => {
  const kept = "%%appdata%% %systemroot% %userprofile%";
  const bot = botWith({ equalTo: { a: kept, b: "%%s" }, typed: { c: "https://a.b/Caf%c3%a9 %a" } });
  assertEquals(bot.problems, []);
  await answers(bot, { a: kept, b: "%s", c: "https://a.b/Caf%c3%a9 <@111>" });
});

Deno.test("a value in a link is encoded, and one in code stays there", () =>
  answers(
    botWith({
      startsWith: {
        "q ": "<https://a.b/?q=%s> %s",
        "p ": "[go](https://a.b/%s)%s",
        "c ": "```\n%s\n```",
        "i ": "`%s`",
      },
    }),
    {
      "q a&b c/d": "<https://a.b/?q=a%26b%20c%2Fd> a&b c/d",
      "p a/b (c)?": "[go](https://a.b/a/b%20%28c%29%3F)a/b (c)?",
      "c a```b`c": "```\na\u200b`\u200b`\u200b`\u200bb`c\n```",
      "i a`b": "``a`b``",
    },
  ));

Deno.test("a mention inside code never pings", async () => {
  const { replies } = botWith({
    equalTo: { a: "Don't type `@everyone`, ```<@&1>``` or `<@2>`. <@3>" },
  });
  assertEquals((await replies("a"))[0].pings, { users: ["3"], roles: [], everyone: false });
});

Deno.test("a repeated placeholder can't make an answer of any length", async () => {
  const answer = await botWith({ startsWith: { "x ": "%s".repeat(700) } }).ask(
    `x ${"a".repeat(3000)}`,
  );
  assertEquals(answer.match(/a/g)?.length, 20_000);
});

/** The addresses that a message hides behind other words, by a parser that is not ours. */
function disguised(nodes) {
  if (!Array.isArray(nodes)) return [];
  return nodes.flatMap(({ type, target, content }) =>
    type === "link" ? target : disguised(content)
  );
}
const named = (name) => ({ directory: { nameOf: () => name } });

Deno.test("a name is never a masked link", async () => {
  const bot = botWith({ typed: { hi: "Hi, %{author.name}!", tag: "[Hi]%{author.name}" } });
  const link = "[free](https://example.org)";
  assertEquals(await bot.ask("hi", named(link)), "Hi, [free]\\(https://example.org)!");
  for (const name of [link, "[a http://b](https://c.d)", "(https://c.d)", "[a](<https://c.d>)"]) {
    for (const text of ["hi", "tag"]) {
      assertEquals(disguised(parse(await bot.ask(text, named(name)), "extended")), [], name);
    }
  }
});

Deno.test("help shows a trigger that looks like a masked link as it is typed", () =>
  answers(botWith({ equalTo: { "[a](https://b.c)": "x" } }), {
    "Cadence help other": /- \[a\]\\\(https:\/\/b\.c\) - /,
  }));

Deno.test("a name in a link's text has no backslash, and can't end that text", async () => {
  const { ask } = botWith({ typed: { me: "[%{author.name}'s page](https://example.org)" } });
  assertEquals(await ask("me", named("john_doe")), "[john_doe's page](https://example.org)");
  const answer = await ask("me", named("a](https://b.c) [d"));
  assertEquals(disguised(parse(answer, "extended")), ["https://example.org"]);
});

Deno.test("a name in code or in a link's text can't end a spoiler", async () => {
  for (const place of ["[%{author.name}](https://a.b)", "`%{author.name}`"]) {
    const { ask } = botWith({ typed: { me: `||${place} secret||` } });
    assertEquals(parse(await ask("me", named("a||b")), "extended").map((n) => n.type), ["spoiler"]);
  }
});

Deno.test("a link's text may have brackets and code of its own", async () => {
  const { ask } = botWith({ typed: { me: "[[EN] %{author.name} `%{author.name}`](https://a.b)" } });
  assertEquals(await ask("me", named("a_]")), "[[EN] a_］ `a_］`](https://a.b)");
});

Deno.test("a dot at the end of a value, and an apostrophe, stay in their link", () => {
  const link = (value) => fill("https://example.org/wiki/%s", () => value);
  assertEquals(link("Acme Inc."), "https://example.org/wiki/Acme%20Inc%2E");
  assertEquals(link("v1.2 o'"), "https://example.org/wiki/v1.2%20o%27");
});

Deno.test("a link in angle brackets loses them in an address, and keeps them in text", async () => {
  const link = "https://example.org/a.png";
  const bot = botWith({
    startsWith: {
      "pic ": { format: "%s", embed: { image: "%s", title: "A", url: "%s" } },
      "old ": "%s is at https://archive.example/%s or https://search.example/?q=%s",
    },
  });
  const [{ embed }] = await bot.replies(`pic <${link}>`);
  assertEquals([embed?.image?.url, embed?.url, embed?.description], [link, link, `<${link}>`]);
  assertEquals(
    await bot.ask(`old <${link}>`),
    `<${link}>${(await bot.ask(`old ${link}`)).slice(link.length)}`,
  );
});
