/** Help tells the truth, for any valid config. Words are few, so that triggers often collide. */
import * as fc from "fast-check";
import { match } from "../lib/match.ts";
import { assert, assertEquals } from "./assert.ts";
import { botOf } from "./bot.ts";

const word = fc.constantFrom(
  "a",
  "A",
  "ab",
  "b",
  "é",
  "e\u0301",
  "it's",
  "it’s",
  "*",
  "_x_",
  "and",
);
const trigger = fc.tuple(
  fc.constantFrom("Cadence ", "Cadence ", "!", "", `${"long ".repeat(40)}`),
  fc.array(word, { minLength: 1, maxLength: 3 }),
  fc.constantFrom("", " "),
).map(([prefix, words, end]) => prefix + words.join(" ") + end);
const rarely = fc.nat(5).map((n) => n === 0);
const spec = fc.record({
  kind: fc.constantFrom("equalTo", "targeted", "multitargeted", "startsWith"),
  trigger,
  random: fc.boolean(),
  disabled: rarely,
  alias: rarely,
  replyOnly: fc.boolean(),
  continues: fc.boolean(),
  parseFormat: fc.constantFrom("", "%u0", "%u0 and %u1", "%u1 b %u0, %u2", "and %u0 %u1"),
});
const specs = fc.uniqueArray(spec, {
  selector: ({ kind, trigger }) => kind + trigger,
  maxLength: 90,
  size: "max",
});

/** A config in which each command answers with its own number, and what each should do. */
function build(specs) {
  const customCommands = {};
  const lastOf = {};
  const commands = specs.map((spec, i) => {
    const { kind, trigger, random, disabled, replyOnly, continues, parseFormat } = spec;
    const target = spec.alias && lastOf[kind];
    const own = {
      ...random ? { random: [`#${i}`] } : { [kind === "equalTo" ? "response" : "format"]: `#${i}` },
      ...kind === "targeted" && { replyOnly, continues },
      ...kind === "multitargeted" && { parseFormat },
    };
    (customCommands[kind] ??= {})[trigger] = {
      ...target ? { alias: target.trigger } : own,
      disabled,
    };
    const rest = {
      equalTo: "",
      targeted: `${replyOnly ? "" : "<user>"} ${continues ? "<text>" : ""}`,
      multitargeted: parseFormat.replace(/%u(\d)/g, (_, n) => `<user${+n + 1}>`),
      startsWith: "<text>",
    }[kind];
    const base = target || { answer: `#${i}`, rest, random };
    const usage = `${trigger} ${base.rest}`.replace(/ +/g, " ").trim();
    return lastOf[kind] = { ...base, kind, trigger, usage, off: disabled || base.off };
  });
  return { config: { customCommands }, commands };
}

const sample = (usage) => usage.replace(/<user\d?>/g, "<@42>").replace("<text>", "some words");

async function readSection(bot) {
  const pages = await bot.replies("Cadence help other");
  const count = Number(/\nPage 1 of (\d+)/.exec(pages[0].text)?.[1] ?? 0);
  for (let n = 2; n <= count; n++) pages.push(...await bot.replies(`Cadence help other ${n}`));
  assert(pages.every(({ text }) => text.length <= 2000));
  const text = pages.map(({ text }) => text).join("\n");
  const lines = [...text.matchAll(/^> - (.*) - Prints a (static|random) response.*\.$/gm)];
  assertEquals(Number(/supports (\d+)/.exec(text)?.[1] ?? 0), lines.length);
  return lines.map(([, usage, kind]) => ({ usage: usage.replace(/\\(.)/g, "$1"), kind }));
}

Deno.test("help tells the truth", () =>
  fc.assert(
    fc.asyncProperty(specs, async (specs) => {
      const { config, commands } = build(specs);
      const bot = botOf(config);
      const listed: string[] = [];
      for (const { usage, kind } of await readSection(bot)) {
        listed.push(`${usage} ${kind} ${await bot.ask(sample(usage))}`);
      }
      const working: string[] = [];
      for (const { kind, trigger, usage, random, answer, off } of commands) {
        const path = match(bot.catalog.index, sample(usage))?.command.path;
        if (off || path?.[1] !== kind || path?.[2] !== trigger) continue;
        working.push(`${usage} ${random ? "random" : "static"} ${answer}`);
      }
      assertEquals(listed.sort(), working.sort());
      const unreachable = bot.problems.filter((problem) => problem.includes("never be reached"));
      assertEquals(listed.length + unreachable.length, commands.filter(({ off }) => !off).length);
    }),
    { seed: 1, numRuns: 150 },
  ));
