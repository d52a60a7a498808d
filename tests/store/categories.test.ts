/** A command made in chat doesn't become public when its category leaves the config. */
import { assertEquals, assertMatch } from "../assert.ts";
import { answers } from "../bot.ts";
import { botThatStored, source, storingBot } from "../editing/bot.ts";

const MODS = { checks: { roles: ["Mods"] } };
const mod = { roles: [{ id: "7", name: "Mods" }] };
const [STAFF, TEAM] = [{ categories: { Staff: MODS } }, { categories: { Team: MODS } }];
const DOOR = source("category: staff\naliases: [gate]", "1234");
const WHY = /category: Is not listed in the config|config doesn't list the category staff/i;

async function databaseWithDoor(config: object = STAFF) {
  const { ask, db } = await storingBot(config);
  assertMatch(await ask(`!command add door ${DOOR}`), /^Added/);
  return db;
}

Deno.test("it is switched off, and the log, show and list say why", async () => {
  const bot = await storingBot(TEAM, await databaseWithDoor());
  assertMatch(bot.logged.join(), /"door" of server 1 is switched off.*"staff".*"command edit"/);
  for (const who of [{}, mod]) await answers(bot, { "!door": "", "!gate": "" }, who);
  await answers(bot, { "!command show door": WHY, "!command list": WHY, "!help door": /^Sorry/ });
});

Deno.test("it answers again once it has another category, but not after any other change", async () => {
  const bot = await storingBot(TEAM, await databaseWithDoor());
  await answers(bot, {
    "!command edit door 4321": WHY,
    [`!command add safe ${source("category: Staff")}`]: WHY,
    "!command rename door hatch": WHY,
    "!hatch": "",
    [`!command edit hatch ${source("category: Team", "4321")}`]: /^Changed/,
    "!hatch?": /needs the role Mods/,
    "!command undo hatch": WHY,
    "!hatch!": "",
  });
});

Deno.test("it answers again once the category is listed, and is public if that has no checks", async () => {
  const db = await databaseWithDoor();
  await storingBot(TEAM, db);
  await answers(await storingBot(STAFF, db), { "!door": /needs the role Mods/ });
  await answers(await storingBot({ categories: { Staff: {} } }, db), { "!door": "1234" });
  await answers(await storingBot({}, db), { "!door": "" });
});

Deno.test("a category that never had checks needs listing only while another has some", async () => {
  for (const config of [{}, { categories: { Staff: { description: "Ours" } } }]) {
    const db = await databaseWithDoor(config);
    const strict = await storingBot(TEAM, db);
    assertMatch(strict.logged.join(), /"door" of server 1 is switched off/);
    await answers(strict, { "!door": "", "!command list": WHY });
    const bot = await storingBot({}, db);
    await answers(bot, { "!door": "1234" });
    assertEquals(bot.logged, []);
  }
});

Deno.test("checks that the category got later, or that were broken, count too", async () => {
  for (const Staff of [MODS, { role: "Mods" }]) {
    const db = await databaseWithDoor({});
    await storingBot({ categories: { Staff } }, db);
    await answers(await storingBot({}, db), { "!door": "" });
  }
});

Deno.test("a command that is off for naming the category wrongly stays off", async () => {
  const { db } = await botThatStored("category: Staff\n---\n1234", STAFF);
  await answers(await storingBot(TEAM, db), { "!a": "" });
});

Deno.test("the log doesn't call a name switched off if a file answers to it", async () => {
  const bot = await storingBot(TEAM, await databaseWithDoor(), {}, { door: "Open" });
  assertEquals(bot.logged, []);
});

Deno.test("a running bot remembers a category that it can't save", async () => {
  const db = await databaseWithDoor({});
  db.write = () => Promise.reject(new Error("disk is full"));
  const { store, logged } = await storingBot(STAFF, db);
  assertMatch(logged.join(), /disk is full/);
  store.host.categories.note(new Map());
  assertEquals(store.host.categories.gone(), ["staff"]);
});

Deno.test("an edit with an unlisted category is refused, with the listed names", async () => {
  const moveTo = (category) => `!command edit door ${source(`category: ${category}`, "1234")}`;
  const refusal = /^Nothing was changed.* Mods.*\nThe config lists .*: Staff, Fun\.$/;
  const categories = { Staff: MODS, Fun: {} };
  await answers(await storingBot({ categories }, await databaseWithDoor()), {
    [moveTo("Mods")]: refusal,
    [`!command add safe ${source("category: Mods")}`]: refusal,
    "!command show door": /category: staff/,
    [moveTo("FUN")]: /^Changed/,
  });
  await answers(await storingBot({}, await databaseWithDoor()), {
    "!command edit door 4321": /The config lists no categories\.$/,
    [moveTo("Games")]: /Everyone can now run it/,
  });
});

Deno.test("every change that makes a command public says so, and no other does", async () => {
  const closed = ["category: Staff", "category: Team", "checks: {roles: [Mods]}", "disabled: true"];
  for (const matter of closed) {
    const { db, ask: askEarlier } = await storingBot({ categories: { Staff: MODS, Team: MODS } });
    await askEarlier("!command add door Open");
    await askEarlier(`!command edit door ${source(matter, "1234")}`);
    const { ask } = await storingBot(TEAM, db);
    const hidden = `edit door ${source("hidden: true", "Open")}`;
    const steps = ["undo door", "redo door", hidden, "undo door", "redo door", "edit door Ajar"];
    const said: string[] = [];
    for (const step of steps) said.push(await ask(`!command ${step}`));
    const opens = said.map((text) => text.includes("Everyone can now run it."));
    assertEquals(opens, [true, false, true, false, true, false], matter);
    assertEquals(said.filter((text) => text.includes("1234")), [], matter);
    assertMatch(said[0], /Now !door says: Open/);
  }
});
