/** Slash commands, buttons and menus, through the real process. */
import community from "../../docs/community.json" with { type: "text" };
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { botOf, items, sampleConfig } from "../bot.ts";
import { failure, until } from "../loopback/discord.ts";
import { online, startBot } from "../loopback/process.ts";
import { BOT, guild, OWNER, USER } from "../loopback/world.ts";

const registered = (discord) => until(() => discord.interactions.overwrites);
const seen = (interaction) => until(() => interaction.shown[0], () => JSON.stringify(interaction));
const gets = (discord) =>
  discord.requests.filter(({ route, status }) => /^GET .*commands/.test(route) && status).length;
const names = (discord) => discord.interactions.commands.map(({ name }) => name).sort().join();
const many = (count, more = {}) => ({
  slash: true,
  customCommands: { equalTo: items(count) },
  ...more,
});
const MODS = { id: "71", name: "Mods", position: 1, permissions: "0" };
const club = {
  config: community,
  discord: { guilds: [guild({ roles: [...guild().roles, MODS] })] },
};

online("every default slash command answers, and pings as in chat", {}, async (discord) => {
  await registered(discord);
  const { commands, slash } = discord.interactions;
  assertEquals(commands.length, 15);
  for (const { name, options = [] } of commands.filter(({ name }) => name !== "help")) {
    const values = options.map(({ name, type }) => [name, type === 6 ? "42" : "green tea"]);
    const { content, ephemeral } = await seen(slash(name, Object.fromEntries(values)));
    assert(!ephemeral && !/Usage|%/.test(content), content);
  }
  const echo = await seen(
    slash("echo-to", { user: "42", text: "@everyone <@7> %u" }, { dm: true }),
  );
  assertEquals([echo.content, echo.pinged], ["Special delivery for <@42>: @everyone <@7> %u", [
    "<@42>",
  ]]);
  const long = slash("echo", { text: "word ".repeat(1000) });
  await until(() => long.shown.length === 3);
  assertEquals(long.shown.map(({ content }) => content).join(" "), "word ".repeat(1000).trim());
  assertMatch((await seen(slash("gone"))).content, /no such command/);
});

online("it registers at start and on reload, only when something differs", {
  config: community,
  before: ({ interactions }) => interactions.commands.push({ type: 2, name: "High five" }),
}, async (discord, bot) => {
  await registered(discord);
  const again = startBot(discord, { config: community });
  await until(() => gets(discord) === 2).finally(() => again.kill());
  bot.write("config.json", community.replace("Be kind", "Be nice"));
  await until(() => gets(discord) === 3);
  bot.write("config.json", many(1));
  await until(() => names(discord) === "High five,help,item-0");
  bot.write("config.json", {});
  await until(() => names(discord) === "High five");
  assertEquals(discord.interactions.overwrites, 3);
});

online(
  "without the key, or without shard 0, Discord's list is left alone",
  { config: {} },
  async (discord) => {
    await discord.ask("Cadence help");
    const other = startBot(discord, { args: ["--shards", "1/2"] });
    await other.logged(/Ready/);
    await discord.ask("Cadence help").finally(() => other.kill());
    assertEquals(gets(discord), 0);
  },
);

online("a failed registration is logged, and chat goes on", {
  before: (discord) => discord.fault(() => failure(403, 50001, "Missing Access"), /^PUT/),
}, async (discord, bot) => {
  await bot.logged(/Failed to register.*Missing Access/);
  assertEquals((await discord.ask("Cadence echo hi")).content, "hi");
  bot.write("config.json", sampleConfig);
  await registered(discord);
});

online(
  "checks, cooldowns and bans hold, and refusals are ephemeral",
  club,
  async (discord, bot) => {
    await registered(discord);
    const told = async (name, values = {}, who = {}) => {
      const { content, ephemeral } = await seen(discord.interactions.slash(name, values, who));
      return `${ephemeral ? "private" : "public"}: ${content}`;
    };
    const move = { channel: "60", team: "71" };
    assertMatch(await told("move", move), /^private: Sorry.*Mods/);
    assertMatch(await told("move", move, { dm: true }), /^private: Sorry/);
    assertEquals(
      await told("move", move, { roles: ["71"] }),
      "public: Please carry on in <#60>. <@&71>",
    );
    assertMatch(await told("plant", { crop: "kale", count: 0 }), /^private: <count> must/);
    await discord.ask("!forecast");
    assertMatch(await told("forecast"), /^public/);
    assertMatch(
      await told("forecast") + await told("forecast"),
      /^(private: Give it time[^:]*){2}$/,
    );
    bot.write("config.json", community.replace('"slash"', `"bannedUsers": [${USER}], "slash"`));
    await bot.logged(/Reloaded/);
    assertMatch(await told("rules") + await told("help"), /^(private: Sorry, you can't[^:]*){2}$/);
    const typing = discord.interactions.type("help", { topic: "" });
    assertEquals(await until(() => typing.choices), []);
  },
);

online("/help is ephemeral, and completes what the asker may see", club, async (discord) => {
  await registered(discord);
  const { slash, type } = discord.interactions;
  const { content, ephemeral } = await seen(slash("help", { topic: "FAQ" }));
  assertEquals([content, ephemeral], [await botOf(community).ask("!help FAQ"), true]);
  const typing = [{}, { roles: ["71"] }].map((who) => type("help", { topic: "sta" }, who));
  await until(() => typing.every(({ choices }) => choices));
  assertEquals(typing.map(({ choices }) => choices), [[], [{ name: "Staff", value: "Staff" }]]);
});

online("what doesn't fit is reached through /run", {
  config: many(0, { customCommands: { startsWith: items(150) } }),
}, async (discord) => {
  await registered(discord);
  const { commands, slash, type } = discord.interactions;
  const typing = type("run", { command: "149" });
  const [{ value }] = await until(() => typing.choices);
  assertEquals([commands.length, value], [100, "Cadence item 149 <text>"]);
  assertEquals((await seen(slash("run", { command: value, arguments: "x" }))).content, "Item 149");
});

online("an interaction waits behind no backlog and no global limit", {}, async (discord) => {
  await registered(discord);
  discord.interactions.patience = Infinity; // The order is tested, not the machine's speed.
  discord.fault(discord.never);
  for (let i = 0; i < 400; i++) discord.say("Cadence echo hi", i < 30 ? {} : { channel: `5${i}` });
  const all = Array.from({ length: 200 }, () => discord.interactions.slash("flip-a-coin"));
  await until(() => all.every(({ shown }) => shown.length));
  assert(discord.posts.length < 370);
});

online("a lost or failed response to an interaction is answered once", {}, async (discord, bot) => {
  await registered(discord);
  discord.fault(() => failure(502, 0), /callback/);
  discord.fault((normally) => (normally(), failure(502, 0)), /callback/);
  discord.fault((normally) => (normally(), failure(502, 0)), /^POST \/webhooks/);
  const long = discord.interactions.slash("echo", { text: "word ".repeat(500) });
  await bot.logged(/Failed to answer an interaction/);
  assertEquals(long.shown.length, 2);
  assertNotMatch(bot.output.stderr, /secret|word/);
});

online("slow code is deferred, and its failure is ephemeral", {
  entry: "tests/e2e/programs/slow.ts",
}, async (discord) => {
  await registered(discord);
  const { slash } = discord.interactions;
  const [wait, fail] = [slash("wait"), slash("fail-later")];
  await until(() => wait.callback === 5 && fail.callback === 5);
  discord.say("release");
  await until(() => fail.deleted && fail.shown[0]);
  const answers = await Promise.all([wait, fail, slash("mute")].map(seen));
  assertEquals(answers.map(({ content, ephemeral }) => [content.slice(0, 7), ephemeral]), [
    ["Done wa", false],
    ["Sorry, ", true],
    ["Done.", true],
  ]);
});

online("buttons turn the page in place, after a restart and after a reload", {
  config: many(300),
}, async (discord, bot) => {
  const { press } = discord.interactions;
  const message = await discord.ask("Cadence help other");
  const turn = async (label) => assert(await seen(press(message, label)) === message);
  await turn("Next");
  assertMatch(message.content, /Page 2 of/);
  await bot.kill();

  const again = startBot(discord, { config: many(300) });
  try {
    await again.logged(/Ready/);
    for (const label of ["Next", "Next", "Previous"]) await turn(label);
    assertMatch(message.content, /Page 3 of/);
    const copy = await seen(press(message, "Next", { from: OWNER }));
    assertEquals([copy.ephemeral, /Page 4/.test(copy.content), /Page 3/.test(message.content)], [
      true,
      true,
      true,
    ]);
    assert(await seen(press(copy, "Next", { from: OWNER })) === copy);

    again.write("config.json", many(2));
    await again.logged(/Reloaded/);
    await turn("Next");
    assertMatch(message.content, /supports 2 commands/);
    assertEquals(message.components, []);
  } finally {
    await again.kill();
  }
});

online(
  "the summary's menu opens a category, filtered for whoever picks it",
  club,
  async (discord) => {
    const { press } = discord.interactions;
    const mod = { roles: ["71"] };
    const message = await discord.ask("!help", mod);
    const copy = await seen(press(message, "Staff", { from: "42" }));
    assert(copy.ephemeral);
    assertNotMatch(JSON.stringify(copy), /warn|Staff/);
    assertMatch((await seen(press(message, "Staff", mod))).content, /!warn/);
    assertMatch((await seen(press(message, "Overview", mod))).content, /Sprout help/);
    assertMatch(message.content, /Sprout help/);
  },
);

online("a menu holds 31 categories, in an embed too", {
  config: many(0, {
    help: { style: "embed" },
    customCommands: {
      equalTo: Object.fromEntries(
        Object.keys(items(31)).map((name, i) => [name, { response: "x", category: `C${i}` }]),
      ),
    },
  }),
}, async (discord) => {
  await registered(discord);
  const message = await seen(discord.interactions.slash("help"));
  await seen(discord.interactions.press(message, "C30"));
  assertMatch(message.embeds[0].description, /item 30/);
});

online("without the Message Content intent, slash commands, DMs and mentions work", {
  waits: true,
  config: many(1),
  discord: { contentIntent: false, shards: 2, concurrency: 2 },
}, async (discord, bot) => {
  await registered(discord);
  await until(() => discord.gateway.sessions.size === 2);
  assertEquals(bot.output.stderr.match(/Message Content intent: switch it on/g)?.length, 1);
  assertEquals((await seen(discord.interactions.slash("item-0"))).content, "Item 0");
  assertEquals((await discord.ask("Cadence item 0", { dm: true })).content, "Item 0");
  assertEquals((await discord.ask(`<@${BOT.id}> item 0`)).content, "Item 0");
  const { content } = await seen(discord.interactions.slash("help", { topic: "other" }));
  assertMatch(content, /- <@\d+> item 0 - /);
});

online("a refused intent that code asks for is named, and ends the bot", {
  waits: true,
  entry: "docs/bot.ts",
  discord: { membersIntent: false },
  ready: false,
}, async (_, bot) => {
  const { code, stderr } = await bot.finish();
  assertEquals(code, 1);
  assertMatch(stderr, /\nDiscord refused the Server Members intent/);
});

online('"slash": false removes what an earlier run registered', {
  config: { slash: false },
  before: ({ interactions }) => interactions.commands.push({ type: 1, name: "old" }),
}, async (discord, bot) => {
  await bot.logged(/Registered 0/);
  assertEquals(discord.interactions.commands, []);
});
