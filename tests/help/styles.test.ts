import { assert, assertEquals } from "../assert.ts";
import { allPages, answers, botOf, botWith, items } from "../bot.ts";
import { slowTest } from "../slow.ts";

Deno.test("a name, a description and a prefix show as they should", () =>
  answers(
    botWith({ equalTo: { "!ping": { response: "x", description: "One.\n\nTwo." } } }, {
      name: "__init__",
      prefixes: ["!", "bot"],
    }),
    {
      "!help": /^> \*\*\\_\\_init\\_\\_ help/,
      "!help other": /in \\_\\_init[^]*\n> \\_\\_init[^]*- !ping - One\. Two\.$/,
      "bot help other": /- bot ping - /,
    },
  ));

Deno.test("the minimal style tells apart two commands of one name", () =>
  answers(botOf({ help: { style: "minimal" } }), {
    "Cadence help": /\nCadence help · Cadence help <topic>\n/,
  }));

Deno.test("a table is aligned by display width, and has no markup, nor has a slash command", async () => {
  const description =
    "**See** <#123>, [the *rules*](https://a.b) or `a_*b*` <:tea:1> \\* <https://a.b>";
  const equalTo = { "日本語": { response: "x", description }, "👍🏽e\u0301": "x", abcdefg: "x" };
  const bot = botWith({ equalTo }, { help: { style: "table" }, slash: true });
  const plain = "See #channel, the rules or a_*b* :tea: * https://a.b";
  assertEquals((await bot.ask("Cadence help other")).split("\n").slice(-4, -1), [
    `日本語   ${plain}`,
    "👍🏽e\u0301      Prints a static response.",
    "abcdefg  Prints a static response.",
  ]);
  assertEquals(bot.catalog.slash?.registration[1].description, plain);
});

for (const style of ["quote", "table", "minimal", "embed"]) {
  slowTest(`a list of thousands loses nothing in the ${style} style`, async () => {
    const pages = await allPages(
      botWith({ startsWith: items(2100) }, { help: { style } }),
      "Cadence help other",
    );
    assert(pages.every(({ text }) => text.length <= (style === "embed" ? 4096 : 2000)));
    assertEquals(
      pages.flatMap(({ text }) => text.match(/Cadence item \d+/g) ?? []),
      Object.keys(items(2100)),
    );
  });
}

Deno.test("a list shows the start of a long description, and its own page all of it", async () => {
  const description = `word\n${"word ".repeat(300)}end`;
  const { ask } = botWith({ equalTo: { "Cadence a": { response: "x", description } } });
  assertEquals(
    /- Cadence a - (?:word ){150,199}word…$/.test(await ask("Cadence help other")),
    true,
  );
  assert((await ask("Cadence help a")).endsWith(description.slice(5)));
});

slowTest("each page of an ordinary list is one full message, whatever its rows hold", async () => {
  const parameters = ["first", "second", "third"].map((name) => ({ name: name.repeat(5) }));
  const typed = Object.fromEntries(
    Object.keys(items(300)).map((
      name,
    ) => [`${name} ที่นี่`, { parameters, format: "x", description: "<t:1> ".repeat(5) }]),
  );
  for (const style of ["table", "minimal"]) {
    const pages = await allPages(botWith({ typed }, { help: { style } }), "Cadence help other");
    assertEquals(pages.slice(0, -1).filter(({ text }) => text.length < 1500), []);
  }
});
