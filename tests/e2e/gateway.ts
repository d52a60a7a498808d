import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { sleep, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { guild, message } from "../loopback/world.ts";

/** Asks before, during and after a fault: each answer must come once, in order, with no retry. */
async function survives(discord, fault, { identifies = 1 } = {}) {
  await discord.ask("Cadence echo before");
  const lasting = fault();
  const kept = identifies === 1;
  if (kept) discord.say("Cadence echo during");
  await lasting;
  await until(() => kept ? discord.gateway.resumes.length : discord.gateway.sessions.size);
  discord.say("Cadence echo after");
  await until(() => discord.posts.at(-1).content === "after");
  const expected = kept ? ["before", "during", "after"] : ["before", "after"];
  assertEquals(discord.posts.map(({ content }) => content), expected);
  assertEquals(discord.attempts().length, expected.length);
  assertEquals(discord.gateway.identifies.length, identifies);
}

online(
  "gateway unreachable for 10 s: backs off, then resumes",
  { waits: true },
  async (discord, bot) => {
    await survives(discord, async () => {
      discord.gatewayLine.down = true;
      discord.gatewayLine.cut();
      await sleep(10_000);
      discord.gatewayLine.down = false;
    });
    assert(discord.gatewayLine.dials < 10, `${discord.gatewayLine.dials} dials`);
    assertEquals(bot.output.stderr.match(/reconnecting|Resumed/g), ["reconnecting", "Resumed"]);
  },
);

online(
  "a silent connection is given up without a close handshake",
  { discord: { heartbeat: 500 } },
  (discord) => survives(discord, () => discord.gatewayLine.freeze()),
);

online(
  "a dial that is never answered is given up",
  { waits: true },
  (discord) =>
    survives(discord, async () => {
      discord.gatewayLine.mute = true;
      discord.gatewayLine.cut();
      await until(() => discord.gatewayLine.dials === 2);
      await sleep(100);
      discord.gatewayLine.mute = false;
    }),
);

const RESUMABLE = {
  "a cut connection": (discord) => discord.gatewayLine.cut(),
  "op 7": (discord) => discord.gateway.sendOp(7),
  "a resumable op 9": (discord) => discord.gateway.sendOp(9, true),
  "close code 4000": (discord) => discord.gateway.close(4000),
};
for (const [name, fault] of Object.entries(RESUMABLE)) {
  online(`resumes after ${name}`, {}, (discord) => survives(discord, () => fault(discord)));
}

const ENDINGS = {
  "op 9": (discord) => discord.gateway.sendOp(9, false),
  "close code 4009": (discord) => discord.gateway.close(4009),
};
for (const [name, fault] of Object.entries(ENDINGS)) {
  online(
    `identifies once more after ${name}`,
    { waits: true },
    (discord) =>
      survives(discord, () => {
        fault(discord);
        discord.gateway.sessions.clear();
      }, { identifies: 2 }),
  );
}

online("malformed and unknown events harm nothing", {}, async (discord, bot) => {
  for (
    const frame of ["my secret chat", "null", "7", '{"op":99}', '{"op":0,"t":"READY","d":null}']
  ) {
    discord.gateway.sendRaw(frame);
  }
  discord.gateway.dispatch("SOMETHING_NEW", {});
  for (const d of [null, {}, { content: 5 }, message("Cadence echo x", { author: null })]) {
    discord.gateway.dispatch("MESSAGE_CREATE", d);
  }
  await survives(discord, () => discord.gateway.sendOp(7));
  assertNotMatch(bot.output.stderr, /secret|\n +at /);
});

online("an event that comes twice is answered once", {}, async (discord) => {
  discord.gateway.dispatch("MESSAGE_CREATE", discord.say("Cadence echo a"));
  discord.say("Cadence echo b");
  await until(() => discord.posts.at(-1)?.content === "b");
  assertEquals(discord.posts.length, 2);
});

online("Discord down at start: waits, saying so", {
  ready: false,
  before: (discord) => discord.restLine.down = true,
}, async (discord, bot) => {
  await bot.logged(/no response from Discord.*Retrying/);
  discord.restLine.down = false;
  await bot.logged(/Ready/);
});

online("with no logins left today, it waits for the reset", {
  waits: true,
  discord: { sessionsLeft: 0 },
}, (discord, bot) => {
  assertMatch(bot.output.stderr, /no more logins/);
  assert(discord.gateway.identifies[0].at - discord.requests[0].at >= 1500);
});

const REFUSED = [
  ["a wrong token", { env: { DISCORD_TOKEN: `${btoa("1234")}.secret.secret` } }, /the token/],
  ["a token that is none", { env: { DISCORD_TOKEN: "secret!" } }, /the token/],
  ["a token with a stray character", { env: { DISCORD_TOKEN: "MTIz.sec”ret" } }, /the token/],
  [
    "a missing intent",
    { discord: { contentIntent: false }, config: {} },
    /Message Content intent.*10,000 users/,
  ],
  ["an API address that is none", { env: { DISCORD_API_URL: "proxy" } }, /DISCORD_API_URL/],
  ["an API host not granted", { env: { DISCORD_API_URL: "http://127.0.0.2:9" } }, /--allow-net/],
] as const;
for (const [name, options, remedy] of REFUSED) {
  online(`${name} gets one line and exit 1`, { ...options, ready: false }, async (_, bot) => {
    const { code, stderr } = await bot.finish();
    assertEquals([code, stderr.trim().split("\n").length], [1, 1]);
    assertMatch(stderr, remedy);
    assertNotMatch(stderr, /secret/);
  });
}

online("the recommended number of shards, 5 s apart", {
  waits: true,
  discord: { shards: 2, guilds: [guild({ id: `${1 << 22}` })] },
}, async (discord, bot) => {
  await bot.logged(/shard 1/);
  const [first, second] = discord.gateway.identifies;
  assertEquals([first.shard, second.shard], [[0, 2], [1, 2]]);
  assert(second.at - first.at >= 4000);
  assertEquals((await discord.ask("Cadence echo a", { guild_id: `${1 << 22}` })).content, "a");
});

online("--shards runs a range of them", {
  args: ["--shards", "2-3/16"],
  discord: { concurrency: 16 },
}, async (discord) => {
  await until(() => discord.gateway.identifies.length === 2);
  assertEquals(discord.gateway.identifies.map(({ shard }) => shard).sort(), [[2, 16], [3, 16]]);
});

online("chat that is skipped unparsed still counts toward a resume", {}, async (discord) => {
  discord.say("just chat");
  discord.say("more chat");
  const [{ log }] = discord.gateway.sessions;
  const sent = log.length;
  discord.gateway.sendOp(7);
  assertEquals(await until(() => discord.gateway.resumes[0]), sent);
});

online(
  "a slow READY is waited for while heartbeats are acknowledged",
  { waits: true, discord: { heartbeat: 1000, beforeReady: () => sleep(12_000) } },
  (discord) => assertEquals([discord.gateway.identifies.length, discord.gatewayLine.dials], [1, 1]),
);

online("the day's logins are counted for all shards together", {
  discord: { shards: 2, concurrency: 2, sessionsLeft: 3, resetAfter: 600_000 },
}, async (discord, bot) => {
  await until(() => discord.gateway.sessions.size === 2);
  discord.gateway.sendOp(9, false);
  await bot.logged(/no more logins[^]*no more logins/);
  assertEquals(discord.options.sessionsLeft, 1);
});

online(
  "failed dials don't put off the login that follows an expired session",
  { waits: true },
  async (discord) => {
    discord.gatewayLine.down = true;
    discord.gatewayLine.cut();
    discord.gateway.sessions.clear();
    await until(() => discord.gatewayLine.dials === 7);
    discord.gatewayLine.down = false;
    await until(() => discord.gatewayLine.dials === 8);
    const refused = Date.now();
    // A back-off that counted those dials would be over 20 s.
    const { at } = await until(() => discord.gateway.identifies[1]);
    assert(at - refused < 15_000);
  },
);
