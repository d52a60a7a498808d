/** Blocks, dead lines and proxies. */
import { createServer } from "node:http";
import { connect } from "node:net";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { online, startBot } from "../loopback/process.ts";

const cloudflare = (headers = {}) => () =>
  new Response("<html>error code: 1015</html>", { status: 429, headers });

online(
  "a block with no Retry-After is backed off from, on every route",
  { waits: true },
  async (discord, bot) => {
    await until(() => discord.interactions.overwrites);
    discord.options.block = cloudflare();
    discord.say("Cadence echo first");
    await bot.logged(/Discord blocks this address until \d{4}-/);
    for (let i = 0; i < 20; i++) discord.interactions.slash("flip-a-coin");
    await until(() => discord.attempts().length === 2);
    const [first, ...later] = discord.requests.slice(
      discord.requests.indexOf(discord.attempts()[0]),
    );
    assertEquals(later.filter(({ at }) => at - first.at < 1990), []);
    // The slash commands are tried along with it. If the block ended among them, the bot would
    // rightly see one block end and another begin.
    await sleep(1500);
    discord.options.block = undefined;
    assertEquals((await until(() => discord.posts[0])).content, "first");
    await bot.logged(/accepts this address again/);
    assertEquals(bot.output.stderr.match(/blocks this/g)?.length, 1);
  },
);

online("a block of 23 hours gets one line, and no more requests", {}, async (discord, bot) => {
  await until(() => discord.interactions.overwrites);
  discord.options.block = cloudflare({ "retry-after": `${23 * 3600}` });
  discord.interactions.slash("flip-a-coin");
  const [, end] = await until(() => /blocks this address until (\S+Z)/.exec(bot.output.stderr));
  assertEquals(Math.round((Date.parse(end) - Date.now()) / 3_600_000), 23);
  discord.say("Cadence echo a");
  discord.interactions.slash("flip-a-coin");
  // A resume shows that the bot has read both, and before it stops it sends whatever it may.
  discord.gateway.sendOp(7);
  await bot.logged(/Resumed/);
  bot.child.kill("SIGTERM");
  await bot.finish();
  assertEquals(discord.count(429), 1);
  assertNotMatch(bot.output.stderr, /Failed|no response/);
});

online("a block at start is waited out", {
  ready: false,
  before: (discord) => discord.options.block = cloudflare(),
}, async (discord, bot) => {
  await bot.logged(/blocks this address/);
  discord.options.block = undefined;
  await bot.logged(/Ready/);
});

const limited = (seconds) => () =>
  new Response("{}", {
    status: 429,
    headers: {
      "retry-after": seconds,
      "x-ratelimit-reset-after": seconds,
      "x-ratelimit-scope": "user",
    },
  });

online(
  "a 429 that outlasts the time-out is called what it is",
  { waits: true },
  async (discord, bot) => {
    discord.fault(limited("11"));
    assertEquals((await discord.ask("Cadence echo a")).content, "a");
    assertMatch(bot.output.stderr, /Discord limits \/channels\/\d+ until/);
    assertNotMatch(bot.output.stderr, /no response/);
  },
);

online("the callback of an interaction heeds Retry-After", {}, async (discord) => {
  discord.fault(
    () => new Response("{}", { status: 429, headers: { "retry-after": "1" } }),
    /callback/,
  );
  const { shown } = discord.interactions.slash("flip-a-coin");
  await until(() => shown[0]);
  const [first, second] = discord.requests.filter(({ route }) => route.endsWith("callback"));
  assert(second.at - first.at >= 990);
});

/** A certificate for loopback that the bot is told to trust. */
function certificate() {
  const folder = Deno.makeTempDirSync();
  const args =
    `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=loopback
    -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE`.split(/\s+/);
  assert(new Deno.Command("openssl", { args, cwd: folder }).outputSync().success);
  const [cert, key] = ["cert", "key"].map((name) => Deno.readTextFileSync(`${folder}/${name}`));
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  return { discord: { tls: { cert, key } }, env: { DENO_CERT: `${folder}/cert` } };
}
const overTls = certificate();

online(
  "a time-out under HTTP/2 leads to a fresh connection",
  { ...overTls, waits: true },
  async (discord) => {
    await until(() => discord.interactions.overwrites);
    await Promise.all(["1", "2", "3"].map((channel) => discord.ask("Cadence echo a", { channel })));
    await until(() => discord.posts.length === 3);
    assertEquals(discord.restLine.dials, 1);
    discord.restLine.freeze();
    assertEquals((await discord.ask("Cadence echo b")).content, "b");
    assertEquals(discord.restLine.dials, 2);
  },
);

Deno.test("HTTPS_PROXY carries both REST and the gateway", async () => {
  const discord = startDiscord(overTls.discord);
  const lines = [discord.restLine, discord.gatewayLine].map(({ port }) => `127.0.0.1:${port}`);
  const tunnels = new Set();
  const proxy = createServer().on("connect", ({ url = "" }, client) => {
    tunnels.add(url);
    if (!lines.includes(url)) return client.destroy();
    const port = Number(url.split(":")[1]);
    const server = connect(port, "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    for (const [from, to] of [[client, server], [server, client]]) {
      from.on("error", () => to.destroy()).pipe(to);
    }
  });
  await new Promise<void>((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  const HTTPS_PROXY = `http://127.0.0.1:${Object(proxy.address()).port}`;
  const bot = startBot(discord, {
    env: { ...overTls.env, HTTPS_PROXY, NO_PROXY: "", no_proxy: "" },
  });
  try {
    await bot.logged(/Ready/);
    assertEquals((await discord.ask("Cadence echo a")).content, "a");
    assertEquals(tunnels, new Set(lines));
  } finally {
    await bot.kill();
    proxy.close();
    await discord.close();
  }
});
