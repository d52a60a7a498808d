/** The manual stays true. */
import { dirname, join } from "node:path";
import { Ajv } from "ajv";
import schema from "../../docs/config.schema.json" with { type: "json" };
import { assert, assertEquals } from "../assert.ts";
import { botOf, loadLayers } from "../bot.ts";
import { ROOT, spawn } from "../loopback/process.ts";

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

Deno.test("the examples in the doc comments of start and testBot run", async () => {
  for (const [file, stdout] of [["main.ts", "42\n"], ["lib/host/trial.ts", ""]]) {
    const [example] = /(?<=```ts\n)[^]*?(?= \* ```)/.exec(Deno.readTextFileSync(ROOT + file))!;
    const code = example.replace(/^ \* ?/gm, "").replace(/[./]+main.ts/, `${ROOT}main.ts`);
    const args = ["run", "-q", "--config", `${ROOT}deno.json`, "-RE", "example.ts"];
    const run = spawn(args, { files: { "example.ts": code, "config.json": {} } });
    assertEquals(await run.finish("Cadence double 21"), { code: 0, stdout, stderr: "" });
  }
});
