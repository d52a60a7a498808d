/** A config that loads does what it seems to say, or gets a warning. */
import { readSources } from "../../lib/compile/load.ts";
import { formatProblems } from "../../lib/config/problems.ts";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWith, botWithFiles, loadLayers, sampleConfig } from "../bot.ts";

const problemsOf = (config) => botOf(config).problems.join("\n");
const saying = (definition, trigger = "!x") => ({
  prefixes: ["!"],
  customCommands: { equalTo: { [trigger]: definition } },
});

Deno.test("a description may be a plain string, and an unused setting has any shape", async () => {
  const bot = botOf({
    commands: { play: ["a", 1] },
    commandDescriptions: { help: "Mine.", play: "Plays.", stop: [1] },
    commandAliases: [{ target: "play", alias: ["p"], prefix: {} }],
  });
  assertEquals(bot.problems.filter((problem) => !problem.startsWith("notice")), []);
  assertMatch(await bot.ask("Cadence help"), /Cadence help - Mine\./);
});

Deno.test("a prefix that the triggers don't have is a warning", () => {
  assertMatch(
    problemsOf(sampleConfig.replace('["Cadence "]', '["!"]')),
    /prefixes: No trigger starts with "!".*put "Cadence " first[^]*commands.help: .*"!help" gets no answer/,
  );
  const unpinned = { ...JSON.parse(sampleConfig), commands: undefined, prefixes: ["!"] };
  assertMatch(
    problemsOf(unpinned),
    /^[^\n]*No trigger starts with "!".*Write them like "!hello".*$/,
  );
  const robin = { name: "Robin", customCommands: { equalTo: { "Robin rules": "x" } } };
  assertMatch(problemsOf(robin), /For "Robin help", add "prefixes": \["Robin "\]/);
  assertMatch(problemsOf({ ...saying("x"), prefixes: undefined }), /add "prefixes": \["!"\]/);
  assertEquals(problemsOf({ ...robin, prefixes: ["Robin "] }), "");
  assertEquals(problemsOf({ customCommands: { equalTo: { "good bot": "x", hi: "x" } } }), "");
});

Deno.test("channels and roles pass as people write them", async () => {
  const [channel, category, role] = ["1", "2", "3"].map((digit) => digit.repeat(18));
  const who = {
    channel: { id: channel, name: "general", categoryId: category },
    roles: [{ id: role, name: "Staff" }],
  };
  const other = { channel: { id: "5", name: "other" }, roles: [{ id: "6", name: `<@&${role}>` }] };
  for (
    const checks of [
      ...["#general", `<#${channel}>`, category].map((name) => ({ channels: [name] })),
      ...["@Staff", `<@&${role}>`].map((name) => ({ roles: [name] })),
      { roles: "Staff" },
    ]
  ) {
    const bot = botOf(saying({ response: "ok", checks }));
    await answers(bot, { "!x": "ok" }, who);
    await answers(bot, { "!x": /^Sorry/ }, other);
  }
});

Deno.test("a ban's dates are read as meant, or shown as they were read", () => {
  const banned = (ban) => botOf({ bannedUsers: [{ id: "5", ...ban }] });
  const DOUBTFUL = { "7": /Jul 01 2001/, "01.02.2027": /Jan 02 2027/, "2027-02-30": /Mar 0/ };
  for (const [end, read] of Object.entries(DOUBTFUL)) {
    assertMatch(banned({ end }).problems[0], read);
  }
  assertMatch(banned({ start: "2030-02-01", end: "2030-01-01" }).problems[0], /after the end/);
  const ENDS = {
    "2030-01-31": "2030-01-31T23:59:59.999Z",
    "2030-01-31T18:00Z": "2030-01-31T18:00:00.000Z",
    "1/31/2030, 6:00:00 PM UTC-5:00": "2030-01-31T23:00:00.000Z",
    "1/31/2030, 6:00:00\u202fPM UTC+-1:00": "2030-01-31T17:00:00.000Z",
    "1/31/2030, 6:00:00 PM UTC+-6:-30": "2030-01-31T12:30:00.000Z",
  };
  for (const [end, time] of Object.entries(ENDS)) {
    const { problems, catalog } = banned({ start: "2030-01-31", end });
    assertEquals([problems, catalog.bans.get("5")?.[0].end], [[], Date.parse(time)]);
  }
});

Deno.test("numbers in quotes, a blank description and a Markdown fence all load", async () => {
  const definition = {
    random: [{ option: "a", weight: "3" }, "b"],
    description: "",
    hidden: "false",
    cooldown: { rate: "9", per: "1.5", bucket: "User" },
  };
  const bot = botOf(`\`\`\`json\n${JSON.stringify(saying(definition))}\n\`\`\`\n`, {
    random: () => 0.7,
  });
  assertEquals(bot.problems, []);
  await answers(bot, { "!x": "a", "!help x": /Prints a random[^]*9 in 2 s, for each user/ });
  assertEquals(loadLayers(saying({ response: "x", checks: { roles: "" } })).catalog, undefined);
});

Deno.test("an alias that repeats itself or its command is a warning", () => {
  assertEquals(
    problemsOf(saying({ response: "x", aliases: ["!x", "!y", "!y"] })).match(/aliases\[\d\]/g),
    ["aliases[0]", "aliases[2]"],
  );
});

Deno.test("another format, and a list as a response, are told what to write", () => {
  for (
    const [file, text] of [["a.toml", 'name = "A"'], ["a.yaml", "# mine\n- a"], [
      "a.json",
      "name: A",
    ]]
  ) {
    assertEquals(
      formatProblems(readSources([{ file, text }]).problems).map((line) =>
        /config is JSON/.test(line)
      ),
      [true],
    );
  }
  for (const definition of [["a", "b"], { response: ["a", "b"] }]) {
    assertMatch(loadLayers(saying(definition)).problems[0], /Is a list.*"random".*\\n/);
  }
});

Deno.test("an emoji's name is a warning, and what only looks like one is not", () => {
  assertMatch(problemsOf(saying("Have some :tea:")), /response: .*its name :tea:/);
  assertMatch(problemsOf(saying("x", "!:tea:")), /its name :tea:/);
  assertEquals(
    problemsOf(saying("<:tea:1> <a:tea:1> `:tea:` 12:30:45 a::b::c https://a.b/?=:c:")),
    "",
  );
});

Deno.test("names in any script, and limits in characters", async () => {
  const typed = {
    "!x": { parameters: [{ name: "नाम" }], format: "%{नाम}!" },
    ["😀".repeat(600)]: "y",
  };
  await answers(botWith({ typed }, { prefixes: ["!"] }), { "!x a": "a!", ["😀".repeat(600)]: "y" });
});

Deno.test("a name that is reported as unreachable answers no message, whatever follows it", async () => {
  const vault = { response: "Closed", checks: { roles: ["Mods"] } };
  for (const rival of [vault, { ...vault, disabled: true }, { ...vault, caseSensitive: true }]) {
    const bot = botWithFiles(
      { vault: "---\naliases: [safe]\n---\nOpen", vaults: "Many" },
      { customCommands: { equalTo: { "!vault": rival } } },
    );
    assertMatch(bot.problems.join(), /vault.md.*Can never be reached/);
    for (const text of ["!vault please", "!vault?", "!VAULT", "!vault <@5>"]) {
      assertNotMatch(await bot.ask(text), /Open/, text);
    }
    assertEquals(
      bot.catalog.index.layers[0].enabled.filter(({ path }) => path.at(-1) === "vault.md"),
      [],
    );
    await answers(bot, { "!safe": "Open", "!vaults": "Many" });
  }
});

Deno.test("a command that still gets some messages is not called unreachable", async () => {
  const bot = botWith({
    equalTo: { hi: "Whole" },
    targeted: { hi: { format: "Longer", replyOnly: true } },
    startsWith: { "a ": "Spaced %s", "a": "Joined %s" },
  });
  assertEquals(bot.problems.map((line) => line.includes("only some of its messages")), [
    true,
    true,
  ]);
  await answers(bot, { hi: "Whole", "hi there": "Longer", "a b": "Spaced b", ab: "Joined b" });
});
