import { assertEquals, assertMatch } from "../assert.ts";
import { until } from "../loopback/discord.ts";
import { commandOf, online, spawn } from "../loopback/process.ts";
import { BOT_ROLE } from "../loopback/world.ts";

const saying = (response) => ({ customCommands: { equalTo: { hi: response } } });

online("a saved config applies, and a broken one doesn't", {
  config: saying("one"),
}, async (discord, bot) => {
  const file = `${bot.folder}/config.json`;
  const steps = [
    [() => bot.write("config.json", saying("two")), /Reloaded/, "two"],
    [() => bot.write("config.json", "{"), /config.json:1:2: error[^]*Keeping/, "two"],
    [() => Deno.removeSync(file), /Can't read config.json[^]*Keeping/, "two"],
    [() => bot.write("config.json", saying("new")), /Reloaded/, "new"],
    [
      () => (bot.write("tmp", saying("ren")), Deno.renameSync(`${bot.folder}/tmp`, file)),
      /Reloaded/,
      "ren",
    ],
  ] as const;
  for (const [save, logged, answer] of steps) {
    bot.output.stderr = "";
    save();
    await bot.logged(logged);
    assertEquals((await discord.ask("hi")).content, answer);
  }
  assertEquals(discord.gatewayLine.dials, 1);
});

online(
  "a flood is capped, logged once, and holds up no other channel",
  {},
  async (discord, bot) => {
    const held = Promise.withResolvers();
    discord.fault((normally) => held.promise.then(normally));
    for (let i = 0; i < 500; i++) discord.say(`Cadence echo ${i}`);
    await until(() => discord.attempts().length);
    assertEquals((await discord.ask("Cadence echo calm", { channel: "2" })).content, "calm");
    held.resolve(0);
    await until(() => discord.posts.length === 26);
    assertEquals((await discord.ask("Cadence echo later")).content, "later");
    assertEquals(discord.posts[25].content, "24");
    assertEquals(bot.output.stderr.match(/Dropped/g), ["Dropped"]);
  },
);

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  online(`${signal} sends what waits, closes the gateway and exits 0`, {}, async (discord, bot) => {
    for (let i = 0; i < 12; i++) discord.say(`Cadence echo ${i}`);
    await until(() => discord.posts.length >= 3);
    bot.child.kill(signal);
    assertEquals((await bot.finish()).code, 0);
    assertEquals(discord.posts.length, 12);
    assertEquals(await until(() => discord.gateway.closes[0]), 1000);
  });
}

online("stopping doesn't wait for ever on an answer", {}, async (discord, bot) => {
  discord.fault(discord.never);
  discord.say("Cadence echo stuck");
  await until(() => discord.attempts().length);
  bot.child.kill("SIGTERM");
  assertEquals([(await bot.finish()).code, discord.attempts().length], [0, 1]);
});

Deno.test("a config over 32 MB is refused", async () => {
  const files = { "config.json": `{}${" ".repeat(32 * 2 ** 20)}` };
  const { code, stderr } = await spawn(commandOf("validate"), { files }).finish();
  assertEquals(code, 1);
  assertMatch(stderr, /over the limit of 32 MB/);
});

online("a reload that adds a check knows the servers that joined before it", {
  config: saying("open"),
}, async (discord, bot) => {
  bot.write("config.json", {
    checks: { channels: ["general"], roles: ["TestBot"] },
    ...saying("guarded"),
  });
  await bot.logged(/Reloaded/);
  assertMatch((await discord.ask("hi")).content, /^Sorry/);
  assertEquals((await discord.ask("hi", { roles: [BOT_ROLE] })).content, "guarded");
});

online("a broken restriction at the top keeps the last good config, and stops a start", {
  config: saying("open"),
}, async (discord, bot) => {
  const files = { "config.json": { Checks: { roles: ["Mods"] }, ...saying("guarded") } };
  bot.write("config.json", files["config.json"]);
  await bot.logged(/Did you mean "checks"[^]*Keeping the last good one/);
  assertEquals((await discord.ask("hi")).content, "open");
  const { code, stderr } = await spawn(commandOf("start"), { files }).finish("hi");
  assertEquals(code, 1);
  assertMatch(stderr, /error: Checks: .*Did you mean "checks"/);
});
