/** Checks, cooldowns, DM help and commands in code, over the wire. */
import community from "../../docs/community.json" with { type: "text" };
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { items } from "../bot.ts";
import { failure, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { BOT, CHANNEL, dmOf, GUILD, guild, member, OWNER, USER, user } from "../loopback/world.ts";

const MODS = { id: "71", name: "Mods", position: 1, permissions: "0" };
const THREAD = { id: "61", guild_id: GUILD, parent_id: CHANNEL, type: 11, name: "show-tent" };
const club = {
  config: community,
  discord: { guilds: [guild({ roles: [...guild().roles, MODS], threads: [THREAD] })] },
};
const said = async (discord, text, more = {}) => (await discord.ask(text, more)).content;

online("checks follow roles, overwrites and threads as they change", club, async (discord) => {
  const may = async (more = {}) => !/^Sorry/.test(await said(discord, "!warn <@2>", more));
  assertEquals([await may(), await may({ dm: true }), await may({ channel: "61" })], [
    false,
    false,
    false,
  ]);
  assertEquals([await may({ roles: ["71"] }), await may({ from: OWNER })], [true, true]);
  assertNotMatch(await said(discord, "!help"), /Staff/);
  assertMatch(await said(discord, "!help", { roles: ["71"] }), /Staff.*2 commands/);

  discord.gateway.dispatch("GUILD_ROLE_UPDATE", { guild_id: GUILD, role: { ...MODS, name: "Ex" } });
  assertEquals(await may({ roles: ["71"] }), false);
  const permission_overwrites = [{ id: USER, type: 1, allow: "8192", deny: "0" }];
  discord.gateway.dispatch("CHANNEL_UPDATE", {
    ...guild().channels[0],
    guild_id: GUILD,
    permission_overwrites,
  });
  assertEquals([await may(), await may({ channel: "61" }), await may({ channel: "69" })], [
    true,
    true,
    false,
  ]);
  assertMatch(await said(discord, "!weigh 1", { channel: "61" }), /needs the channel show-tent/);
});

online(
  "no thread, prefix or reload gets around a cooldown or a check",
  club,
  async (discord, bot) => {
    assertMatch(
      await said(discord, "!forecast") + await said(discord, "Sprout FORECAST"),
      /slugs.*slugs/i,
    );
    bot.write("config.json", community.replace("time to grow", "a moment"));
    await bot.logged(/Reloaded/);
    assertMatch(
      await said(discord, `<@${BOT.id}> forecast`, { channel: "61" }),
      /^Give it a moment/,
    );
    discord.say("!forecast");
    assertMatch(await said(discord, "!warn <@2>"), /^Sorry/);
  },
);

online("a server's own prefix is heard", club, async (discord) => {
  const there = { guild_id: "700000000000000002" };
  discord.say("!sow", there);
  assertMatch(await said(discord, "?rules", there), /^Be kind/);
});

online("help goes to DMs, or to the channel if they are closed", {
  config: { help: { dm: true }, customCommands: { equalTo: items(60) } },
  discord: { closedDms: [OWNER] },
}, async (discord) => {
  discord.say("Cadence help other");
  discord.say("Cadence help other", { from: OWNER });
  await until(() => discord.posts.length === 5);
  assertEquals(discord.posts.map(({ channel }) => channel), [
    dmOf(USER),
    dmOf(USER),
    CHANNEL,
    CHANNEL,
    CHANNEL,
  ]);
  assertEquals(discord.posts[2].content, "I have sent you a direct message.");
  assertEquals(discord.posts[1].content, discord.posts[4].content);
});

online("embeds fit, and become plain text where the bot may not embed", {
  config: { help: { style: "embed" }, customCommands: { equalTo: items(1000) } },
}, async (discord) => {
  const [{ description }] = (await discord.ask("Cadence help other")).embeds;
  assert(description.length > 2000);
  discord.fault(() => failure(403, 50013));
  discord.say("Cadence help other");
  await until(() => /Page 1 of/.test(discord.posts.at(-1).content));
  assertEquals(discord.posts.slice(1).map(({ content }) => content).join("\n"), description);
});

online("the manual's program pings, and welcomes new members", {
  entry: "docs/bot.ts",
  discord: { heartbeat: 500 },
}, async (discord, bot) => {
  await until(() => discord.gateway.heartbeats > 1);
  assertMatch(await said(discord, "Cadence ping"), /^Pong! \d+ ms$/);
  assertMatch(await said(discord, "Cadence help"), /Cadence ping \[shard=0\] - Shows/);
  await bot.logged(/Ran Cadence ping/);
  const joined = { ...member([]), guild_id: GUILD, user: user("42") };
  discord.fault(() => failure(403, 50013));
  discord.gateway.dispatch("GUILD_MEMBER_ADD", joined);
  await bot.logged(/Failed in an event handler: HTTP 403/);
  discord.gateway.dispatch("GUILD_MEMBER_ADD", joined);
  assertEquals((await until(() => discord.posts[2])).content, "Welcome, <@42>!");
});

online("code that hangs or throws holds up nobody, and code can hear all chat", {
  entry: "tests/e2e/programs/slow.ts",
}, async (discord, bot) => {
  for (const text of ["Cadence wait", "Cadence boom", "Cadence echo next"]) discord.say(text);
  await until(() => discord.posts.length === 2);
  assertEquals(await said(discord, "release"), "Done waiting.");
  assertMatch(discord.posts.map(({ content }) => content).join(), /^Sorry.*,next,/);
  await bot.logged(/Z Failed in "Cadence boom": Error: Boom\n/);
});
