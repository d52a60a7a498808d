import { assertEquals, assertMatch } from "../assert.ts";
import { answers } from "../bot.ts";
import { source, storingBot } from "./bot.ts";

const mod = { roles: [{ id: "7", name: "Mods" }] };
const door = source("checks: {roles: [Mods]}\ntitle: Door\naliases: [code]", "It is 1234.");

Deno.test("an edit without front matter keeps the settings", async () => {
  const bot = await storingBot();
  await answers(bot, {
    [`!command add door ${door}`]: "Added !door.",
    "!command edit door It is 4321.": "Changed !door.",
    "!code": /needs the role Mods/,
  });
  await answers(bot, { "!code": "**Door**\nIt is 4321." }, mod);
});

Deno.test("a change that lifts a check or drops a setting says so, also an undo or a redo", async () => {
  const gone =
    "\nIt no longer needs the role Mods.\nEveryone can now run it.\nThese settings are gone: title, aliases: code.";
  await answers(await storingBot(), {
    "!command add door Open": "Added !door. It says: Open",
    [`!command edit door ${door}`]: "Changed !door.",
    "!command undo door": `Took back the last change to !door. Now !door says: Open${gone}`,
    "!command redo door": "Made the change to !door again.",
    [`!command edit door ${source("", "Ajar")}`]: `Changed !door.${gone}`,
  });
});

Deno.test("undoing an add says that the command is removed, and redo brings each version back", async () => {
  const { ask } = await storingBot();
  for (const order of ["add a One", "edit a Two", "undo a"]) await ask(`!command ${order}`);
  assertMatch(await ask("!command undo a"), /It is removed, and redo brings it back/);
  const shown = [await ask("!a")];
  for (let i = 0; i < 2; i++) await ask("!command redo a"), shown.push(await ask("!a"));
  assertEquals(shown, ["", "One", "Two"]);
  assertMatch(await ask("!command redo a"), /no undo of !a/);
});

Deno.test("an undo passes the checks of an add", async () => {
  const bot = await storingBot();
  await answers(bot, {
    [`!command add a ${source("aliases: [b]")}`]: /^Added/,
    "!command remove a": /^Removed/,
    "!command add b Mine": /^Added/,
    "!command undo a": /bring back the name !b, which !b has now/,
    "!command edit b Still mine": /^Changed/,
    "!command remove b": /^Removed/,
  });
  const taken = await storingBot({ customCommands: { equalTo: { "!a": "x" } } }, bot.db);
  await answers(taken, { "!command undo a": /!a comes from the bot's config/ });
  await answers(bot, { "!command undo a": /Now !a says/ });
});

Deno.test("a name that an earlier bot gave two owners can be edited under both", async () => {
  const bot = await storingBot();
  await bot.ask(`!command add a ${source("aliases: [b]")}`);
  bot.db.query("INSERT INTO commands VALUES ('1', 'b', 'b', 'b', '1', 0, 'Old')");
  await answers(await storingBot({}, bot.db), {
    "!command edit b B": "Changed !b.",
    "!command edit a A": "Changed !a.",
    "!b": "B",
  });
});

Deno.test("an alias stands for its command, also once that is removed", async () =>
  answers(await storingBot(), {
    [`!command add reset ${source("aliases: [pw]")}`]: /^Added/,
    "!command add pw New": "!pw is an alias of !reset. Edit that, or choose another name.",
    "!command edit pw New": "Changed !reset.",
    "!command show !PW": /^!reset, last changed[^]*New/,
    "!command remove pw": "Removed !reset.",
    "!command undo pw": /Now !reset says: New/,
  }));

Deno.test("a rename keeps the settings, and is undone under either name", async () => {
  const bot = await storingBot();
  await answers(bot, {
    [`!command add door ${door}`]: /^Added/,
    "!command rename door rules": /config has !rules/,
    '!command rename door "!Front door"': "Renamed !door to !Front door.",
    "!door": "",
    "!front door": /needs the role Mods/,
    "!command add door New": /^Added/,
    "!command rename code door": /has !door already/,
    '!command undo "front door"': /!door has changed since. Undo that first/,
    "!command undo door": /It is removed/,
    "!command undo !door": "Took back the last change to !Front door.",
    "!command rename door DOOR": "Renamed !door to !DOOR.",
  });
});

Deno.test("list has hidden commands, pages, and what was lately removed", async () => {
  const bot = await storingBot();
  for (let i = 10; i < 43; i++) await bot.ask(`!command add C${i} ${source("hidden: true")}`);
  for (const order of ["remove c11", "undo c12", "rename c13 z"]) {
    await bot.ask(`!command ${order}`);
  }
  await answers(bot, {
    "!command list": /^This server's own commands: !C10, !C14, .*!C42\nPage 1 of 2\n/,
    "!command list 9": "This server's own commands: !z\nPage 2 of 2\nLately removed: !C12, !C11",
  });
  await answers(bot, { "!command list": "This server has no commands of its own." }, {
    guildId: "2",
  });
});

Deno.test("a verb that doesn't exist gets the one that was meant, and all eight", async () => {
  const bot = await storingBot({ editors: { roles: ["Mods"] } });
  for (
    const [text, head] of Object.entries({
      "!command": "Edits this server's own commands.",
      "!command create a b": "Nothing was changed. Did you mean !command add?",
      "!COMMAND delete a": "Nothing was changed. Did you mean !command remove?",
      "!command eidt a b": "Nothing was changed. Did you mean !command edit?",
      "!command tea": "Nothing was changed.",
    })
  ) {
    const [first, ...verbs] = (await bot.ask(text, mod)).split("\n- !command ");
    assertEquals([first, verbs.length, await bot.ask(text)], [head, 8, ""]);
  }
  assertEquals(await bot.ask("!commander", mod), "");
});

Deno.test("a command that is not the server's own gets the true reason", async () => {
  const bot = await storingBot({}, undefined, {}, { "FAQ/faq": "From a file" });
  for (
    const order of ["add kettle x", 'add "opening hours" x', 'add "old news" x', "remove old news"]
  ) {
    await bot.ask(`!command ${order}`);
  }
  await answers(bot, {
    "!command edit rules New": "!rules comes from the bot's config, and can't be changed in chat.",
    "!command remove faq": /^!faq comes from the bot's file faq.md/,
    "!command edit ketle New":
      "This server has no command !ketle of its own. Did you mean !kettle?",
    "!command edit openng hours New": /Did you mean !opening hours\?$/,
    "!command edit old news New":
      "!old news was removed. To bring it back, say: !command undo old news",
    "!command show zebra": "This server has no command !zebra of its own.",
  });
});

Deno.test("a confirmation says that a role's mention won't ping", async () =>
  answers(await storingBot(), {
    "!command add a Help, <@&5>!": /\nA command made in chat can't ping a role/,
    "!command edit a Help, `<@&5>` and <@5>!": "Changed !a.",
  }));

Deno.test("a config keeps a trigger that the newer editing commands would have", async () => {
  const customCommands = { equalTo: { "!command list": "Mine", "!ban list": "Mine" } };
  const bot = await storingBot({ customCommands, enableDynamicBans: true });
  await answers(bot, { "!command list": "Mine", "!ban list": "Mine" });
  const wide = { equalTo: { "command redo": "x" }, startsWith: { "!command ": "Mine %s" } };
  await answers(await storingBot({ customCommands: wide }), {
    "!command list all": "Mine list all",
  });
  const bare = await storingBot({ customCommands: { equalTo: wide.equalTo } });
  await answers(bare, { "!command redo a": /no undo/ });
});

Deno.test("an event acts once, refused or not, also after a restart", async () => {
  let bot = await storingBot();
  const deliver = async (order, id) => (await bot.replies(`!command ${order}`, {}, { id })).length;
  assertEquals([await deliver("remove b", "1"), await deliver("add b One", "2")], [1, 1]);
  bot = await storingBot({}, bot.db);
  assertEquals([await deliver("remove b", "1"), await deliver("add b One", "2")], [0, 0]);
  assertEquals([await bot.ask("!b"), bot.db.query("SELECT * FROM events").length], ["One", 2]);
});

Deno.test("undo by an alias means its command, not one that had the name before", async () =>
  answers(await storingBot(), {
    "!command add pw Old": /^Added/,
    "!command remove pw": /^Removed/,
    [`!command add reset ${source("aliases: [pw]", "One")}`]: /^Added/,
    "!command edit pw Two": /^Changed/,
    "!command undo pw": /Now !reset says: One/,
    "!command remove reset": /^Removed/,
    "!command undo !pw": /Now !reset says: One/,
  }));

Deno.test("only a check that lets more people pass is called lifted", async () => {
  const CHANGES = [
    ["permissions: [MANAGE_GUILD]", "permissions: [BAN_MEMBERS, MANAGE_GUILD]", false],
    ["permissions: [BAN_MEMBERS, MANAGE_GUILD]", "permissions: [MANAGE_GUILD]", true],
    ["roles: [A, B]", "roles: [B]", false],
    ["roles: [A]", "roles: [A, B]", true],
    ["roles: [A]", "channels: [A]", true],
  ];
  for (const [before, after, lifted] of CHANGES) {
    const { ask } = await storingBot();
    await ask(`!command add a ${source(`checks: {${before}}`)}`);
    assertEquals(
      /no longer/.test(await ask(`!command edit a ${source(`checks: {${after}}`)}`)),
      lifted,
    );
  }
});

Deno.test("front matter that isn't any is pointed out", async () => {
  const bot = await storingBot();
  await bot.ask("!command add green G");
  for (const text of [`b ${source("hidden: true")}`, "--- hidden: true --- x"]) {
    assertMatch(await bot.ask(`!command edit "green" ${text}`), /\nCareful/);
  }
});

Deno.test("a name that starts with the prefix is completed so that it is found", async () => {
  const { ask, store } = await storingBot();
  for (const name of ["a", "!!a"]) await ask(`!command add ${name} x`);
  assertEquals(await store.completeName({ id: "1", channelId: "1", guildId: "1" }, "edit", "a"), [
    "a",
    "!!a",
  ]);
});
