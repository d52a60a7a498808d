import { assert, assertEquals, assertMatch } from "./assert.ts";
import { answers, ASKER, botOf, botWith, SAMPLE_CALLS, snapshot } from "./bot.ts";

Deno.test("each sample command's reply", async (t) => {
  const { ask } = botOf();
  for (const text of SAMPLE_CALLS) await snapshot(t, await ask(text), text);
});

Deno.test("ordinary chat gets no answer", () =>
  answers(botOf(), {
    "": "",
    "Cadence": "",
    "Cadence flip a coin for me": "",
    "Cadence echoes": "",
    "I said Cadence echo hi": "",
    "constructor": "",
  }));

Deno.test("triggers match as phones type", async () => {
  const { ask } = botOf(undefined, { random: () => 0 });
  assertEquals(await ask("Cadence don’t say hi"), "My lips are sealed. Or would be.");
  assertEquals(await ask("cadence Flip a coin"), "Heads!");
  await answers(botWith({ startsWith: { "café ": "[%s]", "Straße ": "[%s]", "❤️ ": "[%s]" } }), {
    "CAFE\u0301\u00a0 Noir  É": "[Noir  É]",
    "cafe noir": "",
    "STRASSE\n1": "[1]",
    "❤ you": "[you]",
  });
  await answers(botWith({ startsWith: { cafe: "[%s]" } }), { "café x": "", "cafe\u0301 x": "" });
});

Deno.test("an exact-case trigger is preferred, and caseSensitive demands it", async () => {
  const equalTo = { hi: "lower", HI: "upper", Yo: { response: "yo", caseSensitive: true } };
  await answers(botWith({ equalTo }), { hi: "lower", HI: "upper", Hi: "lower", Yo: "yo", yo: "" });
  await answers(botWith({ equalTo }, { caseSensitive: true }), { HI: "upper", Hi: "" });
});

Deno.test("the longest trigger wins, a word's end first, then the kind", async () => {
  assertEquals(
    await botOf().ask("Cadence introduce yourself to melody"),
    "<user> is missing. Usage: Cadence introduce yourself to <user>",
  );
  const bot = botWith({
    startsWith: { "a ": "short %s", "a b ": "long %s", "a bc": "glued %s", "x ": "S", "!": "!%s" },
    multitargeted: { "x ": "M", "y ": "M" },
    targeted: { "y ": { format: "T", replyOnly: true } },
    equalTo: { y: "E" },
  });
  await answers(bot, {
    "a b c": "long c",
    "a bcd": "short bcd",
    "a bc, d": "glued , d",
    "!go": "!go",
    "x 1": "M",
    "y 1": "T",
    "y": "E",
  });
});

Deno.test("a disabled command and its aliases are silent, with no fall-through", () =>
  answers(
    botWith({
      startsWith: {
        "a ": "short",
        "a b ": { disabled: true },
        "a c ": { alias: "a b " },
        "a d ": { alias: "gone", disabled: true },
        "one ": { alias: "two " },
        "two ": { alias: "a " },
      },
    }),
    { "a b x": "", "a c x": "", "a d x": "", "a e": "short", "one x": "short" },
  ));

Deno.test("chances are exactly proportional to weight", async () => {
  const random = [{ option: "a", weight: 2.5 }, "b", { option: "c", weight: 0.5 }];
  let roll = 0;
  const { ask } = botOf({ customCommands: { equalTo: { x: { random, response: "unused" } } } }, {
    random: () => roll++ / 8,
  });
  let seen = "";
  while (roll < 8) seen += await ask("x");
  assertEquals(seen, "aaaaabbc");
});

Deno.test("what a user typed stays text", () =>
  answers(botOf(), {
    "Cadence echo %u $& %%s %s %a": "%u $& %%s %s %a",
    "Cadence echo Cadence echo hi": "Cadence echo hi",
    "Cadence echo   Two  spaces\nand 👩‍👩‍👧 <https://a.b> ": "Two  spaces\nand 👩‍👩‍👧 <https://a.b>",
    "Cadence echo to <@2> look at <@1> <:wave:123456789012345678>":
      "Special delivery for <@2>: look at <@1> <:wave:123456789012345678>",
    "Cadence echo to tell <@!2> this": "Special delivery for <@!2>: tell this",
  }));

Deno.test("a doubled % prints the placeholder", () =>
  answers(
    botWith({
      targeted: { "t ": { format: "%%u %u2 %%s %s%s 100%", continues: true } },
      multitargeted: { "m ": { format: "%%a %a %%u0 %u0", parseFormat: "%u0" } },
    }),
    { "t <@2> x": "%u <@2>2 %s xx 100%", "m %a": `%a <@${ASKER}> %u0 %a` },
  ));

Deno.test("multitargeted values run up to the next literal", async () => {
  const format = "[%u0|%u1]";
  const bot = botWith({
    multitargeted: {
      "and ": { format, parseFormat: "%u0 and %u1", totalCount: 2 },
      "vs ": { format, parseFormat: "%u1 vs %u0" },
      "pair ": { format, parseFormat: "%u0 %u1" },
      "odds ": { format, parseFormat: "of %u0:%u1 isn't bad" },
    },
  });
  await answers(bot, {
    "and green tea and black coffee": "[green tea|black coffee]",
    "and rock-and-roll sandwich AND this and that": "[rock-and-roll sandwich|this and that]",
    "and <@1>and<@2>": "[<@1>|<@2>]",
    "vs a vs b": "[b|a]",
    "pair <@1><@2>": "[<@1>|<@2>]",
    "pair a b c": "[a|b c]",
    "odds of <:x:1>:2 isn’t bad": "[<:x:1>|2]",
  });
  for (const text of ["and a b", "and a and", "and and b", "pair a", "odds 1:2 isn't bad"]) {
    assertMatch(await bot.ask(text), /Usage: /, text);
  }
});

Deno.test("a missing argument gets the usage, as a reply", async () => {
  const { replies } = botOf();
  for (
    const [text, usage] of [
      ["Cadence echo", "Cadence echo <text>"],
      ["Cadence echo to <@2>", "Cadence echo to <user> <text>"],
      ["Cadence echo to <@&2> hi", "Cadence echo to <user> <text>"],
      ["Cadence resolve the debate between a b", "between <user1> and <user2>"],
    ]
  ) {
    const [reply] = await replies(text);
    assert(reply.replyTo && reply.text.includes("Usage: ") && reply.text.endsWith(usage), text);
  }
});

Deno.test("a trigger with no trailing space and no %s needs nothing after it", () =>
  answers(botWith({ startsWith: { "good bot": "Thanks" } }), {
    "good bot": "Thanks",
    "good bot!": "Thanks",
  }));

Deno.test("only replyOnly answers as a reply", async () => {
  const { replies } = botOf();
  assert((await replies("Cadence tell me a joke"))[0].replyTo);
  assert(!(await replies("Cadence flip a coin"))[0].replyTo);
});

Deno.test("only the asker, %u places and the operator's mentions can ping", async () => {
  const { replies } = botWith({
    targeted: { "to ": { format: "%u %s", continues: true } },
    multitargeted: { "m ": { format: "%a %u0", parseFormat: "%u0" } },
    startsWith: { "alert ": "@here <@&7> <@8> %s", "at ": "@%s <@%s>" },
  });
  const pings = async (text) => (await replies(text))[0].pings;
  const nobody = { users: [], roles: [], everyone: false };
  assertEquals(await pings("to <@2> <@3> <@&4> @everyone"), { ...nobody, users: ["2"] });
  assertEquals(await pings("m <@2> <@&4> @here"), { ...nobody, users: [ASKER, "2"] });
  assertEquals(await pings("alert <@&4> <@3>"), { users: ["8"], roles: ["7"], everyone: true });
  assertEquals((await pings("alert @everyone"))?.everyone, false);
  assertEquals(await pings("at everyone"), nobody);
  assertEquals(await pings("at 5"), nobody);
  const crowd = Array.from({ length: 150 }, (_, i) => `<@${i}>`).join("");
  assertEquals((await pings(`m ${crowd}`))?.users.length, 100);
});

Deno.test("a long answer is split, and only its first page is a reply", async () => {
  const pages = await botOf(undefined, { random: () => 0 })
    .replies(`Cadence am I ${"very ".repeat(700)}tall`);
  assertEquals(pages.map(({ replyTo }) => replyTo), ["question", undefined]);
});

Deno.test("bans keep every digit of an ID, and hold between their dates", async () => {
  let now = 0;
  const { ask } = botOf(
    `{"bannedUsers": [123456789012345679, {"id": "5", "start": "2030-01-01", "end": "2030-02-01"}],
      "customCommands": {"equalTo": {"x": "y"}}}`,
    { now: () => now },
  );
  assertEquals(await ask("x", { id: "123456789012345679" }), "");
  assertEquals(await ask("Cadence help", { id: "123456789012345679" }), "");
  assertEquals(await ask("x", { id: "123456789012345680" }), "y");
  for (const [date, answer] of [["2029-12-31", "y"], ["2030-01-15", ""], ["2030-02-02", "y"]]) {
    now = Date.parse(date);
    assertEquals(await ask("x", { id: "5" }), answer);
  }
});
