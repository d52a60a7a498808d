/** Whatever goes wrong with a later login, the bot ends up answering, or exits with the remedy. */
import { createRestManager } from "discordeno";
import { fatalIn } from "../../lib/discord/connection/gateway.ts";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { seeded } from "../bot.ts";
import { failure, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { TOKEN } from "../loopback/world.ts";

const INFO = /gateway\/bot/;
const request = (respond) => (discord, done) =>
  discord.fault(async (normally) => (done(), await respond(normally, discord)), INFO);
const changed = (more) =>
  request(async (normally) => Response.json({ ...await normally().json(), ...more }));
const step = (name, act) => (discord, done) =>
  discord.gateway.fault(name, (socket) => (done(), act(socket)));
const frame = (packet) => (socket) => socket.send(JSON.stringify(packet));
const dial = (state) => async ({ gatewayLine }, done) => {
  const { dials } = gatewayLine;
  gatewayLine[state] = true;
  await until(() => gatewayLine.dials > dials);
  setTimeout(() => (gatewayLine[state] = false, done()), 100);
};

/** Each arms one fault, and calls `done` once the bot has met it. */
const PASSING = {
  ...Object.fromEntries(
    [400, 403, 404, 429, 502].map((
      status,
    ) => [`HTTP ${status}`, request(() => failure(status, 0))]),
  ),
  "a proxy's page": request(() => new Response("<html>")),
  "an empty answer": request(() => Response.json({})),
  "no count of logins": changed({ session_start_limit: { max_concurrency: 1 } }),
  "no answer": request((_, discord) => discord.never()),
  "a gateway that is no address": changed({ url: "nowhere" }),
  "a gateway that the bot may not reach": changed({ url: "ws://localhost:1" }),
  "a dropped dial": dial("down"),
  "a silent dial": dial("mute"),
  "no Hello": step("hello", () => {}),
  "an empty Hello": step("hello", frame({ op: 10, d: null })),
  "a Hello with no interval": step("hello", frame({ op: 10, d: {} })),
  "a close in place of Hello": step("hello", (socket) => socket.close(4000)),
  "no READY": step("identify", () => {}),
  "an empty READY": step("identify", frame({ op: 0, t: "READY", s: 1, d: null })),
  "op 9 in place of READY": step("identify", frame({ op: 9, d: false })),
  "a close in place of READY": step("identify", (socket) => socket.close(4008)),
};
const options = { waits: true, discord: { heartbeat: 700 } };

function endSession({ gateway }) {
  gateway.close(4009);
  gateway.sessions.clear();
}

/** Asks until it gets an answer: chat is lost while the bot has no session. */
async function answersAgain(discord, bot) {
  const asking = setInterval(() => discord.say("Cadence echo back"), 200);
  await until(() => discord.posts.length).finally(() => clearInterval(asking));
  assertMatch(bot.output.stderr, /is reconnecting/);
  assertNotMatch(bot.output.stderr, /event handler|NaN/);
}

// Each fault comes first once, and one of the seed's choosing follows it at once.
const random = seeded(20261224);
const names = Object.keys(PASSING);
const QUICK = names.filter((name) =>
  /HTTP|answer$|page|address/.test(name) && name !== "no answer"
);
for (const first of names) {
  const second = QUICK[Math.floor(random() * QUICK.length)];
  online(`a later login outlasts ${first}, and ${second}`, options, async (discord, bot) => {
    let met = 0;
    for (const name of [first, second]) PASSING[name](discord, () => met++);
    endSession(discord);
    await answersAgain(discord, bot);
    assertEquals(met, 2);
  });
}

for (const [name, act] of [["no RESUMED", () => {}], ["op 9", frame({ op: 9, d: false })]]) {
  online(`a resume outlasts ${name}`, options, async (discord, bot) => {
    let met = false;
    step("resume", act)(discord, () => met = true);
    discord.gateway.close(4000);
    await answersAgain(discord, bot);
    assertEquals([met, discord.gateway.identifies.length], [true, 2]);
  });
}

const FINAL = {
  "HTTP 401": request(() => failure(401, 0)),
  "close code 4004": step("identify", (socket) => socket.close(4004)),
};
for (const [name, arm] of Object.entries(FINAL)) {
  online(`${name} at a later login exits 1 with the remedy`, options, async (discord, bot) => {
    arm(discord, () => {});
    endSession(discord);
    const { code, stderr } = await bot.finish();
    assertEquals(code, 1);
    assertMatch(stderr, /Reset Token[^\n]*\n$/);
  });
}

online("a shard that is ready has no deadline", {
  waits: true,
  discord: { heartbeat: 700 },
}, async (discord, bot) => {
  await until(() => discord.gateway.heartbeats > 17);
  assertNotMatch(bot.output.stderr, /no READY/);
});

// This keeps the usual, slow heartbeat, because one that crosses the close can lose its code.
online("each new cause of a failed login is in the log", { waits: true }, async (discord, bot) => {
  for (const name of ["HTTP 404", "HTTP 404", "HTTP 403"]) PASSING[name](discord, () => {});
  endSession(discord);
  await answersAgain(discord, bot);
  const causes = bot.output.stderr.match(/(?<=reconnecting \()\D+\d+/g);
  assertEquals(causes, ["close code 4009", "HTTP 404", "HTTP 403"]);
});

for (const name of ["HTTP 404", "an empty answer", "a gateway that the bot may not reach"]) {
  const before = (discord) => PASSING[name](discord, () => {});
  online(`${name} at the first login exits 1`, { before, ready: false }, async (_, bot) => {
    const { code, stderr } = await bot.finish();
    assertEquals(code, 1);
    assertMatch(stderr, /^Can't reach the gateway .*DISCORD_API_URL\.\n$/);
  });
}

online("the handler for a program's bugs ends the bot on a fatal error", {
  entry: "tests/e2e/programs/fatal.ts",
}, async (discord, bot) => {
  discord.say("anything");
  const { code, stderr } = await bot.finish();
  assertEquals([code, stderr.split("\n").at(-2)], [1, "Fix it."]);
});

online("a long block of the address at the first login is waited out", {
  ready: false,
  discord: { block: () => new Response("", { status: 429, headers: { "retry-after": "3600" } }) },
}, (_, bot) => bot.logged(/Still waiting for Discord[^]*Still waiting for Discord/));

online("a second outage with the same cause is logged too", {}, async (discord, bot) => {
  for (const count of [1, 2]) {
    discord.gateway.close(4000);
    await until(() => bot.output.stderr.match(/Resumed/g)?.length === count);
  }
  assertEquals(bot.output.stderr.match(/reconnecting \(close code 4000/g)?.length, 2);
});

online("if every RESUME is cut off, it logs in anew", { waits: true }, async (discord, bot) => {
  let resumes = 0;
  const cutOff = () =>
    step("resume", (socket) => (socket.close(4000), cutOff()))(discord, () => resumes++);
  cutOff();
  discord.gateway.close(4000);
  await bot.logged(/can't resume, and logs in anew/);
  await answersAgain(discord, bot);
  assertEquals([resumes, discord.gateway.identifies.length], [6, 2]);
});

online("the day's last login is left unspent", {
  ready: false,
  discord: { sessionsLeft: 1, resetAfter: 600_000 },
}, async (discord, bot) => {
  await bot.logged(/no more logins today/);
  assertEquals(discord.gateway.identifies, []);
});

Deno.test("a 403 from Discord's own address blames the network, and not a setting", () => {
  const { baseUrl } = createRestManager({ token: TOKEN });
  const { message } = fatalIn({ cause: { status: 403 } }, baseUrl, false)!;
  assertMatch(message, /HTTP 403.*network.*blocked/);
  assertNotMatch(message, /DISCORD_API_URL/);
});

online("resumes that work never add up to a login", { waits: true }, async (discord, bot) => {
  for (let count = 1; count <= 7; count++) {
    discord.gateway.close(4000);
    await until(() => bot.output.stderr.match(/Resumed/g)?.length === count);
  }
  assertEquals(discord.gateway.identifies.length, 1);
});
