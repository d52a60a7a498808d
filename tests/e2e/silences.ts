/** The log says why the bot didn't answer. */
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { failure, startDiscord, until } from "../loopback/discord.ts";
import { EDITABLE, ELSEWHERE, inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, online, spawn } from "../loopback/process.ts";
import {
  BOT,
  BOT_ROLE,
  CHANNEL,
  GUILD,
  guild,
  member,
  OWNER,
  TOKEN,
  USER,
} from "../loopback/world.ts";

const BANNED = "800000000000000002";
const CONFIG = {
  ...EDITABLE,
  bannedUsers: [BANNED],
  commandFolders: ["tags"],
  customCommands: {
    startsWith: { "!say ": "%s", "!slow ": { format: "%s", cooldown: { per: 600 } } },
    equalTo: { "!old": { response: "A", disabled: true }, "!door": { response: "A", role: "B" } },
  },
};
const FILES = { "tags/faq.md": "Ask.", "tags/bad.md": source("aliases: worse\ntitle: [a") };
const HERE = `in #general \\(${CHANNEL}\\)`;

for (const followEdits of [false, true]) {
  online(`each silent call names its command, channel and reason (followEdits: ${followEdits})`, {
    config: { ...CONFIG, followEdits },
    files: FILES,
  }, async (discord, bot) => {
    await discord.ask("!slow secret");
    await discord.ask("!slow secret");
    const causes = [
      ["!slow secret", {}, "!slow", "its cooldown"],
      ["!say secret", { from: BANNED }, "!say", `user ${BANNED} is banned`],
      ["!say secret", { webhook_id: "3" }, "!say", "a webhook sent it"],
      ["!old", {}, "!old", 'it is disabled.*"disabled" in the config'],
      ["!door", {}, "!door", "it is switched off by an error in the config"],
      ["!worse secret", {}, "!worse", "it is switched off by an error in tags/bad.md"],
    ] as const;
    for (const [text, who, trigger, reason] of causes) {
      discord.say(text, who);
      discord.say(text, who);
      await bot.logged(new RegExp(`No answer to ${trigger} ${HERE}: ${reason}`));
    }
    for (const who of [{}, { from: BANNED }, { webhook_id: "3" }]) discord.say("!xyzzy", who);
    await discord.ask("!say done");
    assertEquals(bot.output.stderr.match(/No answer/g)?.length, causes.length);
    assertNotMatch(bot.output.stderr, /secret|xyzzy/);
  });
}

online("a time-out of the bot is named, with its end", { config: CONFIG }, async (discord, bot) => {
  const timedOut = { communication_disabled_until: "2999-01-31T18:00:00+00:00" };
  const self = { ...member([BOT_ROLE]), ...timedOut, user: BOT, guild_id: GUILD };
  discord.gateway.dispatch("GUILD_MEMBER_UPDATE", self);
  discord.say("!say a");
  await bot.logged(
    new RegExp(`!say ${HERE}: the bot is timed out in that server until 2999-01-31`),
  );
  assertNotMatch(bot.output.stderr, /SEND_MESSAGES/);
});

const MODS = { id: "700000000000000006", name: "Mods", position: 2, permissions: "0" };

online("a role or a channel that no server has is named, with its place", {
  discord: {
    guilds: [guild({ id: "7", channels: [] }), guild({ roles: [...guild().roles, MODS] })],
  },
  config: { ...CONFIG, checks: { channels: ["bot-comands", "#general", CHANNEL] } },
  files: { "tags/vault.md": source("checks: {any: [{roles: [Mods]}]}") },
}, async (discord, bot) => {
  const warnings = () => bot.output.stderr.match(/None of.*/g) ?? [];
  await bot.logged(/None of.*"bot-comands".* in the config's checks.channels\./);
  assertMatch((await discord.ask("!vault")).content, /^Sorry/);
  assertEquals(warnings().length, 1);
  const rename = (name) =>
    discord.gateway.dispatch("GUILD_ROLE_UPDATE", { guild_id: GUILD, role: { ...MODS, name } });
  for (const name of ["Staff", "Team", "Mods", "Crew"]) rename(name);
  await discord.ask("!say done");
  assertEquals(warnings().slice(1).map((line) => /role "Mods".* in tags.vault.md/.test(line)), [
    true,
    true,
  ]);
  bot.write("config.json", { ...CONFIG, editors: { roles: ["Editors"] } });
  await bot.logged(/role "Editors".* in the config's editors\./);
});

online("the log counts the commands at start, and says who changed what", {
  config: CONFIG,
  files: FILES,
}, async (discord, bot) => {
  assertMatch(bot.output.stderr, /2 from the config, 1 from files, and 0 from chat \(there is no/);
  const orders = [
    "add Wifi secret",
    "edit wifi secret 2",
    "edit none a",
    "rename wifi net",
    "undo wifi",
    "redo net",
  ];
  for (const order of [...orders, "remove net"]) {
    await discord.ask(`!command ${order}`, { from: OWNER });
  }
  for (const verb of ["ban", "unban"]) await discord.ask(`!${verb} <@${USER}>`, { from: OWNER });
  await bot.logged(/unban/);
  const changes = [
    'add "Wifi"',
    'edit "Wifi"',
    'rename "Wifi" to "net"',
    'undo "net" to "Wifi"',
    'redo "Wifi" to "net"',
    'remove "net"',
  ];
  assertEquals(
    bot.output.stderr.match(/(?<=Change from chat: ).*/g),
    [...changes, `ban user ${USER}`, `unban user ${USER}`]
      .map((what) => `${what}, by user ${OWNER} in server ${GUILD}.`),
  );
  assertNotMatch(bot.output.stderr, /secret/);
});

online("an empty database counts as no commands", {
  config: EDITABLE,
  files: { "data/bot.sqlite": "" },
}, (_, bot) => assertMatch(bot.output.stderr, /and 0 from chat\.$/m));

inFolder("in the terminal, the reason is a notice on stderr", async (home) => {
  const { stdout, stderr } = await runIn(home, ["!old", "chat"], { config: CONFIG, files: FILES });
  assertEquals(stdout, "");
  assertMatch(stderr, /\nnotice: No answer to !old: it is disabled.*\n$/);
});

online("each channel gets its line, and help that goes by direct message gets none", {
  config: { ...CONFIG, help: { dm: true } },
  discord: { forbidden: (channel) => channel === CHANNEL },
}, async (discord, bot) => {
  discord.say("!say a");
  await bot.logged(/Failed to answer/);
  await discord.ask("!help");
  for (const channel of [CHANNEL, "62"]) discord.say("!old", { channel });
  await bot.logged(/!old in channel 62/);
  assertEquals(bot.output.stderr.match(/(?<=No answer to )\S+/g), ["!old", "!old"]);
});

online("a role on a shard that logs in later is not reported as missing", {
  discord: { shards: 2, guilds: [guild({ id: "7" }), guild({ id: ELSEWHERE, roles: [MODS] })] },
  config: { checks: { roles: ["Mods", "Gone"] } },
  waits: true,
}, async (_, bot) => {
  await bot.logged(/None of.*"Gone"/);
  assertNotMatch(bot.output.stderr, /None of.*"Mods"/);
});

online("a missing channel that is named by its ID may be an archived thread", {
  config: { checks: { channels: ["600000000000000099", "gone"] } },
}, async (_, bot) => {
  await bot.logged(/"600000000000000099".*archived[^]*"gone".*channels\.\n/);
});

online("the lines about answers that Discord refuses are limited", {
  config: CONFIG,
  discord: { limit: 1000 },
  waits: true,
}, async (discord, bot) => {
  const lines = () => bot.output.stderr.match(/Failed to answer/g)?.length;
  async function refuse(count, channelOf) {
    for (let i = 0; i < count; i++) {
      const attempts = discord.attempts().length;
      discord.fault(() => failure(400, 200000, "Message was blocked by automatic moderation"));
      discord.say("!say rude", { channel: channelOf(i) });
      await until(() => discord.attempts()[attempts]?.status);
    }
    await discord.ask("!say done");
  }
  await refuse(150, () => CHANNEL);
  assertEquals(lines(), 1);
  await refuse(150, (i) => `${7000 + i}`);
  await bot.logged(/too many problems with requests/);
  assertEquals(lines(), 100);
});

online("the lines about a command in code that throws are limited", {
  entry: "tests/e2e/programs/throwing.ts",
  discord: { limit: 1000 },
  waits: true,
}, async (discord, bot) => {
  for (let i = 0; i < 110; i++) await discord.ask("throw");
  await bot.logged(/too many errors in commands/);
  assertEquals(bot.output.stderr.match(/Failed in "throw"/g)?.length, 100);
});

Deno.test("a bot whose log can't be written goes on answering", async () => {
  const discord = startDiscord();
  const script = 'exec "$@" > /dev/full 2> /dev/full';
  const bot = spawn(["-c", script, "-", Deno.execPath(), ...commandOf("start")], {
    program: "bash",
    // The config has errors and warnings, so that there is something to log from the start.
    files: { "config.json": CONFIG, ...FILES },
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url },
  });
  try {
    await until(() => discord.interactions.overwrites);
    discord.say("!old");
    assertMatch((await discord.ask("!command add a One", { from: OWNER })).content, /^Added/);
    assertEquals((await discord.ask("!a")).content, "One");
    bot.child.kill("SIGTERM");
    assertEquals((await bot.finish()).code, 0);
  } finally {
    await bot.kill();
    await discord.close();
  }
});

online(
  "a request that is tried again is logged once",
  { config: CONFIG, waits: true },
  async (discord, bot) => {
    for (const text of ["!say a", "!say b"]) {
      discord.fault(() => failure(500, 0));
      await discord.ask(text);
    }
    assertEquals(bot.output.stderr.match(/Retrying/g)?.length, 1);
  },
);

inFolder("the lines about a database that can't be used are limited", async (home) => {
  const edits = Array.from({ length: 110 }, (_, i) => `!command add a${i} One`);
  const { stderr } = await runIn(home, edits, { files: { "data/bot.sqlite": "Not a database" } });
  assertEquals(stderr.match(/is damaged/g)?.length, 100);
});
