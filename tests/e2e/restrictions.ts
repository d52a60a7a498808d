/** No slip makes a restricted command public: the real process, asked by a member and a moderator. */
import { DatabaseSync } from "node:sqlite";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { until } from "../loopback/discord.ts";
import {
  answersTo,
  answerTo,
  guilds,
  RESTRICTED,
  save,
  STAFF,
  SUPPORT,
  withCategory,
} from "../loopback/staff.ts";
import { EDITABLE, inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, online, ROOT, spawn, startBot } from "../loopback/process.ts";
import { CHANNEL, dmOf, OWNER } from "../loopback/world.ts";

const BROKEN = {
  a: "The code is 12. checks: { roles: Server Staff }",
  b: "checks: { permissions: [Manage Messages] } 1234",
  c: "checks:\n  roles: Server Staff\n---\n1234",
  d: "title: Door\ncategory: Staff\naliases: [gate]\n---\n1234",
  e: "Hello\n\n---\nroles: Server Staff\n---\n1234",
  f: "Hello\n\nroles: [Mods]\n\n1234",
  g: "Hello\n\ncategory: Staff\n\n1234",
  h: source("private: true", "1234"),
  i: source("categories: [Staff]", "1234"),
  j: "\\---\n\nchecks:\n\n&#x20; roles: \\[Mods]\n\n\\---\n\n1234",
};

online("a restriction that would do nothing switches its command off", {
  config: STAFF,
  discord: { guilds: guilds() },
  files: Object.fromEntries(
    Object.entries(BROKEN).map(([name, text]) => [`tags/${name}.md`, text]),
  ),
}, async (discord, bot) => {
  for (const [name, text] of Object.entries(BROKEN)) {
    assertEquals(await answersTo(discord, `!${name}`), ["", ""]);
    const refusal = await answerTo(discord, `!command add new ${text}`, { from: OWNER });
    assertMatch(refusal, /^Nothing was changed/);
  }
  assertMatch(
    bot.output.stderr,
    /a.md:1:1: error: .*"checks: \{ roles: Server Staff \}".*e.md:4:1/,
  );
});

online("no earlier version stands in for a file whose restriction is broken", {
  config: STAFF,
  discord: { guilds: guilds() },
}, async (discord, bot) => {
  const GUILD_ONLY = "checks: {guildOnly: true}";
  for (const text of [source(`${GUILD_ONLY}\nrole: Mods`, "1234"), BROKEN.c, BROKEN.d]) {
    await save(bot, "tags/door.md", source(GUILD_ONLY, "1234"));
    assertEquals(await answersTo(discord, "!door"), ["1234", "1234"]);
    assertMatch(await save(bot, "tags/door.md", text), /Skipped 1 file/);
    assertEquals(await answersTo(discord, "!door"), ["", ""]);
  }
});

online("show sends a text to the editor alone, unless they could run it there", {
  config: STAFF,
  discord: { guilds: guilds(), closedDms: [] },
}, async (discord) => {
  const show = async (matter) => {
    await discord.ask(`!command edit door ${source(matter, "1234")}`, { from: OWNER });
    const from = discord.posts.length;
    await answerTo(discord, "!command show door", { from: OWNER });
    return discord.posts.slice(from).filter(({ content }) => content.includes("1234"))
      .map(({ channel }) => channel);
  };
  await discord.ask("!command add door Open", { from: OWNER });
  assertEquals(await show("checks: {channels: [staff]}"), [dmOf(OWNER)]);
  assertEquals(await show("disabled: true"), [dmOf(OWNER)]);
  assertEquals(await show("checks: {channels: [general]}"), [CHANNEL]);
  discord.options.closedDms.push(OWNER);
  assertEquals(await show("checks: {channels: [staff]}"), []);
});

online("a restricted file's title is not the description of its slash command", {
  config: STAFF,
  files: {
    "tags/Staff/door.md": source("title: Door code 4711"),
    "tags/Staff/safe.md": source("title: Safe code 4711\ndescription: Opens the safe"),
    "tags/map.md": source("title: Our map"),
  },
}, async ({ interactions }) => {
  await until(() => interactions.overwrites);
  const about = (name) => interactions.commands.find((each) => each.name === name).description;
  assertEquals(
    ["door", "safe", "map"].map(about),
    ["Prints a static response.", "Opens the safe", "Our map"],
  );
});

online("a command from chat is off once its category is renamed, also after a restart", {
  config: STAFF,
  discord: { guilds: guilds() },
}, async (discord, bot) => {
  await discord.ask(`!command add door ${source("category: Staff", "1234")}`, { from: OWNER });
  assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  bot.write("config.json", withCategory("Team"));
  await bot.logged(/"door" of server \d+ is switched off[^]*Reloaded/);
  assertEquals(await answersTo(discord, "!door"), ["", ""]);

  const data = Deno.readFileSync(`${bot.folder}/data/bot.sqlite`);
  await bot.kill();
  const again = startBot(discord, {
    config: withCategory("Team"),
    files: { "data/bot.sqlite": data },
  });
  try {
    await again.logged(/"door" of server \d+ is switched off[^]*Ready/);
    assertEquals(await answersTo(discord, "!door"), ["", ""]);
    again.write("config.json", STAFF);
    await again.logged(/Reloaded/);
    assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  } finally {
    await again.kill();
  }
});

inFolder(
  "a rename while the bot is stopped counts, and nothing is stored before an edit",
  async (home) => {
    await runIn(home, ["!rules"], { config: STAFF });
    assertEquals([...Deno.readDirSync(home)].map(({ name }) => name), ["config.json"]);
    await runIn(home, ['!command add door {"content": "x"}'], { config: STAFF });
    using db = new DatabaseSync(`${home}/data/bot.sqlite`);
    db.prepare("UPDATE commands SET source = ?").run(source("category: Staff", "1234"));
    const { stdout, stderr } = await runIn(home, ["!door"], { config: withCategory("Team") });
    assertEquals(stdout, "");
    assertMatch(stderr, /"door" of server terminal is switched off/);
    const exported = await runIn(home, [], { args: [...commandOf("export"), "terminal"] });
    assertMatch(
      exported.stdout,
      /category "Staff" with its checks. Otherwise .*: door/,
    );
  },
);

/** A database of an earlier release, whose commands are all in the category Staff. */
function earlierDatabase(path, format) {
  Deno.writeFileSync(path, Deno.readFileSync(`${ROOT}tests/fixtures/format-${format}.sqlite`));
  using db = new DatabaseSync(path);
  db.prepare("UPDATE commands SET source = ?").run(source("category: Staff", "1234"));
}

for (const [format, call] of [[1, "!gruß"], [2, "!tea"]] as const) {
  inFolder(`one run with the category protects a database of format ${format}`, async (home) => {
    Deno.mkdirSync(`${home}/data`);
    earlierDatabase(`${home}/data/bot.sqlite`, format);
    assertEquals((await runIn(home, [call], { config: STAFF })).stdout, "1234\n");
    assertEquals((await runIn(home, [call], { config: withCategory("Team") })).stdout, "");
  });
}

online("a database that is copied in while the bot runs is protected too", {
  config: STAFF,
  files: { "data/.keep": "" },
}, async (_, bot) => {
  earlierDatabase(`${bot.folder}/copy.sqlite`, 2);
  Deno.renameSync(`${bot.folder}/copy.sqlite`, `${bot.folder}/data/bot.sqlite`);
  using db = new DatabaseSync(`${bot.folder}/data/bot.sqlite`, { timeout: 5000 });
  await until(() => db.prepare("SELECT 1 FROM events WHERE id LIKE '%category staff'").get());
});

online("a category that could not be saved at first is saved later", {
  config: EDITABLE,
}, async (discord, bot) => {
  await discord.ask(`!command add door ${source("category: Staff", "1234")}`, { from: OWNER });
  using db = new DatabaseSync(`${bot.folder}/data/bot.sqlite`, { timeout: 5000 });
  db.exec("BEGIN IMMEDIATE");
  bot.write("config.json", STAFF);
  await bot.logged(/is locked[^]*Reloaded/);
  db.exec("ROLLBACK");
  await until(() => db.prepare("SELECT 1 FROM events WHERE id LIKE '%category staff'").get());
});

online("a file that can never be reached answers nobody, but its alias does", {
  config: {
    ...STAFF,
    customCommands: {
      ...STAFF.customCommands,
      equalTo: { "!vault": { response: "1234", checks: { roles: ["Mods"] } } },
    },
  },
  discord: { guilds: guilds() },
  files: { "tags/vault.md": source("aliases: [safe]", "From the file") },
}, async (discord, bot) => {
  assertEquals(await answersTo(discord, "!vault"), RESTRICTED);
  for (const text of ["!vault please", "!vault?"]) {
    assertEquals(await answersTo(discord, text), ["", ""]);
  }
  assertEquals(await answersTo(discord, "!safe"), ["From the file", "From the file"]);

  const snapshots = (...args) =>
    spawn([...commandOf("snapshots"), ...args], { home: bot.folder }).finish();
  await snapshots("-u");
  bot.write("tags/vault.md", source("aliases: [safe]", "Edited"));
  assertMatch((await snapshots()).stdout, /\+ .*Edited/);
});

online("a check that names a heading of the sidebar is told to use the heading's ID", {
  config: STAFF,
  discord: { guilds: guilds() },
  files: {
    "tags/a.md": source("checks: {channels: [Support, SUPPORT]}"),
    "tags/b.md": source(`checks: {channels: [${SUPPORT.id}, general]}`),
  },
}, async (discord, bot) => {
  for (const name of ["Support", "SUPPORT"]) {
    await bot.logged(new RegExp(`"${name}".*heading's ID, ${SUPPORT.id}, in tags.a.md`));
  }
  assertEquals(await answersTo(discord, "!b"), ["Text", "Text"]);
  for (const answer of await answersTo(discord, "!a")) assertMatch(answer, /^Sorry/);
  assertEquals(bot.output.stderr.match(/None of/g)?.length, 2);

  const add = (name) =>
    answerTo(discord, `!command add ${name} ${source(`checks: {channels: [${name}]}`)}`, {
      from: OWNER,
    });
  assertMatch(await add("Support"), new RegExp(`Write the heading's ID, ${SUPPORT.id}`));
  for (const name of ["general", SUPPORT.id]) assertNotMatch(await add(name), /Careful/);
});
