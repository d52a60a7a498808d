import { Ajv } from "ajv";
import { parse } from "jsonc-parser";
import community from "../../docs/community.json" with { type: "text" };
import committed from "../../docs/config.schema.json" with { type: "json" };
import { jsonSchema } from "../../lib/config/json-schema.ts";
import starter from "../../lib/host/starter.json" with { type: "text" };
import { assert, assertEquals } from "../assert.ts";
import { loadLayers, sampleConfig } from "../bot.ts";

const accepts = new Ajv({ strict: false }).compile(committed);

Deno.test("the JSON Schema is current (if not: deno task schema > docs/config.schema.json)", () => {
  assertEquals(JSON.stringify(committed), JSON.stringify(jsonSchema()));
});

Deno.test("every key has a description", () => {
  const keys: [string, { description?: string }][] = [];
  JSON.stringify(committed, (key, value) => {
    if (key === "properties") keys.push(...Object.entries<object>(value));
    return value;
  });
  assert(keys.length > 100);
  assertEquals(keys.filter(([, { description }]) => !description).map(([key]) => key), []);
});

Deno.test("editors and the loader agree on the shipped configs, and on slips", () => {
  const command = (definition) => ({ customCommands: { equalTo: { a: definition } } });
  const good = [sampleConfig, starter, community, '{"bannedUsers": [123456789012345679]}'];
  const bad = [
    { slsh: true },
    { help: { style: "fancy" } },
    command({ respnse: "x" }),
    command({ random: [{ option: "x", weight: 0 }] }),
    command({ response: "x", checks: { any: [{ permissions: ["BAN"] }] } }),
  ].map((config) => JSON.stringify(config));
  for (const text of [...good, ...bad]) {
    const clean = good.includes(text);
    assertEquals([accepts(parse(text)), !loadLayers(text).problems.length], [clean, clean], text);
  }
});
