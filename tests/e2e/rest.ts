import { createRestManager } from "discordeno";
import { addRetries } from "../../lib/discord/connection/rest.ts";
import { causeOf } from "../../lib/model/failure.ts";
import { assert, assertEquals } from "../assert.ts";
import { failure, startDiscord, until } from "../loopback/discord.ts";
import { online } from "../loopback/process.ts";
import { CHANNEL, TOKEN } from "../loopback/world.ts";

const numbers = (count) => Array.from({ length: count }, (_, i) => `${i}`);
const contents = (discord) => discord.posts.map(({ content }) => content);

async function echoAll(discord, texts) {
  for (const text of texts) discord.say(`Cadence echo ${text}`);
  await until(() => discord.posts.at(-1)?.content === texts.at(-1));
}

const FAULTS = {
  "a request that hangs": (discord) => discord.never(),
  "a 502 in HTML": () => new Response("<html>Bad Gateway</html>", { status: 502 }),
  "a first request with no response": (discord) => {
    discord.restLine.down = true;
    discord.restLine.cut();
    setTimeout(() => discord.restLine.down = false, 500);
    return discord.never();
  },
  "a response lost after the post": (discord, normally) => {
    normally();
    discord.restLine.cut();
    return discord.never();
  },
  "a response that breaks off": (discord, normally) => {
    normally();
    setTimeout(discord.restLine.cut, 100);
    return new Response(
      new ReadableStream({ start: (body) => body.enqueue(new Uint8Array([123])) }),
    );
  },
};
for (const [name, fault] of Object.entries(FAULTS)) {
  online(`answers come once and in order despite ${name}`, { waits: true }, async (discord) => {
    discord.fault((normally) => fault(discord, normally));
    await echoAll(discord, numbers(3));
    assertEquals(contents(discord), numbers(3));
  });
}

const LIMITED = {
  "a global 429": { "x-ratelimit-global": "true", "x-ratelimit-scope": "global" },
  "a shared 429": { "x-ratelimit-remaining": "4", "x-ratelimit-reset-after": "0.01" },
  "a bare 429": {},
};
for (const [name, headers] of Object.entries(LIMITED)) {
  online(`${name} is waited out`, {}, async (discord) => {
    discord.fault(() =>
      new Response("{}", { status: 429, headers: { ...headers, "retry-after": "1" } })
    );
    await echoAll(discord, numbers(3));
    assertEquals(contents(discord), numbers(3));
    assert(discord.attempts()[1].at - discord.attempts()[0].at >= 990);
  });
}

online("15 answers use each window of the channel's limit in full", {
  waits: true,
  discord: { window: 2000 },
}, async (discord) => {
  await echoAll(discord, numbers(15));
  assertEquals(contents(discord), numbers(15));
  assertEquals(discord.count(429), 0);
  assertEquals(discord.attempts().map(({ left }) => left).join(""), "432104321043210");
});

online("300 channels at once stay under the global limit", { waits: true }, async (discord) => {
  for (const n of numbers(300)) discord.say("Cadence echo hi", { channel: `5${n}` });
  await until(() => discord.posts.length === 300);
  assertEquals(new Set(discord.posts.map(({ channel }) => channel)).size, 300);
  assert(discord.count(429) <= 3, `${discord.count(429)} responses of 429`);
});

online(
  "a 403 or 404 is logged, not retried, and silences no other channel",
  {},
  async (discord, bot) => {
    discord.fault(() => failure(403, 50013, "Missing Permissions"));
    discord.fault(() => failure(404, 10003, "Unknown Channel"));
    for (const channel of ["51", "52"]) discord.say("Cadence echo private", { channel });
    await until(() => discord.attempts().length === 2);
    await echoAll(discord, ["fine"]);
    assertEquals([contents(discord), discord.attempts().length], [["fine"], 3]);
    await bot.logged(/Failed.*403 Missing Permissions[^]*Failed.*404/);
    assert(!bot.output.stderr.includes("private"));
  },
);

online("a reply refused for lack of history goes as a plain message", {}, async (discord) => {
  discord.fault(() => failure(400, 160002));
  assertEquals((await discord.ask("Cadence tell me a joke")).message_reference, undefined);
});

Deno.test("a request that keeps failing is given up, and its route stays open", async () => {
  const discord = startDiscord();
  const rest = createRestManager({ token: TOKEN });
  rest.baseUrl = discord.url;
  addRetries(rest, { timeout: 5000, giveUpAfter: -1 });
  discord.fault(() => failure(500, 0));
  assertEquals(
    await rest.sendMessage(CHANNEL, { content: "a" }).catch((e) => causeOf(e).status),
    500,
  );
  await rest.sendMessage(CHANNEL, { content: "b" });
  assertEquals(contents(discord), ["b"]);
  assert(discord.posts[0].nonce && discord.posts[0].enforce_nonce);
  await discord.close();
});
