/** The manual stays true. */
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import schema from "../../docs/config.schema.json" with { type: "json" };
import { assert, assertEquals } from "../assert.ts";
import { botOf, loadLayers } from "../bot.ts";
import { ROOT } from "../loopback/process.ts";

const pages = ["README.md", ...Array.from(Deno.readDirSync(`${ROOT}docs`), (e) => `docs/${e.name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: Deno.readTextFileSync(ROOT + name) }));

Deno.test("every config example loads without a problem, and fits the JSON Schema", () => {
  const accepts = new Ajv({ strict: false }).compile(schema);
  const examples = pages.flatMap(({ text }) => text.match(/(?<=^```json\n)[^]*?(?=^```$)/gm) ?? []);
  assert(examples.length > 5);
  for (const text of examples) {
    assertEquals([loadLayers(text).problems, accepts(JSON.parse(text))], [[], true], text);
  }
});

Deno.test("every link to a file leads to one", () => {
  for (const { name, text } of pages) {
    for (const [, link] of text.matchAll(/\]\((?!https:|#)([^)#]+)/g)) {
      assert(Deno.statSync(join(ROOT, dirname(name), link)).isFile);
    }
  }
});

Deno.test("the README's transcript is what the bot says", async () => {
  const turns = /^```text\n([^]*?)^```/m.exec(pages[0].text)![1].split(/^you> /m).slice(1);
  assert(turns.length);
  for (const [asked, ...lines] of turns.map((turn) => turn.trimEnd().split("\n"))) {
    const answer = await botOf().ask(asked.replace("@sam", "<@2>"));
    assertEquals(lines.join("\n"), answer.replace("<@2>", "@sam").replace(/ $|\*\*/gm, ""));
  }
});

Deno.test("every table fits a terminal of 100 columns", () => {
  const wide = pages.flatMap(({ text }) => text.match(/^\|.{100,}$/gm) ?? []);
  assertEquals(wide, []);
});
