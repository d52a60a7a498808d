/** What a large config, and a large folder, cost. */
import { assertEquals } from "../assert.ts";
import { items, seeded } from "../bot.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { commandOf, spawn, startBot } from "../loopback/process.ts";
import { cpuOf, ROUNDS, summarize, timed } from "./measure.ts";

const random = seeded(2);
const word = () => Math.floor(random() ** 3 * 36 ** 3 + 36 ** 3).toString(36);
const files = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [
  `tags/Set ${i % 50}/tag-${i}.md`,
  `---\ntitle: About ${word()}\ncolor: orange\naliases: [t${i}]\n---\n${
    Array.from({ length: 200 }, word).join(" ")
  }`,
]));
const config = { prefixes: ["!"], slash: "tag", commandFolders: ["tags"] };
const withCommands = (count) => ({
  "config.json": JSON.stringify({ customCommands: { equalTo: items(count) } }),
});

async function validate(files, expectedCode = 0) {
  const home = Deno.makeTempDirSync();
  await spawn(["--version"], { home, files }).finish();
  const time = await timed(async () => {
    const { code, stderr } = await spawn(commandOf("validate"), { home }).finish();
    assertEquals(code, expectedCode, stderr);
  });
  Deno.removeSync(home, { recursive: true });
  return time;
}

const runs: object[] = [];
for (let round = 0; round < ROUNDS; round++) {
  const discord = startDiscord();
  const bot = startBot(discord, { config, files });
  await bot.logged(/Registered/);
  await sleep(12_000); // V8 tidies its heap some seconds after a start.
  const before = cpuOf(bot);
  await sleep(10_000);
  const watching = (cpuOf(bot) - before) / 100;
  const completions: number[] = [];
  for (const command of ["", "t", "tag-49", "about 10", "tga-77"]) {
    completions.push(
      await timed(() => {
        const typing = discord.interactions.type("tag", { command });
        return until(() => typing.choices);
      }),
    );
  }
  const saving = await timed(() => {
    bot.write("tags/Set 27/tag-2527.md", "New");
    return bot.logged(/Reloaded/);
  });
  await bot.kill();
  await discord.close();
  runs.push({
    "5,000 files: start and load, ms": await validate({ ...files, "config.json": config }),
    "watching, % of a core": watching,
    "a save applies, ms": saving,
    "slowest completion, ms": Math.max(...completions),
    "100,000 commands: start and load, ms": await validate(withCommands(100_000)),
    "1,000,000 commands: refused, ms": await validate(withCommands(1_000_000), 1),
  });
}
console.table(summarize(runs));
