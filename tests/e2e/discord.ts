import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { botOf, SAMPLE_CALLS } from "../bot.ts";
import { startDiscord, until } from "../loopback/discord.ts";
import { commandOf, online, spawn } from "../loopback/process.ts";
import { BOT, BOT_ROLE, message, TOKEN, user } from "../loopback/world.ts";

online("the Text-only section and every default command, over the wire", {}, async (discord) => {
  const { content } = await discord.ask("Cadence help other");
  assertEquals(content, await botOf().ask("Cadence help other"));
  for (const text of SAMPLE_CALLS) {
    const answer = await discord.ask(text);
    assert(answer.allowed_mentions && !answer.content.includes("Usage"), text);
  }
  assertEquals([discord.posts.length, discord.count(400)], [16, 0]);
});

online("it logs who it is and an invite link, and asks for few intents", {}, (discord, bot) => {
  assertMatch(bot.output.stderr, /^\d{4}-\S+Z Ready as TestBot/m);
  assertStringIncludes(
    bot.output.stderr,
    `client_id=${BOT.id}&scope=bot%20applications.commands&permissions=274877991936`,
  );
  assert(!bot.output.stderr.includes(TOKEN));
  assertEquals(discord.gateway.identifies.map(({ intents }) => intents), [0b1001001000000001]);
});

online("it answers in threads and DMs, and replies where it should", {}, async (discord) => {
  assertEquals((await discord.ask("Cadence echo a", { channel: "61" })).channel, "61");
  assertEquals((await discord.ask("Cadence echo a", { channel: "62", dm: true })).channel, "62");
  const reply = await discord.ask("Cadence tell me a joke", { id: "77" });
  assertEquals(reply.message_reference, { message_id: "77", fail_if_not_exists: false });
  assertEquals(discord.posts[0].message_reference, undefined);
});

online("it pings only whom it should", {}, async (discord) => {
  assertEquals((await discord.ask("Cadence echo @everyone <@&5> <@6>")).pinged, []);
  const answer = await discord.ask("Cadence echo to <@2> look at <@1> <:wave:123456789012345678>", {
    type: 19,
    mentions: ["3", "1", "2"].map(user),
    referenced_message: message("earlier", { from: "3" }),
  });
  assertMatch(answer.content, /for <@2>: look at <@1> <:wave:123456789012345678>$/);
  assertEquals(answer.pinged, ["<@2>"]);
});

online("it ignores itself, bots, webhooks and system messages", {}, async (discord) => {
  await discord.ask("Cadence echo Cadence echo hi");
  discord.say("Cadence echo bot", { author: { ...user("4"), bot: true } });
  discord.say("Cadence echo webhook", { webhook_id: "5" });
  discord.say("Cadence echo thread name", { type: 18 });
  await discord.ask("Cadence echo last");
  assertEquals(discord.posts.map(({ content }) => content), ["Cadence echo hi", "last"]);
});

online("a long answer arrives whole and in order", {}, async (discord) => {
  const text = Array.from({ length: 900 }, (_, i) => i).join(" ");
  discord.say(`Cadence echo ${text}`);
  await until(() => discord.posts.length === 2);
  assertEquals(discord.posts.map(({ content }) => content).join(" "), text);
});

Deno.test("the token comes from the environment, else .env, else auth.json", async () => {
  const discord = startDiscord();
  const wrong = { token: `${btoa("1")}.wrong.wrong` };
  for (
    const [DISCORD_TOKEN, files] of [
      [TOKEN, { ".env": `DISCORD_TOKEN=${wrong.token}` }],
      ["", { ".env": `\ufeff# mine\r\nDISCORD_TOKEN="Bot ${TOKEN}"\r\n`, "auth.json": wrong }],
      ["", { "auth.json": { token: TOKEN } }],
      [`<${TOKEN}>`, {}],
      ...[
        `DISCORD_TOKEN=“${TOKEN}”`,
        `set DISCORD_TOKEN=${TOKEN}`,
        `$env:DISCORD_TOKEN = "${TOKEN}"`,
        `TOKEN=${TOKEN}`,
        TOKEN,
      ].map((line) => ["", { ".env": line }]),
      ["", { ".env.txt": `DISCORD_TOKEN=${TOKEN}` }],
    ]
  ) {
    const env = { DISCORD_TOKEN, DISCORD_API_URL: discord.url };
    const bot = spawn(commandOf("start"), { env, files: { ...Object(files), "config.json": {} } });
    await bot.logged(/Ready/).finally(() => bot.kill());
  }
  assertEquals(discord.count(401), 0);
  await discord.close();
});

Deno.test("a token under another name is not used, and the file is named", async () => {
  const files = { ".env": `#TOKEN=${TOKEN}\nOTHER_BOT_TOKEN=${TOKEN}`, "config.json": {} };
  const { code, stderr } = await spawn(commandOf("start"), {
    files,
    env: { DISCORD_API_URL: "none" },
  }).finish();
  assertEquals([code, stderr.includes(TOKEN)], [1, false]);
  assertMatch(stderr, /^notice: .env has no line with DISCORD_TOKEN=/);
});

online("the bot's own role stands for its mention", {}, async (discord) => {
  discord.say("<@&5> echo other");
  assertEquals((await discord.ask(`<@&${BOT_ROLE}> echo own`)).content, "own");
});
