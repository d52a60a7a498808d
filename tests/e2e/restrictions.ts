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
  STAFF,
  SUPPORT,
  withCategory,
} from "../loopback/staff.ts";
import { EDITABLE, inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, online, ROOT, spawn, startBot } from "../loopback/process.ts";
import { OWNER } from "../loopback/world.ts";

const BROKEN = {
  a: "The code is 12. checks: { roles: Server Staff }",
  b: "checks: { permissions: [Manage Messages] } 1234",
  c: "checks:\n  roles: Server Staff\n---\n1234",
  d: "title: Door\ncategory: Staff\naliases: [gate]\n---\n1234",
};
const DOUBTFUL = "Hello\n\n---\nroles: Server Staff\n---\nBye";

online("a restriction in the text switches its command off, or gets a warning", {
  config: STAFF,
  discord: { guilds: guilds() },
  files: Object.fromEntries(
    Object.entries({ ...BROKEN, e: DOUBTFUL }).map(([name, text]) => [`tags/${name}.md`, text]),
  ),
}, async (discord, bot) => {
  for (const [name, text] of Object.entries(BROKEN)) {
    assertEquals(await answersTo(discord, `!${name}`), ["", ""]);
    const refusal = await answerTo(discord, `!command add new ${text}`, { from: OWNER });
    assertMatch(refusal, /^Nothing was changed/);
  }
  assertEquals(await answersTo(discord, "!e"), [DOUBTFUL, DOUBTFUL]);
  assertMatch(bot.output.stderr, /e.md:4:1: warning: .*"roles: Server Staff".*everyone may run/);
});

online("a file that loses its first dashes keeps its last good version", {
  config: STAFF,
  discord: { guilds: guilds() },
  files: { "tags/door.md": source("category: Staff", "1234") },
}, async (discord, bot) => {
  for (
    const [i, text] of [BROKEN.c, BROKEN.d, "category: Staff\naliases:\n  - gate\n\n---\n1234"]
      .entries()
  ) {
    bot.write("tags/door.md", text);
    await until(() => bot.output.stderr.match(/Kept the last good/g)?.length === i + 1);
    assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  }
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
      /category "Staff" with its checks. Otherwise everyone can run: door/,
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
