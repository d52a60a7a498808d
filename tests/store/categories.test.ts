/** A command made in chat doesn't become public when its category leaves the config. */
import { assertEquals, assertMatch } from "../assert.ts";
import { answers } from "../bot.ts";
import { botThatStored, source, storingBot } from "../editing/bot.ts";

const MODS = { checks: { roles: ["Mods"] } };
const mod = { roles: [{ id: "7", name: "Mods" }] };
const [STAFF, TEAM] = [{ categories: { Staff: MODS } }, { categories: { Team: MODS } }];
const DOOR = source("category: staff\naliases: [gate]", "1234");
const WHY = /category: Had checks, but the config no longer lists it/;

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

Deno.test("a category that never had checks needs no listing", async () => {
  for (const config of [{}, { categories: { Staff: { description: "Ours" } } }]) {
    const bot = await storingBot(TEAM, await databaseWithDoor(config));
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

Deno.test("a category that only resembles the one that is gone is left alone", async () => {
  const config = { categories: { Staff: MODS, Stuff: {} } };
  const { db } = await botThatStored(source("category: Stuff"), config);
  await answers(await storingBot(TEAM, db), { "!a": "Text" });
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

Deno.test("an edit can't move it from a category that has or had checks to an unlisted one", async () => {
  const moveTo = (category) => `!command edit door ${source(`category: ${category}`, "1234")}`;
  for (const categories of [{ Staff: MODS, Fun: {} }, { Staff: {}, Fun: {} }, { Fun: {} }]) {
    const names = Object.keys(categories).join(", ");
    await answers(await storingBot({ categories }, await databaseWithDoor()), {
      [moveTo("Mods")]: new RegExp(
        `^Nothing was changed.* Mods.*\nThe config lists .*: ${names}\\.$`,
      ),
      "!command show door": /category: staff/,
      [moveTo("FUN")]: /^Changed/,
      [moveTo("Games")]: /^Changed/,
    });
  }
  await answers(await storingBot({}, await databaseWithDoor()), {
    [moveTo("Mods")]: /The config lists no categories\.$/,
    "!command edit door 4321": /The config lists no categories\.$/,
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
