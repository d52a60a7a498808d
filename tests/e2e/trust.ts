/** Names and permissions pass only in a trusted server: the real process, on the loopback Discord. */
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { failure, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { answersTo, answerTo, guilds, MODS, RESTRICTED, save, STAFF } from "../loopback/staff.ts";
import { GUILD, OWNER, user } from "../loopback/world.ts";

const STRANGER = "800000000000000066";
const strangersServer = (more = {}) => [{ ...guilds()[0], owner_id: STRANGER, ...more }];
const stranger = { from: STRANGER, roles: [MODS.id] };
const files = {
  "tags/Staff/door.md": "1234",
  "tags/room.md": source("checks: {channels: [general]}", "1234"),
  "tags/tidy.md": source("checks: {permissions: [MANAGE_MESSAGES]}", "1234"),
  "tags/open.md": "Hello",
};
const config = { ...STAFF, slash: "tag" };
const REFUSAL = new RegExp(`^Sorry.* ID, ${GUILD}, to "trustedGuilds"`);
const LINE = `"trustedGuilds": \\["${GUILD}"\\],`;

async function assertOnlyPublicBySlash({ interactions }) {
  await until(() => interactions.overwrites);
  const slash = async (name, options) => {
    const { shown } = interactions.slash(name, options, stranger);
    return (await until(() => shown[0])).content;
  };
  for (const command of ["door", "room", "tidy"]) {
    assertMatch(await slash("tag", { command }), /^Sorry/, command);
  }
  assertEquals(await slash("tag", { command: "open" }), "Hello");
  for (const topic of ["other", "1234"]) {
    assertNotMatch(await slash("help", { topic }), /door|room|tidy/);
  }
  const typing = interactions.type("tag", { command: "" }, stranger);
  const choices = await until(() => typing.choices);
  assertEquals(choices.map(({ name }) => name).sort(), ["!open", "!rules", "!say <text>"]);
}

online("in a stranger's server, only public commands answer until the config lists it", {
  config,
  files,
  discord: { guilds: strangersServer() },
}, async (discord, bot) => {
  await bot.logged(
    new RegExp(`warning: The server "Loopback" \\(${GUILD}\\) is not trusted.*${LINE}`),
  );
  for (const call of ["!door", "!room", "!tidy", "!command list"]) {
    assertMatch(await answerTo(discord, call, stranger), REFUSAL, call);
  }
  assertEquals(await answerTo(discord, "!open", stranger), "Hello");
  for (const call of ["!help", "!help other", "!help 1234", "!help dor"]) {
    assertNotMatch(await answerTo(discord, call, stranger), /door|room|tidy|Staff/, call);
  }
  await assertOnlyPublicBySlash(discord);
  assertEquals(bot.output.stderr.match(new RegExp(`Refused a command.*${LINE}`, "g"))?.length, 1);

  for (
    const [trustedGuilds, answer] of [[[GUILD], /^1234$/], [["5"], REFUSAL], ["all", /^1234$/]]
  ) {
    await save(bot, "config.json", { ...config, trustedGuilds });
    assertMatch(await answerTo(discord, "!door", stranger), Object(answer));
  }
  assertEquals(bot.output.stderr.match(/warning: The server/g)?.length, 1);
});

online("the same holds where the bot is no member", {
  config,
  files,
  discord: { guilds: strangersServer({ members: [] }) },
}, async (discord, bot) => {
  await assertOnlyPublicBySlash(discord);
  await bot.logged(new RegExp(`warning: The server ${GUILD} is not trusted`));
});

online("the administrator's own server needs no setting, for as long as they own it", {
  config,
  files,
  discord: { guilds: guilds() },
}, async (discord, bot) => {
  assertEquals(await answersTo(discord, "!door"), RESTRICTED);
  // In an outage, a server may arrive without its owner.
  discord.gateway.dispatch("GUILD_CREATE", { id: "700000000000000002", unavailable: true });
  await answerTo(discord, "!open", {});
  assertNotMatch(bot.output.stderr, /trusted/);
  for (
    const [administrator, answer] of [[false, REFUSAL], [STRANGER, REFUSAL], [OWNER, /^1234$/]]
  ) {
    await save(bot, "config.json", { ...config, administrator });
    assertMatch((await answersTo(discord, "!door"))[1], Object(answer));
  }
  discord.gateway.dispatch("GUILD_UPDATE", strangersServer()[0]);
  assertMatch((await answersTo(discord, "!door"))[1], REFUSAL);
});

online("a config whose checks have only IDs works anywhere, and logs nothing", {
  config: {
    ...config,
    editors: undefined,
    categories: { Staff: { checks: { roles: [MODS.id] } } },
  },
  files: { "tags/Staff/door.md": "1234" },
  discord: { guilds: strangersServer() },
}, async (discord, bot) => {
  assertEquals(await answerTo(discord, "!door", stranger), "1234");
  assertNotMatch(bot.output.stderr, /trusted/);
});

const outages = {
  "an error of its own": () => failure(503, 0),
  "a refusal": () => failure(404, 0),
  "no owner": () => Response.json({}),
};
for (const [name, response] of Object.entries(outages)) {
  let isDown = true;
  const ROUTE = /applications\/@me/;
  online(`if Discord answers with ${name}, the bot keeps asking who owns the application`, {
    config: { ...config, editors: undefined, enableDynamicBans: false },
    files,
    waits: true,
    discord: { guilds: guilds(), application: { owner: user(OWNER) } },
    before: (discord) =>
      discord.fault(function act(normally) {
        if (!isDown) return normally();
        discord.fault(act, ROUTE);
        return response();
      }, ROUTE),
  }, async (discord, bot) => {
    assertEquals(await answerTo(discord, "!open", {}), "Hello");
    assertMatch((await answersTo(discord, "!door"))[1], REFUSAL);
    assertMatch(bot.output.stderr, /Discord has not yet said who owns/);
    isDown = false;
    const deadline = Date.now() + 60_000; // This only ends a test that would otherwise hang.
    while ((await answersTo(discord, "!door"))[1] !== "1234" && Date.now() < deadline);
    assertEquals(await answersTo(discord, "!door"), RESTRICTED);
    assertNotMatch(bot.output.stderr, /warning: The server/);
  });
}
