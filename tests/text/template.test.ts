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
