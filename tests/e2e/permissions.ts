/** What the bot and the asker may do, where the gateway shows little or Discord says no. */
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { until } from "../loopback/discord.ts";
import { EMBED, HISTORY, SEND, SEND_IN_THREADS, VIEW } from "../loopback/permissions.ts";
import { online } from "../loopback/process.ts";
import { BOT_ROLE, CHANNEL, GUILD, guild, OWNER } from "../loopback/world.ts";

const deny = (id, permissions) => ({ id, type: 0, allow: "0", deny: `${permissions}` });
const text = (id, name, ...permission_overwrites) => ({ id, type: 0, name, permission_overwrites });
const MODS = { id: "710000000000000001", name: "Mods", position: 2, permissions: "8192" };
const OTHER = "700000000000000002";
const server = () =>
  guild({
    roles: [...guild().roles, MODS],
    channels: [
      text(CHANNEL, "general"),
      { ...text("61", "staff", deny(BOT_ROLE, VIEW)), nsfw: true },
      text("62", "read-only", deny(GUILD, SEND | SEND_IN_THREADS)),
      text("63", "plain", deny(BOT_ROLE, EMBED | HISTORY)),
    ],
    threads: [{ id: "64", type: 12, name: "private", parent_id: CHANNEL }, {
      id: "65",
      type: 11,
      name: "open",
      parent_id: "62",
    }],
  });
const guarded = (checks) => ({ response: "ok", checks });

online("an interaction is checked by what it says of its own place", {
  discord: {
    guilds: [server(), {
      ...server(),
      id: OTHER,
      members: [],
      roles: [{ ...guild().roles[0], id: OTHER }, MODS],
    }],
  },
  config: {
    slash: true,
    customCommands: {
      equalTo: {
        tidy: guarded({ permissions: ["MANAGE_MESSAGES"] }),
        mods: guarded({ roles: [MODS.id] }),
        staff: guarded({ channels: ["staff"], nsfw: true }),
        general: guarded({ channels: ["general"] }),
      },
    },
    trustedGuilds: [OTHER],
  },
}, async (discord) => {
  await until(() => discord.interactions.overwrites);
  const passes = async (name, who) => {
    const { shown } = discord.interactions.slash(name, {}, who);
    return (await until(() => shown[0])).content === "ok";
  };
  for (const place of [{ channel: "61" }, { channel: "64" }, { server: OTHER }]) {
    const mod = { ...place, roles: [MODS.id] };
    const results = [
      passes("tidy", mod),
      passes("mods", mod),
      passes("tidy", { ...place, from: OWNER }),
      passes("tidy", place),
      passes("mods", place),
    ];
    assertEquals(await Promise.all(results), [true, true, true, false, false]);
  }
  assert(await passes("staff", { channel: "61" }) && await passes("general", { channel: "64" }));
  assert(!await passes("staff", { channel: "64" }));
});

online("where it may not send, it doesn't try, and says so once", {
  discord: { guilds: [server()] },
}, async (discord, bot) => {
  for (const channel of ["62", "62", "65", "62", "65"]) discord.say("Cadence echo no", { channel });
  await discord.ask("Cadence echo yes");
  await bot.logged(/\(65\)/);
  assertEquals(discord.attempts().length, 1);
  const lines = bot.output.stderr.match(/No answer.*/g)!;
  assertEquals(lines.length, 2);
  assertMatch(lines[0], /Cadence echo in #read-only \(62\): .*permission SEND_MESSAGES in/);
  assertMatch(lines[1], /\(65\): .*permission SEND_MESSAGES_IN_THREADS in/);

  const [{ members: [self], channels }] = discord.options.guilds;
  Object(channels[2]).permission_overwrites.push({
    id: MODS.id,
    type: 0,
    allow: `${SEND}`,
    deny: "0",
  });
  self.roles.push(MODS.id);
  discord.gateway.dispatch("CHANNEL_UPDATE", { ...channels[2], guild_id: GUILD });
  discord.gateway.dispatch("GUILD_MEMBER_UPDATE", { ...self, guild_id: GUILD });
  assertEquals((await discord.ask("Cadence echo now", { channel: "62" })).content, "now");
});

online("a refusal that it couldn't foresee is remembered until permissions change", {
  discord: { forbidden: (channel) => channel === CHANNEL },
}, async (discord, bot) => {
  for (let i = 0; i < 5; i++) discord.say("Cadence echo no");
  await bot.logged(/Failed to answer/);
  await discord.ask("Cadence echo elsewhere", { channel: "5" });
  assertEquals([discord.count(403), bot.output.stderr.match(/Failed/g)?.length], [1, 1]);
  discord.options.forbidden = () => false;
  discord.gateway.dispatch("CHANNEL_UPDATE", { ...guild().channels[0], guild_id: GUILD });
  assertEquals((await discord.ask("Cadence echo now")).content, "now");
});

online("chat can't use up the allowance of refusals, nor silence a channel that works", {
  waits: true,
  discord: { forbidden: (channel) => channel !== CHANNEL },
}, async (discord, bot) => {
  await discord.ask("Cadence echo before");
  for (let i = 0; i < 1100; i++) discord.say("Cadence echo no", { channel: `5${i}` });
  await bot.logged(/refused 1000 requests/);
  assertEquals((await discord.ask("Cadence echo after")).content, "after");
  assert(discord.count(403) < 1050, `${discord.count(403)} refusals`);
});

online("without Embed Links or history, it chooses plain text beforehand", {
  discord: { guilds: [server()] },
  config: {
    slash: true,
    help: { style: "embed" },
    customCommands: { startsWith: { "say ": "%s" } },
  },
}, async (discord) => {
  const channel = "63";
  const { shown } = discord.interactions.slash("help", {}, { channel });
  for (
    const { content, components } of [
      await discord.ask("Cadence help", { channel }),
      await until(() => shown[0]),
    ]
  ) {
    assertMatch(content, /CadenceBot help/);
    assert(components.length);
  }
  assertMatch((await discord.ask("say", { channel })).content, /Usage/);
  assertEquals(discord.count(403), 0);
});

online("a number above any ID is text", {}, async (discord) => {
  assertMatch(
    (await discord.ask("Cadence echo to <@99999999999999999999> hi")).content,
    /^<user> is missing/,
  );
  const [highest, above] = ["<@9223372036854775807>", "<@9223372036854775808>"];
  assertEquals((await discord.ask(`Cadence echo to ${above} ${highest}`)).pinged, [highest]);
  const debate = await discord.ask(`Cadence resolve the debate between ${above} and ${highest}`);
  assertEquals(debate.pinged.includes(above), false);
});

online("registering keeps translations, and is not repeated for an emoji", {
  config: {
    slash: true,
    customCommands: { equalTo: { a: { response: "x", description: "⚙️ Settings" } } },
  },
  before: ({ interactions }) =>
    interactions.commands.push({ type: 2, name: "Wave", name_localizations: { de: "Winken" } }),
}, async (discord, bot) => {
  const { interactions, requests } = discord;
  const gets = () => requests.filter(({ route }) => /^GET .*commands/.test(route)).length;
  await bot.logged(/Registered/);
  assertEquals(interactions.commands.find(({ type }) => type === 2).name_localizations, {
    de: "Winken",
  });
  for (const count of [2, 3]) {
    bot.write("config.json", Deno.readTextFileSync(`${bot.folder}/config.json`) + " ");
    await until(() => gets() === count);
  }
  assertEquals(interactions.overwrites, 1);
});

online("the ADMINISTRATOR bit in an overwrite makes nobody an administrator", {
  discord: {
    guilds: [guild({
      roles: [...guild().roles, MODS, { ...MODS, id: "9", permissions: "8" }],
      channels: [text(CHANNEL, "general", { id: MODS.id, type: 0, allow: "8", deny: "0" })],
    })],
  },
  config: {
    slash: true,
    customCommands: { equalTo: { x: guarded({ permissions: ["ADMINISTRATOR"] }) } },
  },
}, async (discord) => {
  await until(() => discord.interactions.overwrites);
  for (
    const [who, answer] of [[{ roles: [MODS.id] }, /^Sorry/], [{ roles: ["9"] }, /^ok/], [{
      from: OWNER,
    }, /^ok/]] as const
  ) {
    assertMatch((await discord.ask("x", who)).content, answer);
    const { shown } = discord.interactions.slash("x", {}, who);
    assertMatch((await until(() => shown[0])).content, answer);
  }
});
