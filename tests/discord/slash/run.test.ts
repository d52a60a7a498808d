import * as fc from "fast-check";
import community from "../../../docs/community.json" with { type: "text" };
import { slashName } from "../../../lib/compile/slash/registration.ts";
import { complete } from "../../../lib/discord/slash/complete.ts";
import { press, runSlash } from "../../../lib/discord/slash/run.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../../assert.ts";
import { ASKER, botOf, items, loadLayers, snapshot } from "../../bot.ts";
import { storingBot } from "../../editing/bot.ts";
import { choicesBreach, messageBreach, registrationBreach } from "../../loopback/rules.ts";
import { slowTest } from "../../slow.ts";

function slashBot(config?) {
  const bot = botOf(config);
  const { catalog, world } = bot;
  const askerOf = (who) => ({ id: ASKER, channelId: "10", guildId: "1", isTrusted: true, ...who });
  const first = async (outcome) => Object((await (await outcome)?.answer)?.[0]);
  const slash = (name, options = {}, who = {}) =>
    first(
      runSlash(
        catalog,
        { name, options: new Map(Object.entries(options)), asker: askerOf(who) },
        world,
      ),
    );
  return {
    ...bot,
    registration: catalog.slash!.registration,
    slash,
    text: async (name, options = {}, who = {}) => (await slash(name, options, who)).text,
    suggest: async (name, typed, who = {}) =>
      (await complete(catalog, { name, typed, asker: askerOf(who) }, world))!,
    press: (id, picked?, who = {}) =>
      first(press(catalog, { id, picked, asker: askerOf(who) }, world)),
  };
}
const withSlash = (customCommands, more = {}) => slashBot({ slash: true, customCommands, ...more });
const controlsOf = ({ components }) => components.flatMap((row) => row.components);

Deno.test("the community config's registration", (t) =>
  snapshot(t, slashBot(community).registration.map((each) => JSON.stringify(each)).join("\n")));

Deno.test("slash commands and controls are off where the key is absent", async () => {
  const bot = botOf({ customCommands: { equalTo: items(500) } });
  assertEquals(bot.catalog.slash, undefined);
  for (const text of ["Cadence help", "Cadence help other"]) {
    assertEquals((await bot.replies(text))[0].components, undefined);
  }
});

Deno.test("names are lower case, in any script", () => {
  const names = [
    "Don’t Say",
    "¿Que\u0301 tal?",
    "İyi",
    "नमस्ते दुनिया",
    "a_b / c",
    "🎉",
    "ab ".repeat(20),
  ];
  assertEquals(names.map(slashName), [
    "dont-say",
    "qué-tal",
    "iyi",
    "नमस्ते-दुनिया",
    "a_b-c",
    "",
    "ab-".repeat(10) + "ab",
  ]);
});

Deno.test("slash renames a command or leaves it out, and /run is no way around that", async () => {
  const bot = withSlash({
    equalTo: {
      "Cadence a": { response: "A", slash: "b", aliases: ["Cadence aa"] },
      "Cadence b": "B",
      "Cadence c": { response: "C", slash: false, aliases: ["Cadence cc"] },
      "Cadence d": { response: "D", hidden: true },
      "Cadence e": { response: "E", disabled: true },
    },
  });
  assertEquals(bot.registration.map(({ name }) => name), ["help", "b", "run"]);
  assertEquals((await bot.suggest("run", "")).map(({ value }) => value), [
    "Cadence a",
    "Cadence b",
  ]);
  assertEquals([await bot.text("b"), await bot.text("run", { command: "b" })], ["A", "B"]);
  for (const command of ["c", "Cadence cc", "e", "nothing"]) {
    assertMatch(await bot.text("run", { command }), /no such command/);
  }
});

Deno.test("Discord is told which permissions a command needs", () => {
  const checks = { permissions: ["KICK_MEMBERS", "BAN_MEMBERS"] };
  const [, command] = withSlash({ equalTo: { a: { response: "x", checks } } }).registration;
  assertEquals([command.default_member_permissions, command.contexts], ["6", [0]]);
});

Deno.test("validate says what is left to /run, and why", (t) => {
  const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
  const typed = Object.fromEntries([
    many(26, (i) => ({ name: `p${i}` })),
    [{ name: "a" }, { name: "A" }],
    [{ name: "a", choices: many(26, String) }],
    [{ name: "a", choices: ["x".repeat(101)] }],
    many(2, (i) => ({ name: `p${i}`, choices: many(25, (i) => `${i}`.padEnd(100, "x")) })),
  ].map((parameters, i) => [`Cadence t${i} `, { parameters, format: "x" }]));
  const equalTo = {
    "🎉": "x",
    "Cadence run": "x",
    "Cadence Help!": "x",
    z: { response: "x", slash: "Z z" },
  };
  const problems = [{ equalTo, typed }, { equalTo: items(99) }, { equalTo: items(100) }]
    .flatMap((customCommands) => loadLayers({ slash: true, customCommands }).problems);
  return snapshot(t, problems.join("\n"));
});

Deno.test("options are read as arguments are, and need no quotes", async () => {
  const { text } = slashBot(community);
  const mod = { roles: [{ id: "7", name: "Mods" }] };
  assertEquals(
    await text("plant", { crop: "runner beans" }),
    "<@111> plants 1 x runner beans in the bed.",
  );
  assertMatch(await text("plant", { crop: "a", count: "100" }), /^<count> must be .* from 1 to 99/);
  assertMatch(await text("plant", { crop: " " }), /^<crop> is missing/);
  assertMatch(
    await text("warn", { members: "<@1><@2>", reason: "%a" }, mod),
    /^<@1>, <@2>: .* %a$/,
  );
  assertMatch(await text("warn", { members: "<@1> x" }, mod), /^<members> must be/);
});

Deno.test("autocomplete and /help show only what the asker may see", async () => {
  const { suggest, text } = slashBot(community);
  const names = async (typed, who = {}) =>
    (await suggest("help", typed, who)).map(({ name }) => name);
  assertEquals(await names("WA"), ["water", "when to water"]);
  assertEquals(await names("wa", { roles: [{ id: "7", name: "Mods" }] }), [
    "warn",
    "water",
    "when to water",
  ]);
  assertNotMatch((await names("")).join(), /gnome|Staff|gate/);
  assertMatch(await text("help", { topic: "/when-to-sow" }), /^> \*\*!when to sow/);
  assertNotMatch(await text("help", { topic: "close-for-winter" }), /winter/);
});

slowTest("buttons keep the asker's prefix, and reach every page", async () => {
  const long = "a group with a name that is far too long to fit in a custom id";
  const equalTo = Object.fromEntries(
    Object.keys(items(300)).map((_, i) => [`Cadence ${long} ${i}`, "x"]),
  );
  const bot = withSlash({ equalTo }, { prefixes: ["Cadence ", "!"], mentionPrefix: true });
  for (const request of ["!help other", "<@999> help custom", `<@999> !help ${long}`]) {
    let [reply] = await bot.replies(request);
    for (let page = 2; !controlsOf(Object(reply))[1].disabled; page++) {
      reply = await bot.press(controlsOf(Object(reply))[1].custom_id);
      assertEquals(reply, (await bot.replies(`${request} ${page}/99`))[0]);
    }
    assertMatch(reply.text, /Page (\d\d) of \1$/);
  }
});

const text = fc.oneof(
  fc.string({ unit: "binary", minLength: 1, maxLength: 120, size: "max" }),
  fc.constantFrom(
    "a",
    "A",
    "run",
    "help",
    "İ",
    "ǅ",
    "x y",
    "x-y",
    "𐐀".repeat(70),
    "\u1ffd".repeat(70),
  ),
).filter((text) => /\S/.test(text));
const bound = fc.constantFrom(undefined, 1, 1.5, 1e300);
const parameter = fc.record({
  name: fc.stringMatching(/^[aA_İ0-9b-z-]{1,3}$/),
  description: fc.option(text, { nil: undefined }),
  optional: fc.boolean(),
  kind: fc.oneof(
    fc.record({ type: fc.constantFrom("word", "user", "boolean", "role") }),
    fc.record({ type: fc.constantFrom("integer", "number"), max: bound }),
    fc.record({ choices: fc.array(text, { minLength: 1, maxLength: 28 }) }),
  ),
}).map(({ kind, ...rest }) => ({ ...kind, ...rest }));
const command = fc.record({
  description: text.map((text) => `${text}\ud800`),
  category: text.map((name) => name.toLowerCase()),
  slash: text,
  parameters: fc.uniqueArray(parameter, { selector: ({ name }) => name, maxLength: 28 }),
}, { requiredKeys: [] });
const config = fc.record({
  help: text,
  commands: fc.uniqueArray(fc.tuple(text, command), { selector: ([t]) => t, maxLength: 12 }),
  padding: fc.constantFrom(0, 90, 95, 120),
});

slowTest(
  "whatever the config holds, Discord takes what is sent, and all can be reached",
  () =>
    fc.assert(
      fc.asyncProperty(config, async ({ help, commands, padding }) => {
        const typed = commands.map((
          [name, more],
        ) => [`Cadence ${name} `, { ...more, format: "x" }]);
        const bot = withSlash(
          { typed: Object.fromEntries(typed), equalTo: items(padding) },
          { prefixes: ["Cadence "], commands: { help } },
        );
        const { registration, byName, run } = bot.catalog.slash!;
        assertEquals(registrationBreach(registration), undefined);
        const wanted = bot.catalog.commands.filter(({ response }) => response.type === "text");
        const overflow = new Set(wanted).difference(new Set(byName.values()));
        assertEquals([byName.size + overflow.size, run], [
          wanted.length + 1,
          overflow.size ? "run" : undefined,
        ]);

        const { name } = registration[0];
        const summary = await bot.slash(name);
        assertEquals(messageBreach({ content: "x", components: summary.components }), undefined);
        assertEquals(choicesBreach(await bot.suggest(name, "")), undefined);
        for (const { value } of (await bot.suggest(name, "")).slice(0, 8)) {
          assertNotMatch(await bot.text(name, { topic: value }), /^Sorry/);
        }
        for (const { name } of [...overflow].slice(0, 8)) {
          const choices = await bot.suggest("run", name);
          assert(choices.length && !choicesBreach(choices));
          assertNotMatch(await bot.text("run", { command: choices[0].value }), /no such command/);
        }
      }),
      { seed: 1, numRuns: 150 },
    ),
);

Deno.test("one slash command stands for all, and finds, addresses and hides an answer", async () => {
  const equalTo = {
    ...items(126),
    "Cadence venv": { response: "Virtual environments.", description: "**Isolation**" },
    "Cadence own": { response: "x", slash: true },
  };
  const bot = withSlash({ equalTo }, { slash: "tag" });
  assertEquals([bot.problems, bot.registration.map(({ name }) => name)], [[], [
    "help",
    "own",
    "tag",
  ]]);
  for (const typed of ["virtual", "vnev", "Cadence ven", "isolation"]) {
    assertEquals(await bot.suggest("tag", typed), [{
      name: "Cadence venv - Isolation",
      value: "Cadence venv",
    }]);
  }
  assertEquals([
    (await bot.suggest("tag", "own")).length,
    (await bot.suggest("tag", "item 3"))[0].value,
  ], [
    1,
    "Cadence item 3",
  ]);
  const { text, pings } = await bot.slash("tag", { command: "venv", user: "<@5>" });
  assertEquals([text, pings.users], ["<@5>\nVirtual environments.", ["5"]]);
  assertMatch(
    await bot.text("tag", { command: "vnev" }),
    /no such command. Did you mean Cadence venv\?$/,
  );
});

Deno.test("a choice's name leads where its value does, however long", async () => {
  const long = "long ".repeat(30).trim();
  const bot = withSlash({
    startsWith: { [`Cadence ${long} `]: { format: "Got %s", description: "About" } },
  }, { slash: "tag" });
  for (const command of Object.values((await bot.suggest("tag", "long"))[0])) {
    assertEquals(await bot.text("tag", { command, arguments: "it" }), "Got it");
  }
  for (const topic of Object.values((await bot.suggest("help", "long"))[0])) {
    assertMatch(await bot.text("help", { topic }), /^> \*\*Cadence long.*\n> About/);
  }
});

Deno.test("/run reads a choice with words after it, an old description, or a name like another's label", async () => {
  const bot = withSlash({
    equalTo: { "Cadence a": { response: "A", description: "b" }, "Cadence a - b": "AB" },
    startsWith: { "Cadence say ": { format: "%s", description: "Says it" } },
  }, { slash: "tag" });
  const CALLS = {
    "Cadence say <text> hi": "hi there",
    "Cadence say <text> - Says it hi": "hi there",
    "Cadence say <text> - Said it once": "there",
    "Cadence say - hi": "- hi there",
  };
  for (const [command, answer] of Object.entries(CALLS)) {
    assertEquals(await bot.text("tag", { command, arguments: "there" }), answer);
  }
  assertEquals(await bot.text("tag", { command: "Cadence a - b" }), "AB");
});

Deno.test("/run finds a stored command, though the config has one named like the prefix", async () => {
  const customCommands = { startsWith: { "!!": "Again" } };
  const { ask, catalog, world } = await storingBot({ slash: true, customCommands });
  await ask("!command add tea Green");
  const asker = { id: ASKER, channelId: "10", guildId: "1" };
  for (
    const [typed, expected] of [["!tea", "channel"], ["!tea please", "channel"], ["zz", "private"]]
  ) {
    const { answer, place } = (await runSlash(
      catalog,
      { name: "run", options: new Map([["command", typed]]), asker },
      world,
    ))!;
    assertEquals([place, (await answer)[0].text === "Green"], [expected, expected === "channel"]);
  }
});

Deno.test("autocomplete keeps a restricted title from those who may not run its command", async () => {
  const files = { door: "---\ntitle: Code 4711\nchecks: {roles: [Mods]}\n---\nText" };
  const config = { prefixes: ["!"], slash: "tag", help: { verifyChecks: false } };
  const { catalog, world } = botOf(config, {}, [], files);
  const offered = async (roles) => {
    const asker = { id: ASKER, channelId: "10", guildId: "1", isTrusted: true, roles };
    return (await complete(catalog, { name: "tag", typed: "do", asker }, world))![0].name;
  };
  assertEquals(await offered([]), "!door");
  assertEquals(await offered([{ id: "7", name: "Mods" }]), "!door - Code 4711");
});
