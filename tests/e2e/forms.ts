/** /command and its forms, through the real process. */
import { DatabaseSync } from "node:sqlite";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { sleep, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { BOT, BOT_ROLE, message, OWNER, USER } from "../loopback/world.ts";

const config = { prefixes: ["!"], slash: "tag", editors: { roles: [BOT_ROLE] } };
const [ann, bob] = [OWNER, USER].map((from) => ({ from, roles: [BOT_ROLE] }));

function editing(name, test) {
  online(name, { config, discord: { limit: 50 } }, async (discord, bot) => {
    const { subcommand, submit, typeIn } = discord.interactions;
    const told = async ({ shown }) => (await until(() => shown[0])).content;
    await until(() => discord.interactions.overwrites);
    await test({
      discord,
      bot,
      said: async (text, who = ann) => (await discord.ask(text, who)).content,
      slash: (action, values, who = ann) => told(subcommand("command", action, values, who)),
      sent: (form, text, who = ann) => told(submit(form, text, who)),
      told,
      async opened(action, name, who = ann) {
        const interaction = subcommand("command", action, { name }, who);
        const form = await until(() => interaction.form, () => JSON.stringify(interaction));
        return { ...form, text: form.components[0].component.value };
      },
      async completed(action, name, who = ann) {
        const typing = typeIn("command", action, { name }, who);
        return (await until(() => typing.choices)).map(({ value }) => value);
      },
    });
  });
}

editing("/command has all eight, completes names, and is for editors", async (it) => {
  const { options } = it.discord.interactions.commands.find(({ name }) => name === "command");
  assertEquals(
    options.map(({ name, options }) =>
      [name, ...options.map((o) => o.name + (o.autocomplete ? "…" : ""))].join(" ")
    ),
    [
      "add name",
      "edit name…",
      "remove name…",
      "rename name… new",
      "show name…",
      "list page",
      "undo name…",
      "redo name…",
    ],
  );
  const form = await it.opened("add", "green tea");
  assertMatch(
    await it.sent(form, "One", {}) + await it.slash("add", { name: "a" }, {}),
    /^Sorry.*Sorry/,
  );
  assertEquals(
    await it.sent(form, "---\naliases: [sencha]\n---\nOne"),
    "Added !green tea. It says: One",
  );
  assertMatch(
    await it.slash("rename", { name: "sencha", new: "Black tea" }),
    /^Renamed !green tea to !Black tea/,
  );
  assertEquals([await it.completed("edit", "!SEN"), await it.completed("edit", "", {})], [[
    "Black tea",
  ], []]);
  assertEquals(await it.slash("remove", { name: "black tea" }), "Removed !Black tea.");
  assertEquals([await it.completed("edit", "tea"), await it.completed("undo", "tea")], [[], [
    "Black tea",
  ]]);
  assertMatch(await it.slash("list", {}), /no commands of its own.\nLately removed: !Black tea$/);
});

editing(
  "a form is for one command, has an ID of its own, and names a check that went",
  async (it) => {
    await it.said("!command add one ---\nchecks: {guildOnly: true}\n---\n1");
    await it.said("!command add two 2");
    const forms = [await it.opened("edit", "one"), await it.opened("edit", "one")];
    assert(forms[0].custom_id !== forms[1].custom_id);
    assertEquals([forms[0].components.length, forms[0].title], [1, "/command edit one"]);
    assertEquals(
      await it.sent(forms[0], "two"),
      "Changed !one.\nIt no longer needs a server.\nEveryone can now run it.",
    );
    assertEquals([await it.said("!one"), await it.said("!two")], ["two", "2"]);
  },
);

editing(
  "a form saves only onto the version that it showed, and hands its text back",
  async (it) => {
    await it.said("!command add a One");
    const [edit, add] = [await it.opened("edit", "a"), await it.opened("add", "b")];
    for (const order of ["edit a Bob's", "add b Bob's"]) await it.said(`!command ${order}`, bob);
    for (const form of [edit, add]) {
      assertMatch(
        await it.sent(form, "Ann's"),
        new RegExp(`^<@${USER}> \\(${USER}\\) changed.*\nYour text.*\n\`\`\`\nAnn's\n`),
      );
    }
    assertEquals([await it.said("!a"), (await it.opened("edit", "a")).text], ["Bob's", "Bob's"]);
    await it.said("!command remove a", bob);
    assertMatch(await it.sent(edit, "Ann's"), /was removed[^]*Ann's/);
    await it.said("!command edit b ---\naliases: [c]\n---\nx", bob);
    const { components: [{ component }], custom_id } = add;
    const fields = (...pairs) =>
      pairs.map(([custom_id, value]) => ({
        type: 18,
        component: { ...component, custom_id, value },
      }));
    assertMatch(
      await it.sent({ custom_id, components: fields(["c"]) }, "Ann's"),
      /is an alias[^]*Ann's/,
    );
  },
);

editing("a refused text comes back only to the same editor, action and version", async (it) => {
  await it.said("!command add tea Green");
  assertMatch(await it.said("!command add tea Oops."), /already/);
  const form = await it.opened("edit", "tea");
  assertEquals(form.text, "Green");
  assertMatch(await it.sent(form, "---\nBroken"), /^Nothing was changed/);
  assertMatch((await it.opened("edit", "tea")).text, /^---\nBroken/);
  assertEquals((await it.opened("edit", "tea", bob)).text, "Green");
  await it.said("!command edit tea Black", bob);
  assertEquals((await it.opened("edit", "tea")).text, "Black");
});

editing(
  "a form that could not be saved doesn't open, and the reason is the true one",
  async (it) => {
    await it.said(`!command add a ---\nhelp: ${"x".repeat(2000)}\n---\nOne`);
    await it.said(`!command edit a ${"y".repeat(2000)}`);
    assertMatch(await it.slash("edit", { name: "b" }), /no command !b/);
    assertMatch(await it.slash("add", { name: "A" }), /has !A already/);
    assertMatch(await it.slash("add", { name: "help" }), /config has !help/);
    assertMatch(await it.slash("edit", { name: "a" }), /holds 4000 characters/);
    const form = await it.opened("add", "b");

    const other = new DatabaseSync(`${it.bot.folder}/data/bot.sqlite`);
    other.exec("PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE");
    assertMatch(await it.slash("add", { name: "b" }), /can't use my storage/);
    other.exec("COMMIT; BEGIN EXCLUSIVE");
    const { shown } = it.discord.interactions.slash("tag", { command: "a" });
    await until(() => shown.some(({ content }) => /can't read this server's own/.test(content)));
    assertMatch(await it.sent(form, "Typed"), /can't use my storage/);
    other.close();
    assertEquals((await it.opened("add", "b")).text, "Typed");
  },
);

editing("a form with only spaces in it has no text, and leaves no draft", async (it) => {
  assertEquals(await it.sent(await it.opened("add", "a"), "  "), "<text> is missing.");
  assertEquals((await it.opened("add", "a")).text, undefined);
});

editing("a picture that is a spoiler is not kept, and the confirmation says why", async (it) => {
  for (const marked of [{ filename: "SPOILER_a.png" }, { filename: "a.png", flags: 8 }]) {
    const attachments = [{ ...marked, url: "https://a.bc/a.png", content_type: "image/png" }];
    const told = await it.said("!command add a Text", { ...ann, attachments });
    assertMatch(told, /^Added.*\nNot kept: .*a.png.\n.*spoiler/);
    assertEquals((await it.discord.ask("!a")).embeds, []);
    await it.said("!command remove a");
  }
});

editing("an interaction that is replayed too late changes nothing", async (it) => {
  const { interactions, gatewayLine, count } = it.discord;
  for (const order of ["add a One", "edit a Two"]) await it.said(`!command ${order}`);
  gatewayLine.freeze();
  for (let i = 0; i < 3; i++) interactions.subcommand("command", "undo", { name: "a" }, ann);
  await sleep(interactions.patience + 100);
  gatewayLine.cut();
  await until(() => count(404) === 3);
  assertEquals(await it.said("!a"), "Two");
  assertMatch(await it.slash("undo", { name: "a" }), /Now !a says: One/);
});

online("without the Message Content intent, names are shown in the form that works", {
  config,
  discord: { contentIntent: false },
}, async (discord) => {
  const said = async (text) => (await discord.ask(`<@${BOT.id}> ${text}`, ann)).content;
  assertEquals(await said("command add tea Hot"), `Added <@${BOT.id}> tea. It says: Hot`);
  assertEquals(await said("command list"), `This server's own commands: <@${BOT.id}> tea`);
  assertEquals(await said("tea"), "Hot");
});

editing("a saved reply stays text when its form is sent back", async (it) => {
  const text = '{"title": "My package"}';
  await it.said("!command add a", { ...ann, type: 19, referenced_message: message(text) });
  await it.sent(await it.opened("edit", "a"));
  assertEquals(await it.said("!a"), text);
});

editing("a form hands back an unknown key that is stored, and takes no new one", async (it) => {
  await it.said("!command add a One");
  const stored = "---\nlayout: post\n---\nOne";
  const db = new DatabaseSync(`${it.bot.folder}/data/bot.sqlite`);
  db.prepare("UPDATE commands SET source = ?").run(stored);
  db.close();
  assertMatch(await it.sent(await it.opened("edit", "a"), `${stored} more`), /^Changed/);
  const form = await it.opened("edit", "a");
  assertMatch(await it.sent(form, stored.replace("post", "page")), /^Nothing was changed/);
});
