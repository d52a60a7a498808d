import { assert, assertEquals, assertMatch, assertNotMatch } from "./assert.ts";
import { botOf, botWith, items, snapshot } from "./bot.ts";

const section = async (tables) => (await botWith(tables).ask("Cadence help other")).split("\n");

Deno.test("the Text-only section of the default config", async (t) => {
  await snapshot(t, await botOf().ask("Cadence help other"));
});

Deno.test("the other help pages of the default config", async (t) => {
  for (const subject of ["", " help", " about", " othr", " xylophone"]) {
    await snapshot(t, await botOf().ask(`Cadence help${subject}`), `Cadence help${subject}`);
  }
});

Deno.test("a line comes from metadata, not from the response's text", async () => {
  const lines = await section({
    targeted: { "hug ": { format: "no placeholders", continues: true } },
    multitargeted: { "rank ": { random: ["%a"], parseFormat: "%u2 over %u0, %u1" } },
    startsWith: { "say ": { format: "%s", random: ["only"] }, "tell ": { alias: "say " } },
  });
  assertEquals(lines.slice(4), [
    "> - hug <user> <text> - Prints a static response based on <user> and <text>.",
    "> - rank <user3> over <user1>, <user2> - Prints a random response based on <user3>, <user1> and <user2>.",
    "> - say <text> - Prints a random response based on <text>.",
    "> - tell <text> - Prints a random response based on <text>.",
  ]);
});

Deno.test("the count is of the lines listed, in right grammar", async () => {
  const off = { b: { response: "x", disabled: true }, c: { alias: "b" } };
  assertEquals((await section({ equalTo: { a: "x", ...off } })).slice(1), [
    "> CadenceBot supports 1 command which does not have any side effects within the bot.",
    "> ",
    "> This command is:",
    "> - a - Prints a static response.",
  ]);
  assertEquals((await section({ equalTo: off })).slice(1), [
    "> CadenceBot supports no text-only commands yet.",
  ]);
});

Deno.test("Markdown in a trigger shows as it must be typed", async () => {
  const triggers = ["*wave* _hi_ `x`", "# one", "1. two", "[a](b)", "see <:a_b:1> http://a.b/c_d"];
  const lines = await section({ equalTo: Object.fromEntries(triggers.map((t) => [t, "x"])) });
  assertEquals(lines.slice(4).map((line) => line.split(" - ")[1]), [
    "\\*wave\\* \\_hi\\_ \\`x\\`",
    "\\# one",
    "1\\. two",
    "[a\\](b)",
    "see <:a_b:1> http://a.b/c_d",
  ]);
});

Deno.test("topics fill in triggers and friendly names, and follow aliases", async () => {
  const { ask } = botOf({
    name: "Robin",
    commands: { help: "?h", helpTopic: "?about " },
    commandDescriptions: { helpTopic: { friendlyName: "lookup", parameters: ["thing"] } },
    helpTopics: {
      "Look up": { internalKey: "helpTopic", subtitle: "S", lines: ["%friendly:helpTopic: %help"] },
      a: { alias: "b" },
      b: { alias: "Look up" },
    },
  });
  assertEquals(await ask("?about A"), "> **?about**\n> S\n> \n> lookup: ?h");
  assertMatch(await ask("?h"), /Robin help[^]*\?about <thing>[^]*say: \?about other$/);
  assertMatch(await ask("?about constructor"), /^Sorry/);
});

Deno.test('"other" is implied unless the config has the section or that name', async () => {
  const moved = botOf({ helpTopics: { fun: "custom" } });
  assertMatch(await moved.ask("Cadence help fun"), /Text-only/);
  assertMatch(await moved.ask("Cadence help other"), /^Sorry/);
  const taken = botOf({ helpTopics: { other: { title: "Mine" } } });
  assertEquals(await taken.ask("Cadence help other"), "> **Mine**");
});

Deno.test("commandAliases add triggers for help", async () => {
  const { ask } = botOf({
    commandAliases: [
      { alias: "?", target: "help" },
      { alias: "man", target: "help", prefix: true },
      { alias: "info ", target: "helpTopic", prefix: true },
      { alias: "off", target: "help", disabled: true },
    ],
  });
  for (const text of ["?", "man"]) assertEquals(await ask(text), await ask("Cadence help"));
  for (const text of ["man other", "info other"]) assertMatch(await ask(text), /^> \*\*Text-only/);
  for (const text of ["off", "? other", "many"]) assertEquals(await ask(text), "");
});

Deno.test("the radio is never offered", async () => {
  const { ask } = botOf({
    commands: { play: "Cadence play" },
    commandAliases: [{ alias: "Cadence playback", target: "play" }],
    helpTopics: { play: { internalKey: "play" }, plays: { alias: "play" } },
  });
  assertNotMatch(await ask("Cadence help") + await ask("Cadence help plai"), /play/);
  assertEquals(await ask("Cadence play") + await ask("Cadence playback"), "");
});

Deno.test("help of three messages is sent whole, and longer help a page at a time", async () => {
  const whole = await botWith({ equalTo: items(110) }).replies("Cadence help other");
  assertEquals(whole.length, 3);
  assert(whole.every(({ text }) => text.startsWith("> ") && !text.includes("Page ")));

  const { ask } = botWith({ equalTo: items(200) });
  assertMatch(await ask("Cadence help other"), /\nPage 1 of 6\n.*: Cadence help other 2$/);
  assertMatch(await ask("Cadence help other 2"), /^> - Cadence item \d+ [^]*\nPage 2 of 6\n/);
  assertMatch(await ask("Cadence help other 99"), /item 199 .*\nPage 6 of 6$/);
});

Deno.test("a topic whose name ends in a number is not a page", async () => {
  const { ask } = botOf({ helpTopics: { rule: { title: "All" }, "rule 2": { title: "Two" } } });
  assertEquals(await ask("Cadence help rule 2"), "> **Two**");
});
