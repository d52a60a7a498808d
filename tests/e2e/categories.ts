/** Renaming a restricted category exposes nothing: the real process, with a member and a moderator. */
import { DatabaseSync } from "node:sqlite";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { startDiscord } from "../loopback/discord.ts";
import { commandOf, online, spawn } from "../loopback/process.ts";
import {
  answersTo,
  answerTo,
  guilds,
  RESTRICTED,
  save,
  saving,
  STAFF,
  withCategory,
} from "../loopback/staff.ts";
import { OWNER, TOKEN } from "../loopback/world.ts";

const PUBLIC = ["1234", "1234"];
const editor = { from: OWNER };

/** `listed` is the category that has checks, and `named` the one that !calm is in. */
function configWith(listed, named, more = {}) {
  const config = withCategory(listed);
  const equalTo = { "!calm": { response: "1234", category: named } };
  const categories = { ...config.categories, Fun: {} };
  return { ...config, categories, customCommands: { ...config.customCommands, equalTo }, ...more };
}

const options = () => ({
  config: configWith("Staff", "Staff"),
  discord: { guilds: guilds() },
  files: {
    "tags/Staff/door.md": "1234",
    "tags/safe.md": source("category: Staff", "1234"),
    "tags/Fun/joke.md": "Ha",
  },
});

const move = (bot, from, to) =>
  saving(bot, () => Deno.renameSync(`${bot.folder}/tags/${from}`, `${bot.folder}/tags/${to}`));

const OFF = ["", ""];
const task = (name, home, ...args) => spawn([...commandOf(name), ...args], { home }).finish();

/** Asserts each command's answers, from the running bot and from one that starts in its folder. */
async function assertAnswers(discord, bot, expected) {
  const other = startDiscord({ guilds: guilds() });
  const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: other.url };
  const restarted = spawn(commandOf("start"), { home: bot.folder, env });
  try {
    await restarted.logged(/Ready/);
    for (const [call, answers] of Object.entries(expected)) {
      for (const each of [discord, other]) assertEquals(await answersTo(each, call), answers, call);
    }
  } finally {
    await restarted.kill();
    await other.close();
  }
}

online(
  "in mid-rename the commands are off, also after a restart",
  options(),
  async (discord, bot) => {
    const ERROR =
      /category "Staff" is not listed.*: !calm, !door, !safe\. .*listed name.*"Staff": \{\}/;
    assertMatch(await save(bot, "config.json", configWith("Team", "Staff")), ERROR);
    await assertAnswers(discord, bot, {
      "!door": OFF,
      "!safe": OFF,
      "!calm": OFF,
      "!joke": ["Ha", "Ha"],
    });
    for (const args of [["validate"], ["snapshots", "-u"]]) {
      const { code, stderr } = await task(args[0], bot.folder, ...args.slice(1));
      assertEquals(code, 1);
      assertMatch(stderr, ERROR);
    }
    await move(bot, "Staff", "Team");
    await assertAnswers(discord, bot, { "!door": RESTRICTED, "!safe": OFF });

    assertMatch(await save(bot, "config.json", configWith("Staff", "Staff")), /"Team".*: !door\. /);
    await assertAnswers(discord, bot, { "!door": OFF, "!safe": RESTRICTED, "!calm": RESTRICTED });
  },
);

online(
  "a new command in an unlisted category is off, or refused",
  options(),
  async (discord, bot) => {
    const logged = await saving(bot, () => {
      bot.write("tags/Mods/a.md", "1234");
      bot.write("tags/b.md", source("category: Mods", "1234"));
      bot.write("config.json", configWith("Staff", "Mods"));
    });
    assertMatch(logged, /"Mods" is not listed.*: !calm, !a, !b\. /);
    await assertAnswers(discord, bot, { "!a": OFF, "!b": OFF, "!calm": OFF });
    assertMatch(
      await answerTo(discord, `!command add c ${source("category: Mods")}`, editor),
      /^Nothing was changed.*\nThe config lists these categories: Staff, Fun\.$/,
    );
  },
);

online("every folder on a file's path adds its checks, and so does a listed command folder", {
  config: configWith("Staff", "Staff", { commandFolders: ["tags", "more/staff"] }),
  discord: { guilds: guilds() },
  files: {
    "tags/Fun/Staff/a.md": "1234",
    "tags/Staff/b.md": source("category: Fun", "1234"),
    "more/staff/c.md": "1234",
    "more/staff/Fun/d.md": "1234",
  },
}, async (discord) => {
  for (const name of "abcd") assertEquals(await answersTo(discord, `!${name}`), RESTRICTED, name);
});

online("where no category has checks, no save is held back", {
  config: { ...STAFF, categories: {} },
  discord: { guilds: guilds() },
  files: { "tags/Release/v2.md": source("checks: {roles: [Mods]}", "1234"), "tags/old.md": "Old" },
}, async (discord, bot) => {
  await save(bot, "tags/Release/v2.md", "1234");
  await saving(bot, () => Deno.removeSync(`${bot.folder}/tags/old.md`));
  await assertAnswers(discord, bot, { "!v2": PUBLIC, "!old": OFF });
});

online("every task reads default-config.json, and a running bot follows it", {
  config: { ...STAFF, categories: undefined },
  discord: { guilds: guilds() },
  files: { "default-config.json": { categories: STAFF.categories }, "tags/Staff/door.md": "1234" },
}, async (discord, bot) => {
  assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  assertMatch((await task("validate", bot.folder)).stdout, /in default-config.json \+ config.json/);
  assertMatch((await task("reference", bot.folder)).stdout, /the role Mods/);
  await task("snapshots", bot.folder, "-u");
  assertMatch(Deno.readTextFileSync(`${bot.folder}/bot.snap`), /^!door \| the role Mods/m);

  const remove = (file) => saving(bot, () => Deno.removeSync(`${bot.folder}/${file}`));
  assertMatch(await remove("config.json"), /Can't read config.json[^]*Keeping the last/);
  await save(bot, "config.json", { ...STAFF, categories: undefined });
  await remove("default-config.json");
  await assertAnswers(discord, bot, { "!door": PUBLIC });
});

online("a command is opened on purpose", options(), async (discord, bot) => {
  await move(bot, "Staff/door.md", "door.md");
  assertEquals(await answersTo(discord, "!door"), PUBLIC);
  await move(bot, "door.md", "Staff/door.md");
  assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  await move(bot, "Staff/door.md", "Fun/door.md");
  assertEquals(await answersTo(discord, "!door"), PUBLIC);
  await save(bot, "config.json", configWith("Staff", "Staff", { categories: { Staff: {} } }));
  for (const call of ["!safe", "!calm"]) assertEquals(await answersTo(discord, call), PUBLIC);
});

const forChat = () => ({ config: STAFF, discord: { guilds: guilds() } });
const DOOR = source("category: Staff", "1234");

online("the log says when commands from chat become public", forChat(), async (discord, bot) => {
  const OPENED =
    /Everyone may now run the commands of the category "Staff", including those from chat/;
  const listedBare = { ...STAFF, categories: { Staff: {} } };
  await discord.ask(`!command add door ${DOOR}`, editor);
  assertMatch(await save(bot, "config.json", listedBare), OPENED);
  assertEquals(await answersTo(discord, "!door"), PUBLIC);
  assertNotMatch(await save(bot, "config.json", { ...listedBare, name: "Robin" }), /"Staff"/);

  assertMatch(
    await save(bot, "config.json", withCategory("Team")),
    /with none makes its commands public/,
  );
  assertEquals(await answersTo(discord, "!door"), ["", ""]);
  assertMatch(await save(bot, "config.json", listedBare), OPENED);
  assertEquals(await answersTo(discord, "!door"), PUBLIC);
  assertMatch(
    await save(bot, "config.json", STAFF),
    /category "Staff", including those from chat: the role Mods \(was: everyone\)/,
  );
});

online(
  "a moderator who repairs a command is told what happens",
  forChat(),
  async (discord, bot) => {
    const tell = (text) => answerTo(discord, `!command ${text}`, editor);
    await tell(`add door ${DOOR}`);
    const logged = await save(bot, "config.json", withCategory("Team"));
    assertMatch(logged, /"Staff" is gone, so its commands from chat are switched off/);
    assertNotMatch(logged, /Everyone may/);
    for (const text of [`edit door ${source("category: Mods", "1234")}`, "show door", "list"]) {
      assertMatch(await tell(text), /The config lists these categories: Team\./);
    }
    assertEquals(await answersTo(discord, "!door"), ["", ""]);

    await tell(`edit door ${source("category: Team", "1234")}`);
    for (const verb of ["undo", "redo"]) assertNotMatch(await tell(`${verb} door`), /1234/);
    assertEquals(await answersTo(discord, "!door"), RESTRICTED);
    assertMatch(
      await tell(`edit door ${source("hidden: true", "1234")}`),
      /Everyone can now run it/,
    );
    assertEquals(await answersTo(discord, "!door"), PUBLIC);
  },
);

online("the list of switched-off commands leaves room in the log", {
  ...forChat(),
  waits: true,
}, async (discord, bot) => {
  for (let i = 0; i < 20; i++) await discord.ask(`!command add door${i} ${DOOR}`, editor);
  const listed = () => bot.output.stderr.match(/switched off.*door|door.*switched off/g)?.length;
  for (let i = 0; i < 7; i++) {
    await save(bot, "config.json", { ...withCategory("Team"), name: `Bot ${i}` });
    await discord.ask("!help"); // This has the bot compile each command again.
  }
  assertEquals(listed(), 20);

  using db = new DatabaseSync(`${bot.folder}/data/bot.sqlite`, { timeout: 5000 });
  db.exec("BEGIN IMMEDIATE");
  assertMatch((await discord.ask("!command add new Text", editor)).content, /My log says why/);
  await bot.logged(/is locked/);
});

online(
  "that list is logged again when other categories are missing",
  forChat(),
  async (discord, bot) => {
    await discord.ask(`!command add door ${DOOR}`, editor);
    const isListedWith = async (name) =>
      /"door" of server/.test(await save(bot, "config.json", withCategory(name)));
    assertEquals(await isListedWith("Team"), true);
    assertEquals(await isListedWith("Crew"), true);
    assertEquals(await isListedWith("Staff"), false);
    assertEquals(await isListedWith("Crew"), true);
  },
);
