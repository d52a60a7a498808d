/** What one server's editor can cost the others. */
import { DatabaseSync } from "node:sqlite";
import { Database } from "../../lib/store/database.ts";
import { seeded } from "../bot.ts";
import { CONFIG, source, storingBot } from "../editing/bot.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { commandOf, spawn } from "../loopback/process.ts";
import { guild, TOKEN } from "../loopback/world.ts";
import { peakOf, ROUNDS, stallOf, summarize } from "./measure.ts";

const list = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const names = (count, make = (name) => name) =>
  list(count, (i) => make(`x${i.toString(36)}`)).join(",");
const random = seeded(4);
const words = (count) =>
  list(count, () => Math.floor(random() ** 3 * 36 ** 3 + 36 ** 3).toString(36)).join(" ");

/** The dearest that we could find. Each fits a message of 4,000 characters. */
const SOURCES = {
  "plain text": words(700),
  "900 aliases": source(`aliases: [${names(900)}]`),
  "an embed and 1,500 options": source(
    `fields: [&f {name: a, value: "${"é ".repeat(200)}"}${",*f".repeat(10)}]\nrandom: [${
      "a,".repeat(1500)
    }]`,
    "",
  ),
  "900 options in an embed": source(`title: a\nrandom: [${names(900)}]`, ""),
  "placeholders, repeated by anchors": source(
    `random: [&a "${names(300, (n) => `%{${n}}`)}"${",*a".repeat(500)}]`,
    "",
  ),
  "bad permissions, by anchors": source(
    `checks: {any: [&a {permissions: [${names(300)}]}${",*a".repeat(30)}]}`,
  ),
  "1,900 bad permissions": source(`checks: {permissions: [${"a,".repeat(1900)}]}`),
  "1,300 bad options": source(`random: [${"[],".repeat(1300)}]`),
  "500 unknown keys": source(`{${names(500, (n) => `${n}: 1`)}}`),
  "900 choices": source(`parameters: [{name: a, choices: [${names(900)}]}]`),
  "100 parameters": source(
    `parameters: [${names(100, (n) => `{name: ${n}, default: "${"*".repeat(9)}"}`)}]`,
  ),
  "250 ways to pass": source(`checks: {any: [${"{channels: a},".repeat(250)}]}`),
  "open brackets": source(`a: ${"[".repeat(3900)}`),
  "1,950 nested brackets": source(`a: ${"[".repeat(1950)}${"]".repeat(1950)}`),
  "1,950 colons": source(": ".repeat(1950)),
  "closed brackets": source(`a: ${"[".repeat(60)}${"{a},".repeat(900)}${"]".repeat(60)}`),
  "1,900 broken lines": source("]\n".repeat(1900)),
  "stray marks": source("title: a", "*_||[`%{".repeat(480)),
  "an argument, 700 times": source(
    "parameters: [{name: a, type: text}]\ntitle: a",
    "%{a}*".repeat(700),
  ),
  "a builder's JSON": JSON.stringify({ embeds: [{ fields: list(300, () => ({ name: "a" })) }] }),
};

const home = Deno.makeTempDirSync();
Deno.chdir(home);
const config = { ...CONFIG, suggest: true, slash: "tag", help: { sort: true } };
await (await storingBot(config, new Database())).ask("!command add a b");
const sqlite = new DatabaseSync("data/bot.sqlite");
const insert = sqlite.prepare("INSERT INTO commands VALUES (?1, ?2, ?2, ?2, '1', 0, ?3)");
function fill(server, count, sourceOf) {
  sqlite.exec("BEGIN");
  for (let i = 0; i < count; i++) insert.run(server, `answer ${i}`, sourceOf(i));
  sqlite.exec("COMMIT");
}

// Server 1 is nearly full, and has all the history that it may.
fill("1", 4900, () => "Text");
sqlite.exec(`WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n LIMIT 5900 * 20)
  INSERT INTO history (server, key, keys, name, author, at, source)
  SELECT '1', 'answer ' || (i / 20), 'a', 'a', '1', 0, 'Text' FROM n`);
const bot = await storingBot(config, new Database());
const roles = list(250, (i) => ({ id: `${i}`, name: `Role ${i}` }));
const channel = { id: "10", name: "general", nsfw: false };
const table = {};
for (const [name, text] of Object.entries<string>(SOURCES)) {
  if (text.length > 3980) throw new Error(`${name} is ${text.length} characters long.`);
  const runs: object[] = [];
  let accepted;
  for (let round = 0; round < ROUNDS; round++) {
    const stall = async (text) => (await stallOf(() => bot.ask(text))).stall;
    const add = await stall(`!command add z ${text}`);
    accepted = /changed by/.test(await bot.ask("!command show z"));
    runs.push({
      add,
      edit: await stall(`!command edit z ${text}.`),
      use: await stall(`!z ${"*a ".repeat(1300)}`),
      remove: await stall("!command remove z"),
    });
  }
  table[name] = summarize(runs);
  if (!accepted) continue;
  fill("2", 5000, () => text.replaceAll("x1", words(1)));
  const full = await storingBot(config, new Database());
  const stalls: number[] = [];
  for (const text of ["!help other", "!help", "!help 1000 1001 zzzz", "!answer"]) {
    stalls.push((await stallOf(() => full.ask(text, { guildId: "2", roles, channel }))).stall);
  }
  table[name]["help on 5,000 such"] = Math.round(Math.max(...stalls));
  sqlite.exec("DELETE FROM commands WHERE server = '2'");
}
console.log("The longest that other messages are held up, in ms:");
console.table(table);

const servers = list(500, (i) => guild({ id: `${100 + i}`, channels: [] }));
const sources = list(5000, () => source(`title: ${words(3)}\ncolor: orange`, words(80)));
for (const { id } of servers) fill(id, 5000, (i) => sources[i]);
sqlite.close();
const discord = startDiscord({ guilds: servers, limit: 1000 });
const spawned = Date.now();
const crowded = spawn(
  commandOf("start").map((flag) => flag.replace("--v8-flags=", "$&--max-old-space-size=512,")),
  {
    home,
    files: { "config.json": config },
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url },
  },
);
await crowded.logged(/Ready/);
const start = Date.now() - spawned;
await discord.ask("!rules");
const asked = Date.now();
for (const { id } of servers.slice(0, 40)) {
  discord.say("!help other", { guild_id: id, channel: id });
}
const waits: number[] = [];
for (let i = 0; discord.posts.filter(({ content }) => /Page 1/.test(content)).length < 40; i++) {
  const [sent, channel] = [Date.now(), `${9000 + i}`];
  discord.say(i % 2 ? "!rules" : "!answer 7", { guild_id: servers[40 + i % 460].id, channel });
  const { at } = await until(
    () => discord.posts.find((post) => post.channel === channel),
    () => crowded.output.stderr,
  );
  waits.push(at - sent);
  await sleep(50);
}
console.log("500 servers of 5,000 commands, of which 40 ask for help at once:");
console.table({
  "start, ms": start,
  "the last help comes after, ms": Date.now() - asked,
  "plain commands meanwhile": waits.length,
  "the longest that one waits, ms": Math.max(...waits),
  "peak, MB": Math.round(peakOf(crowded)),
});
await crowded.kill();
await discord.close();
Deno.chdir(import.meta.dirname!);
Deno.removeSync(home, { recursive: true });
