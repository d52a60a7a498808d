/** Renaming a restricted category exposes nothing: the real process, with a member and a moderator. */
import { DatabaseSync } from "node:sqlite";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { answersTo, answerTo, guilds, RESTRICTED, STAFF, withCategory } from "../loopback/staff.ts";
import { OWNER } from "../loopback/world.ts";

const PUBLIC = ["1234", "1234"];
const editor = { from: OWNER };

/** `listed` is the category that has checks, and `named` the one that !calm is in. */
function configWith(listed, named, more = {}) {
  const config = withCategory(listed);
  const equalTo = { "!calm": { response: "1234", category: named } };
  return { ...config, customCommands: { ...config.customCommands, equalTo }, ...more };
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

/** Makes a change, and returns what the bot logs until it has taken the change or refused it. */
async function saving(bot, change) {
  const from = bot.output.stderr.length;
  change();
  const logged = () => bot.output.stderr.slice(from);
  await until(() => /Reloaded|Keeping the last/.test(logged()), logged);
  return logged();
}

const move = (bot, from, to) =>
  saving(bot, () => Deno.renameSync(`${bot.folder}/tags/${from}`, `${bot.folder}/tags/${to}`));
const save = (bot, name, content) => saving(bot, () => bot.write(name, content));

const ordersOf = (items) =>
  items.length
    ? items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]))
    : [[]];

// Each order goes on from the name that the one before it gave the category.
online("the saves of a rename, in every order, never answer a member", {
  ...options(),
  waits: true,
}, async (discord, bot) => {
  const orders = ordersOf(["category", "folder", "line", "command"]);
  assertEquals(new Set(orders.map(String)).size, 24);
  let [listed, named] = ["Staff", "Staff"];
  for (const [i, order] of orders.entries()) {
    const [old, name] = i % 2 ? ["Team", "Staff"] : ["Staff", "Team"];
    const saves = {
      category: () => save(bot, "config.json", configWith(listed = name, named)),
      command: () => save(bot, "config.json", configWith(listed, named = name)),
      folder: () => move(bot, old, name),
      line: () => save(bot, "tags/safe.md", source(`category: ${name}`, "1234")),
    };
    for (const step of order) {
      assertMatch(await saves[step](), step === order.at(-1) ? /Reloaded/ : /Keeping the last/);
      for (const call of ["!door", "!safe", "!calm"]) {
        assertEquals(await answersTo(discord, call), RESTRICTED, `${call} in ${order}, at ${step}`);
      }
    }
  }
});

online(
  "the log names the commands, the category and the remedy",
  options(),
  async (discord, bot) => {
    assertMatch(
      await save(bot, "config.json", configWith("Team", "Staff")),
      /category "Staff".*: !calm, !door, !safe\. .*list "Staff".*"Staff": \{\}.*restart would make them public/,
    );
    assertMatch(await save(bot, "config.json", configWith("Staff", "Mods")), /"Mods".*: !calm\. /);
    assertEquals(await answersTo(discord, "!calm"), RESTRICTED);
    await save(bot, "config.json", configWith("Staff", "Staff"));
    assertMatch(await move(bot, "Staff", "Team"), /"Team".*: !door\. /);
    assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  },
);

online("a file that was refused is not its last good version", options(), async (discord, bot) => {
  await save(bot, "tags/safe.md", source("category: Team", "5678"));
  assertMatch(await save(bot, "tags/safe.md", source("cooldown: never")), /Kept the last good/);
  assertEquals(await answersTo(discord, "!safe"), RESTRICTED);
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
