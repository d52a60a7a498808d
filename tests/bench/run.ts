/** `deno task bench`. Needs Linux, for peak memory, and Node, for discord.js. */
import { complete, runSlash } from "../../lib/discord/slash.ts";
import { botOf, items, seeded } from "../bot.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { commandOf, ROOT, spawn } from "../loopback/process.ts";
import { message, TOKEN } from "../loopback/world.ts";

const CHAT = 30_000;
const ROUNDS = Number(Deno.args[0] ?? 5);
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const configOf = (count) => ({
  prefixes: ["Cadence "],
  mentionPrefix: true,
  slash: true,
  customCommands: { startsWith: items(count) },
});

const folder = Deno.makeTempDirSync();
const npm = ["install", "--silent", "--prefix", folder, "discord.js@14.28.1"];
const installed = await spawn(npm, { program: "npm" }).finish();
if (installed.code) throw new Error(installed.stderr);
Deno.copyFileSync(`${ROOT}tests/bench/discordjs.mjs`, `${folder}/bot.mjs`);

const BOTS = {
  "this bot": { args: commandOf("start") },
  "bare discordeno": { args: commandOf("start", "tests/bench/discordeno.ts") },
  "discord.js on Node": { args: [`${folder}/bot.mjs`], program: "node" },
};

/** Chat and then one command, as WebSocket frames, so that the server is not what is measured. */
function traffic(command) {
  const random = seeded(1);
  const words = "the a can you I cool lol what did anyone see that game Cadence café 😀 ok is"
    .split(" ");
  const word = () => words[Math.floor(random() * words.length)];
  const chat = () => Array.from({ length: 2 + random() * 14 }, word).join(" ");
  const frames = [...Array.from({ length: CHAT }, chat), command].flatMap((text, i) => {
    const d = message(text, { from: `${8n * 10n ** 17n + BigInt(i % 200)}` });
    const body = new TextEncoder().encode(
      JSON.stringify({ t: "MESSAGE_CREATE", s: i + 3, op: 0, d }),
    );
    return [Uint8Array.of(0x81, 126, body.length >> 8, body.length & 255), body];
  });
  return new Blob(frames).bytes();
}

async function measure({ args, program = Deno.execPath() }, count, bytes) {
  const discord = startDiscord();
  const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
  const bot = spawn(args, { program, env, files: { "config.json": configOf(count) } });
  const spawned = Date.now();
  const { at } = await until(() => discord.gateway.identifies[0], () => bot.output.stderr);
  await discord.ask("Cadence item 0 warm up");
  await sleep(300);
  discord.gatewayLine.freeze(); // So that no other frame lands inside these.
  const began = Date.now();
  await discord.gatewayLine.inject(bytes);
  const answer = await until(() => discord.posts[1], () => bot.output.stderr);
  const status = Deno.readTextFileSync(`/proc/${bot.child.pid}/status`);
  await bot.kill();
  await discord.close();
  return {
    "messages/s": CHAT / (answer.at - began) * 1000,
    "connect, ms": at - spawned,
    "peak, MB": Number(/VmHWM:\s*(\d+)/.exec(status)![1]) / 1024,
  };
}

const bytes = await traffic("Cadence item 7 now");
const runs = {};
// The first round fills the caches, and is not counted.
for (let round = 0; round <= ROUNDS; round++) {
  for (const count of round ? [15, 1000, 10_000] : [15]) {
    for (const [name, bot] of Object.entries(BOTS)) {
      const result = await measure(bot, count, bytes);
      if (round) (runs[`${count} commands, ${name}`] ??= []).push(result);
    }
  }
}
Deno.removeSync(folder, { recursive: true });

const summarize = (runs) =>
  Object.fromEntries(
    Object.keys(runs[0]).map((key) => [key, Math.round(median(runs.map((run) => run[key])))]),
  );
console.table(Object.fromEntries(Object.keys(runs).map((name) => [name, summarize(runs[name])])));

const huge = JSON.stringify(configOf(100_000), null, 2);
const REQUESTS = [
  "help",
  "help other",
  "help other 900",
  "help item 77777",
  "help itme 77777",
  "help 777",
];
const times: Record<string, number>[] = [];
for (let round = 0; round < ROUNDS; round++) {
  const row = {};
  const time = async (name, work) => {
    const began = performance.now();
    await work();
    row[name] = performance.now() - began;
  };
  const files = { "config.json": huge };
  await time("start and load", () => spawn(commandOf("chat"), { files }).finish());
  const { ask, catalog, world } = botOf(huge);
  for (const request of REQUESTS) await time(request, () => ask(`Cadence ${request}`));
  const asker = { id: "1", channelId: "1" };
  const options = new Map([["command", "Cadence item 99999 <text>"]]);
  await time("autocomplete", () => complete(catalog, { name: "help", typed: "7", asker }, world));
  await time("/run", () => runSlash(catalog, { name: "run", options, asker }, world));
  times.push(row);
}
console.log("At 100,000 commands, in ms:");
console.table(summarize(times));
