/** Owners, status, names as arguments, and code that sees its message. */
import { assertEquals, assertMatch } from "../assert.ts";
import { failure, until } from "../loopback/discord.ts";
import { commandOf, online, spawn } from "../loopback/process.ts";
import {
  BOT_ROLE,
  CHANNEL,
  dmOf,
  guild,
  member,
  message,
  OWNER,
  USER,
  user,
} from "../loopback/world.ts";

const seen = async (interaction) => await until(() => interaction.shown[0]);
const owned = (more = {}) => ({
  customCommands: { equalTo: { x: { response: "ok", checks: { ownerOnly: true } } } },
  ...more,
});
async function whoPasses(discord, ids) {
  const passing: string[] = [];
  for (const from of ids) {
    if ((await discord.ask("x", { from })).content === "ok") passing.push(from);
  }
  return passing;
}

online(
  "with no administrator, the application's owner is it",
  { config: owned() },
  async (discord, bot) => {
    assertEquals(await whoPasses(discord, [OWNER, USER]), [OWNER]);
    bot.write("config.json", owned({ administrator: false }));
    await bot.logged(/Reloaded/);
    assertEquals(await whoPasses(discord, [OWNER, USER]), []);
  },
);

online("or the members of its team are, but the read-only ones", {
  config: owned(),
  discord: {
    application: {
      owner: user("4"),
      team: {
        members: [
          { user: user("5"), membership_state: 2, role: "developer" },
          { user: user("6"), membership_state: 1, role: "admin" },
          { user: user("7"), membership_state: 2, role: "read_only" },
        ],
      },
    },
  },
}, async (discord) => assertEquals(await whoPasses(discord, ["4", "5", "6", "7"]), ["5"]));

online(
  "the status is set at login, and follows a reload",
  { config: { activity: "Weeding" } },
  async ({ gateway }, bot) => {
    assertEquals(gateway.presence.activities, [{
      type: 4,
      name: "Custom Status",
      state: "Weeding",
    }]);
    bot.write("config.json", {});
    await until(() => !gateway.presence.activities.length);
    assertEquals(gateway.identifies.length, 1);
  },
);

const parameters = [{ name: "to", type: "channel" }, { name: "who", type: "role", many: true }];
const moving = {
  slash: true,
  customCommands: { typed: { move: { parameters, format: "%{to} %{to.name} %{who}" } } },
};
const secret = {
  id: "61",
  type: 0,
  name: "secret",
  permission_overwrites: [{ id: USER, type: 1, allow: "0", deny: "1024" }],
};

online("roles and channels go by name, but not a channel that the asker can't see", {
  config: moving,
  discord: {
    guilds: [
      guild({
        roles: [...guild().roles, { id: "71", name: "Night Owls", position: 2, permissions: "0" }],
        channels: [...guild().channels, secret],
      }),
    ],
  },
}, async (discord) => {
  const answer = await discord.ask('move #General "night owls" @TestBot');
  assertEquals([answer.content, answer.pinged], [
    `<#${CHANNEL}> general <@&71>, <@&${BOT_ROLE}>`,
    [],
  ]);
  assertMatch((await discord.ask("move secret TestBot")).content, /^<to> must be/);
  assertMatch((await discord.ask("move <#61> TestBot")).content, /^<#61> 61 /);
  assertMatch(
    (await discord.ask("move secret TestBot", { from: OWNER })).content,
    /^<#61> secret /,
  );
  await until(() => discord.interactions.overwrites);
  assertMatch(
    (await seen(discord.interactions.slash("move", { to: CHANNEL, who: "“Night Owls”" }))).content,
    / <@&71>$/,
  );
});

Deno.test("in the terminal, any name is a role or a channel, and code sees the line", async () => {
  const files = { "config.json": moving };
  const { stdout } = await spawn(commandOf("start", "tests/e2e/programs/seeing.ts"), { files })
    .finish("move #lobby @Mods Admins\nCadence see");
  assertEquals(
    stdout,
    '#lobby lobby @Mods, @Admins\n{"attachments":[],"text":"Cadence see","authorName":"you"}\n',
  );
});

online("top-level checks and exemptions hold in chat and by slash", {
  config: {
    slash: true,
    checks: { guildOnly: true },
    customCommands: {
      equalTo: {
        x: { response: "ok", cooldown: { per: 60, exempt: { permissions: ["MANAGE_GUILD"] } } },
      },
    },
  },
}, async (discord) => {
  const { slash } = discord.interactions;
  assertMatch(
    (await discord.ask("Cadence help", { dm: true })).content +
      (await seen(slash("help", {}, { dm: true }))).content,
    /needs a server.*needs a server/,
  );
  assertEquals(await whoPasses(discord, [OWNER, OWNER, USER, USER]), [OWNER, OWNER, USER]);
  assertEquals((await seen(slash("x", {}, { from: OWNER }))).content, "ok");
});

online("code sees its message, answers in private, and hears unknown commands", {
  entry: "tests/e2e/programs/seeing.ts",
  config: { slash: true, mentionPrefix: true },
  discord: { closedDms: [OWNER] },
}, async (discord) => {
  const { slash, type } = discord.interactions;
  const earlier = message("Before", { from: "7" });
  const { content } = await discord.ask("Cadence see", {
    id: "88",
    type: 19,
    referenced_message: earlier,
    member: { ...member([]), nick: "Sam" },
  });
  assertEquals(JSON.parse(content), {
    id: "88",
    text: "Cadence see",
    authorName: "Sam",
    attachments: [],
    repliesTo: { id: earlier.id, authorId: "7", text: "Before", pings: false },
  });
  assertEquals(JSON.parse((await seen(slash("see"))).content), {
    text: "/see",
    authorName: "user001",
    attachments: [],
  });
  assertEquals((await discord.ask("Cadence dance")).content, "No dance here.");

  assertEquals((await seen(slash("whisper"))).ephemeral, true);
  assertMatch(
    (await discord.ask("Cadence whisper", { from: OWNER })).content,
    /can't send you a direct/,
  );
  assertEquals((await discord.ask("Cadence whisper")).channel, dmOf(USER));

  const typing = [USER, "5"].map((from) => type("help", { topic: "vault" }, { from }));
  await until(() => typing.every(({ choices }) => choices));
  assertEquals(typing.map(({ choices }) => choices.length), [0, 1]);
  assertMatch((await seen(slash("vault"))).content, /^Sorry/);
});

online("the manual's program reacts, embeds, and has a failed request logged with its status", {
  entry: "docs/bot.ts",
}, async (discord, bot) => {
  const attachments = [{ id: "1", filename: "a.png", size: 42, url: "https://example.org/a.png" }];
  assertEquals((await discord.ask("Cadence inspect", { attachments })).embeds, [{
    title: "a.png",
    description: "42 bytes",
    color: 0x008080,
  }]);
  assertEquals(
    discord.requests.filter(({ route, status }) => route.includes("/reactions/") && status === 204)
      .length,
    1,
  );
  assertEquals(
    (await discord.ask("Cadence inspect", { dm: true })).content,
    "Ask me that in a server.",
  );
  discord.fault(() => failure(403, 50013, "Missing Permissions"), /reactions/);
  assertMatch((await discord.ask("Cadence inspect", { attachments })).content, /^Sorry/);
  await bot.logged(/Failed in "Cadence inspect": HTTP 403 Missing Permissions/);
});
