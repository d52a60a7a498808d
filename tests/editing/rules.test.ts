/** One server's editor can't stall, crash or fill the bot for the others. */
import { compileStored } from "../../lib/compile/stored.ts";
import { asFile } from "../../lib/store/export.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botWithFiles, loadAll } from "../bot.ts";
import { slowTest } from "../slow.ts";
import { CONFIG, countingReads, source, storingBot } from "./bot.ts";

const names = (count, start = "x") => Array.from({ length: count }, (_, i) => `${start}${i}`);
const withAliases = (count, start?) => source(`aliases: [${names(count, start)}]`);

/** Stores rows as an earlier release did, with none of the newer limits. */
function store({ db }, rows: [keys: string[], source: string][], server = "1") {
  return db.write(() => {
    for (const [keys, source] of rows) {
      db.query(
        "INSERT INTO commands VALUES (?, ?, ?, ?, '1', 0, ?)",
        server,
        keys[0],
        keys.join("\t"),
        keys[0],
        source,
      );
    }
  });
}

slowTest("a command has 50 aliases, and a server 5,000 names", async () => {
  const bot = await storingBot();
  await store(bot, names(4949, "c").map((name) => [[name], "x"]));
  await answers(bot, {
    [`!command add a ${withAliases(51)}`]: "A command has at most 50 aliases. Remove some.",
    [`!command add a ${withAliases(50)}`]: "Added !a. It says: Text",
    "!command add b x": /^A server has at most 5000 names, aliases included/,
    [`!command edit c1 ${withAliases(1, "y")}`]: /^A server has at most/,
    "!command rename a z": /^Renamed/,
    "!command remove c2": /^Removed/,
    "!command add d x": /^Added/,
    "!command undo c2": /^A server has at most/,
  });
});

slowTest(
  "a stored command that is past a limit answers, and is shown, edited, removed and brought back",
  async () => {
    const bot = await storingBot();
    const anchored = source(`random: [&a "${"long ".repeat(100)}"${", *a".repeat(500)}]`, "");
    await store(bot, [[["a", ...names(1300)], withAliases(1300)], [["b"], anchored]]);
    await answers(bot, {
      "!x1299": "Text",
      "!b": /^long/,
      "!help other": /!a -.*\n> - !b -/,
      "!command show x5": /x1299/,
      "!command edit a New": "Changed !a.",
      "!command remove b": /^Removed/,
      "!command undo b": /^Took back/,
      [`!command add c ${anchored}`]: /Anchors make the front matter over 2 times as long/,
      [`!command add c ${source("title: &t Tea time\nfooter: *t")}`]: "Added !c. It says: Text",
    });
  },
);

Deno.test("a long list of mistakes, or of options, is reported a few times at most", () => {
  const { config, catalog } = loadAll([CONFIG], []);
  const count = (matter) =>
    compileStored({ name: "a", source: source(matter, "") }, "1", Object({ config, catalog }))
      .problems
      .length;
  assertEquals(count(`checks: {any: [&a {permissions: [${names(300)}]}${", *a".repeat(20)}]}`), 20);
  assertEquals(count(`random: [&a "${names(500, "%{x").join("} ")}}"${", *a".repeat(100)}]`), 20);
  assertEquals(
    count(
      `fields: [&f {name: a, value: ${"é".repeat(1000)}, z: 1}${", *f".repeat(9)}]\nrandom: [${
        names(900)
      }]`,
    ),
    2,
  );
});

Deno.test("an alias obeys the rules of a name, and one with a NUL silences no other command", async () => {
  const bot = await storingBot();
  await store(bot, [[["a", "x\0", "y"], source('aliases: ["x\\0", y]')], [["z"], "Last"]]);
  await answers(bot, { "!z": "Last", "!y": "Text", "!command add z New": /has !z already/ });
  for (const alias of ["x\\0y", "\\e[2J", "\\u200b", "\\ud800", "a\\nb", "x".repeat(51)]) {
    assertMatch(
      await bot.ask(`!command add b ${source(`aliases: ["${alias}"]`)}`),
      /^An alias or a category/,
    );
  }
  assertMatch(
    await bot.ask(`!command add b ${source(`category: ${"x".repeat(51)}`)}`),
    /^An alias or a category/,
  );
});

slowTest("history is kept for the 1,000 names that a server removed last", async () => {
  const bot = await storingBot();
  for (const guildId of ["1", "2"]) {
    for (const order of ["add old x", "remove old"]) {
      await bot.ask(`!command ${order}`, { guildId });
    }
  }
  for (const name of names(999)) {
    bot.db.query(
      "INSERT INTO history (server, key, keys, name, author, at, source) VALUES ('1', ?1, ?1, ?1, '1', 0, 'x')",
      name,
    );
  }
  await answers(bot, {
    "!command add new x": /^Added/,
    "!command remove new": /^Removed/,
    "!command undo old": /no change/,
    "!command undo x0": /^Took back/,
  });
  await answers(bot, { "!command undo old": /^Took back/ }, { guildId: "2" });
});

slowTest("a server's cooldowns are bounded, and push out no other's", async () => {
  const cooldown = { per: 1e9 };
  const bot = await storingBot({
    customCommands: { equalTo: { "!c": { response: "x", cooldown } } },
  });
  for (const guildId of ["1", "2"]) {
    await bot.ask(`!command add a ${source("cooldown: {per: 1e9}")}`, { guildId });
  }
  await answers(bot, { "!a": "Text", "!c": "x" }, { guildId: "2" });
  for (const id of names(5100, "")) await bot.ask("!a", { id });
  assertEquals(bot.world.cooldowns.servers.get("1")?.size, 5000);
  await answers(bot, { "!a": /^Not so fast/, "!c": /^Not so fast/ }, { guildId: "2" });
});

Deno.test("another server's refused edits evict no draft", async () => {
  const bot = await storingBot();
  await bot.ask("!command add a ---\nMine");
  for (const name of names(120)) await bot.ask(`!command add ${name} ---\nx`, { guildId: "2" });
  const form = await bot.store.openForm({ id: "111", channelId: "1", guildId: "1" }, "add", "a");
  assertEquals(Object(form).text, "---\nMine\n");
});

Deno.test("control characters show as codes in a problem", () => {
  const { problems } = botWithFiles({
    "a\x1b[1m": source('aliases: ["\\e[2J", "\\e[2J"]\n"\\x9b\\e]0;": 1'),
  });
  assertEquals(problems.length, 2);
  assertMatch(problems.join(), /^a\\u001b\[1m.md.*"\\u001b\[2J".*\\u009b/);
  assertNotMatch(problems.join(), /\p{Cc}/u);
});

Deno.test("an exported file pings no more than it did in chat", async () => {
  const body = "@everyone <@&5> <@6> %{author}";
  const sources = [
    body,
    source("pings: true\ntitle: A\nembed: {description: B}", body),
    source("# Mine\npings: true", body),
    source('{"pings": true}', body),
    source(
      `embed: {description: B}\nrandom: [&a "${body} ${"x".repeat(500)}"${", *a".repeat(300)}]`,
      "",
    ),
    ...["hidden: false\n...", "hidden: false\n... # End", "~", "null"].map((m) => source(m, body)),
    source('random: ["\\x40everyone %{author}"]', ""),
  ];
  for (const text of sources) {
    const bot = botWithFiles({ a: asFile(text) }, { pings: true });
    assertEquals([bot.problems, (await bot.replies("!a"))[0].pings], [[], {
      users: ["111"],
      roles: [],
      everyone: false,
    }]);
  }
  for (const text of ["Plain", source("pings: true", "<@6>")]) assertEquals(asFile(text), text);
});

slowTest("nothing is compiled at start, and what is kept is bounded by size", async () => {
  const first = await storingBot();
  // By its weight, each of these servers takes a third of what all may keep.
  const heavy = source(`parameters: [{name: a, default: ${"x".repeat(3900)}}]`);
  for (const server of "1234") await store(first, names(90).map((name) => [[name], heavy]), server);
  await store(first, names(300).map((name) => [[name], heavy]), "5");
  let reads = 0;
  const bot = await storingBot({}, countingReads(first.db, () => reads++));
  const readsFor = async (guildId) => (reads = 0, await bot.ask("!help other", { guildId }), reads);
  assertEquals(reads, 0);
  const counts: number[] = [];
  for (const server of "121341") counts.push(await readsFor(server));
  assertEquals(counts, [90, 90, 0, 90, 90, 90]);
  assert(await readsFor("5") < 300);
  assertMatch(bot.logged.join(), /server 5 are too large for help/);
  await answers(bot, { "!x99": "Text" }, { guildId: "5" });
});

Deno.test("a name that a file has is refused with that file's name", async () => {
  const taken = "The bot's file install.md has the name !install already. Choose another name.";
  await answers(await storingBot({}, undefined, {}, { install: "Run it." }), {
    "!command add install Mine": taken,
    [`!command add a ${source("aliases: [install]")}`]: taken,
    "!command add b Mine": /^Added/,
    "!command rename b install": taken,
    "!command add rules Mine": /^The config has !rules already/,
  });
});
