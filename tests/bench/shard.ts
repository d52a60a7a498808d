/**
 * What a full shard, and one busy channel, cost this bot, and others. The bare socket parses
 * nothing, and the discordeno and discord.js bots compare each message with the same 15 triggers.
 * All Deno programs get the `--max-semi-space-size=2` of the project's tasks, which keeps V8's young
 * heap small. Time counts until the bot answers a command that is sent after the chat.
 */
import { DatabaseSync } from "node:sqlite";
import { items } from "../bot.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { runIn } from "../loopback/editing.ts";
import { commandOf, ROOT, spawn } from "../loopback/process.ts";
import { TOKEN } from "../loopback/world.ts";
import { compare, cpuOf, peakOf, VERSIONS } from "./measure.ts";
import {
  BUSY,
  busyChannel,
  CHAT,
  command,
  framesOf,
  SERVERS,
  servers,
  shardChat,
} from "./traffic.ts";

const home = Deno.makeTempDirSync();
const installed = await spawn(["install", "--silent", "--prefix", home, "discord.js@14.28.1"], {
  program: "npm",
}).finish();
if (installed.code) throw new Error(installed.stderr);
Deno.copyFileSync(`${ROOT}tests/bench/discordjs.mjs`, `${home}/bot.mjs`);

const config = {
  prefixes: ["Cadence "],
  mentionPrefix: true,
  slash: true,
  customCommands: { startsWith: items(15) },
};
const editable = {
  ...config,
  suggest: true,
  followEdits: true,
  followDeletes: true,
  editors: { guildOnly: true },
};

/** 100 commands of 500 characters for each server. */
await runIn(`${home}/stored`, ["Cadence command add a b"], { config: editable });
const sqlite = new DatabaseSync(`${home}/stored/data/bot.sqlite`);
const insert = sqlite.prepare("INSERT INTO commands VALUES (?1, ?2, ?2, ?2, '1', 0, ?3)");
sqlite.exec("BEGIN");
for (const { id } of servers) {
  for (let i = 0; i < 100; i++) insert.run(id, `answer-${i}`, "Some text. ".repeat(45));
}
sqlite.exec("COMMIT");
sqlite.close();

const BOTS = {
  "bare WebSocket": { args: commandOf("start", "tests/bench/socket.ts") },
  ...Object.fromEntries(
    Object.entries(VERSIONS).flatMap(([name, args]) => [
      [name, { args }],
      [`${name}, every option`, { args, config: editable }],
      [`${name}, and 250,000 stored`, { args, config: editable, home: `${home}/stored` }],
    ]),
  ),
  "bare discordeno": { args: commandOf("start", "tests/bench/discordeno.ts") },
  "discord.js": { args: [`${home}/bot.mjs`], program: "node" },
};

async function measure(options, guilds, bytes) {
  const login = Promise.withResolvers<number>();
  const beforeReady = () => login.resolve(cpuOf(bot));
  const discord = startDiscord({ guilds, heartbeat: 600_000, beforeReady });
  const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
  const bot = spawn(options.args, {
    ...options,
    env,
    files: { "config.json": options.config ?? config },
  });
  const spawned = Date.now();
  const answers = (count) =>
    until(
      () => discord.posts.filter(({ content }) => content.startsWith("Item")).length === count,
      () => bot.output.stderr,
    );
  const { at } = await until(() => discord.gateway.identifies[0], () => bot.output.stderr);
  const atLogin = await login.promise;
  await until(() => discord.gateway.sessions.size);
  discord.gateway.dispatch("MESSAGE_CREATE", command());
  await answers(1);
  await sleep(1000);
  discord.gatewayLine.freeze(); // So that no other frame lands inside these.
  const before = cpuOf(bot);
  const began = Date.now();
  await discord.gatewayLine.inject(bytes);
  await answers(2);
  const result = {
    "CPU for the join, ms": before - atLogin,
    "CPU for the chat, ms": cpuOf(bot) - before,
    "until the answer, ms": discord.posts.at(-1).at - began,
    "peak, MB": peakOf(bot),
    "logs in after, ms": at - spawned,
  };
  await bot.kill();
  await discord.close();
  return result;
}

async function compareOn(title, guilds, chat) {
  const bytes = await framesOf(chat);
  const size = `of ${Math.round(bytes.length / chat.length)} bytes`;
  await compare(`${title} ${size}`, BOTS, (options) => measure(options, guilds, bytes));
}

await compareOn(`${SERVERS} servers, then ${CHAT} messages`, servers, shardChat());
await compareOn(`One channel with ${BUSY} messages`, servers.slice(0, 1), busyChannel());
Deno.removeSync(home, { recursive: true });
