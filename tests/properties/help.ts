/** Help tells the truth, for any valid config. Words are few, so that triggers often collide. */
import * as fc from "fast-check";
import { match } from "../../lib/commands/match.ts";
import { fold } from "../../lib/text/fold.ts";
import { assert, assertEquals } from "../assert.ts";
import { allPages, botOf } from "../bot.ts";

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
  "İ",
  "i",
  "ａ",
  "👍",
  "👍🏽",
);
const trigger = fc.tuple(
  fc.constantFrom("Cadence ", "Cadence ", "!", "", `${"long ".repeat(40)}`),
  fc.array(word, { minLength: 1, maxLength: 3 }),
  fc.constantFrom("", " "),
).map(([prefix, words, end]) => prefix + words.join(" ") + end);
const rarely = fc.nat(5).map((n) => n === 0);
const PARAMETERS = [
  { name: "user", type: "user" },
  { name: "n", type: "integer", default: 1 },
  { name: "text", type: "text" },
];
/** Checks, each with who should pass it. */
const RULES = {
  server: [{ guildOnly: true }, ({ dm }) => !dm],
  mods: [{ roles: ["Mods"] }, ({ dm, mod }) => mod && !dm],
  either: [{ any: [{ dmOnly: true }, { ownerOnly: true }] }, ({ dm, owner }) => dm || owner],
} as const;
const spec = fc.record({
  kind: fc.constantFrom("equalTo", "targeted", "multitargeted", "startsWith", "typed", "file"),
  trigger,
  random: fc.boolean(),
  disabled: rarely,
  alias: rarely,
  replyOnly: fc.boolean(),
  continues: fc.boolean(),
  parseFormat: fc.constantFrom("", "%u0", "%u0 and %u1", "%u1 b %u0, %u2", "and %u0 %u1"),
  parameters: fc.subarray(PARAMETERS),
  hidden: rarely,
  embed: rarely,
  ignoreExtra: fc.constantFrom(undefined, true, false),
  listedAlias: rarely,
  category: fc.constantFrom(undefined, "Open", "Staff"),
  rule: fc.constantFrom(undefined, undefined, ...Object.keys(RULES)),
});
const setting = fc.record({
  prefixes: fc.constantFrom(undefined, ["Cadence ", "!", "long "]),
  /** Which prefix the asker uses. "?" is that of their server. */
  typed: fc.constantFrom("Cadence ", "!", "?", "<@999> ", "<@999> Cadence "),
  sort: fc.boolean(),
  dm: fc.boolean(),
  mod: fc.boolean(),
  owner: fc.boolean(),
});
const fileName = (trigger) => trigger.replace(/^Cadence /, "").trim();
const specs = fc.uniqueArray(spec, {
  selector: ({ kind, trigger }) => kind + (kind === "file" ? fold(fileName(trigger)) : trigger),
  maxLength: 90,
  size: "max",
});

/** A config in which each command answers with its own number, and what each should do. */
function build(specs, who) {
  const customCommands = {};
  const lastOf = {};
  const files = {};
  const commands = specs.flatMap((spec, i) => {
    const { kind, random, disabled, replyOnly, continues, parseFormat, parameters } = spec;
    const { category, rule, ignoreExtra } = spec;
    const file = kind === "file";
    const trigger = file ? `Cadence ${fileName(spec.trigger)}` : spec.trigger;
    const target = spec.alias && lastOf[kind];
    const own = {
      ...random ? { random: [`#${i}`] } : { [kind === "equalTo" ? "response" : "format"]: `#${i}` },
      ...kind === "targeted" && { replyOnly, continues },
      ...kind === "multitargeted" && { parseFormat },
      ...(kind === "typed" || file) && { parameters },
      ...spec.embed && { embed: { color: "red" } },
    };
    const aliases = spec.listedAlias ? [`Cadence z${i} `] : [];
    const definition = {
      ...target ? { alias: file ? fileName(target.trigger) : target.trigger } : own,
      ignoreExtra,
      ...spec.hidden && { hidden: true },
      disabled,
      category,
      aliases: file ? aliases.map(fileName) : aliases,
      checks: RULES[rule]?.[0],
    };
    if (file) files[fileName(trigger)] = `---\n${JSON.stringify(definition)}\n---`;
    else (customCommands[kind] ??= {})[trigger] = definition;
    const rest = {
      equalTo: "",
      targeted: `${replyOnly ? "" : "<user>"} ${continues ? "<text>" : ""}`,
      multitargeted: parseFormat.replace(/%u(\d)/g, (_, n) => `<user${+n + 1}>`),
      startsWith: "<text>",
      typed: parameters.map(({ name }) => name === "n" ? "[n=1]" : `<${name}>`).join(" "),
    }[file ? "typed" : kind];
    const base = target || { answer: `#${i}`, rest, random };
    const allowed = (RULES[rule]?.[1](who) ?? true) && (category !== "Staff" || RULES.mods[1](who));
    lastOf[kind] = {
      ...base,
      kind,
      trigger,
      off: disabled || base.off,
      hidden: spec.hidden || base.hidden,
      ignoreExtra: ignoreExtra ?? base.ignoreExtra ?? file,
      refused: !allowed || base.refused,
    };
    return [
      lastOf[kind],
      ...aliases.map((trigger) => ({
        ...lastOf[kind],
        trigger: file ? trigger.trim() : trigger,
        unlisted: file,
      })),
    ];
  });
  return { customCommands, files, commands };
}

const sample = (usage) =>
  usage.replace(/<user\d?>/g, "<@42>").replace("<text>", "some words").replace("[n=1]", "7");

async function readSection(bot, request, who) {
  const pages = await allPages(bot, request, who);
  assert(pages.every(({ text }) => text.length <= 2000));
  const text = pages.map(({ text }) => text).join("\n");
  const lines = [...text.matchAll(/^> - (.*) - Prints a (static|random) response.*\.$/gm)];
  assertEquals(Number(/supports (\d+)/.exec(text)?.[1] ?? 0), lines.length);
  return lines.map(([, usage, kind]) => ({ usage: usage.replace(/\\(.)/g, "$1"), kind }));
}

Deno.test("help tells the truth: what an asker is shown is what that asker can run", () =>
  fc.assert(
    fc.asyncProperty(specs, setting, async (specs, setting) => {
      const { prefixes, typed, sort, dm, mod, owner } = setting;
      fc.pre(typed === "!" ? !!prefixes : typed !== "?" || !dm);
      const { customCommands, files, commands } = build(specs, setting);
      const bot = botOf(
        {
          customCommands,
          prefixes,
          mentionPrefix: true,
          guilds: typed === "?" ? { 1: { prefixes: ["?"] } } : {},
          administrator: owner ? "111" : "5",
          categories: { Staff: { checks: { roles: ["Mods"] } }, Open: {} },
          help: { sort },
        },
        {},
        [],
        files,
      );
      const who = dm ? { guildId: undefined } : { roles: mod ? [{ id: "7", name: "Mods" }] : [] };

      const listed: string[] = [];
      for (const { usage, kind } of await readSection(bot, `${typed}help other`, who)) {
        listed.push(`${usage} ${kind} ${await bot.ask(sample(usage), who)}`);
      }
      const working: string[] = [];
      for (
        const { kind, trigger, rest, random, answer, off, hidden, refused, unlisted, ignoreExtra }
          of commands
      ) {
        const bare = (typed.startsWith("<") ? "<@999> " : "") + trigger;
        const call = trigger.startsWith("Cadence ") ? trigger.replace("Cadence ", typed) : bare;
        const usage = `${call} ${rest}`.replace(/ +/g, " ").trim();
        const scope = { guildId: dm ? undefined : "1", botId: "999" };
        const command = match(bot.catalog.index, sample(usage), scope)?.command;
        const kindFound = command?.path[0] === "commandFolders" ? "file" : command?.path[1];
        if (off || !command || kindFound !== kind || command.trigger !== trigger) continue;
        assertEquals(await bot.ask(sample(usage), who) === answer, !refused, usage);
        // A typed command takes extra words only if it says so. No trigger has "§".
        if (!rest.trim() && !refused && ["equalTo", "typed", "file"].includes(kind)) {
          const takesExtra = match(bot.catalog.index, `${usage} §`, scope)?.command === command;
          if (takesExtra) {
            assertEquals([ignoreExtra, await bot.ask(`${usage} §`, who)], [true, answer]);
          }
        }
        if (!hidden && !refused && !unlisted) {
          working.push(`${usage} ${random ? "random" : "static"} ${answer}`);
        }
      }
      assertEquals(listed.sort(), working.sort());
      const unreachable = bot.problems.filter((problem) => problem.includes("answers first"))
        .reduce((sum, line) => sum + Number(/\((\d+) times/.exec(line)?.[1] ?? 1), 0);
      const enabled = commands.filter(({ off }) => !off).length;
      assertEquals(bot.catalog.commands.length - 2 + unreachable, enabled);
    }),
    { seed: 1, numRuns: 200 },
  ));
