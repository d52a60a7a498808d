/** How long other messages wait while the real process reloads a file, or lays out long help. */
import { items, seeded } from "../bot.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { spawn } from "../loopback/process.ts";
import { TOKEN } from "../loopback/world.ts";
import { compare, cpuOf, median, peakOf, VERSIONS } from "./measure.ts";

const random = seeded(2);
const word = () => Math.floor(random() ** 3 * 36 ** 3 + 36 ** 3).toString(36);
const line = () => Array.from({ length: 20 }, word).join(" ");
const answers = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [
    `tags/Set ${i % 50}/tag-${i}.md`,
    `---\ntitle: About ${word()}\ncolor: orange\naliases: [t${i}]\n---\n${
      Array.from({ length: 10 }, line).join("\n")
    }`,
  ]));

/** So many copies of the .md files in a folder of real answers. Each copy has names of its own. */
const copiesOf = (folder, copies) =>
  Object.fromEntries(
    [...Deno.readDirSync(folder)].filter(({ name }) => name.endsWith(".md")).flatMap(({ name }) =>
      Array.from({ length: copies }, (_, i) => [
        `tags/c${i}-${name}`,
        Deno.readTextFileSync(`${folder}/${name}`).replace(/^aliases:.*\n/m, i ? "" : "$&"),
      ])
    ),
  );

async function withBot(args, files, more, measure) {
  const discord = startDiscord();
  const equalTo = { "Cadence ping": { response: "Pong", slash: true }, ...more.equalTo };
  const config = { slash: "tag", commandFolders: more.folders, customCommands: { equalTo } };
  const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
  const bot = spawn(args, { env, files: { ...files, "config.json": config } });
  await bot.logged(/Registered/);
  await waitDuring(discord, () => sleep(2000));
  try {
    return await measure(discord, bot);
  } finally {
    await bot.kill();
    await discord.close();
  }
}

/**
 * The longest wait of a stream of slash commands during some work. They stand for other messages,
 * because answers in chat also wait for Discord's rate limits.
 */
async function waitDuring(discord, work) {
  let [longest, isDone] = [0, false];
  const done = work().finally(() => isDone = true);
  while (!isDone) {
    const began = performance.now();
    await new Promise((resolve) => {
      discord.fault((normally) => (resolve(0), normally()), /callback$/);
      discord.interactions.slash("ping");
    });
    longest = Math.max(longest, performance.now() - began);
    await sleep(2);
  }
  await done;
  return longest;
}

/** Saves the first of the Markdown files, or else the config, whose commands are `equalTo`. */
const measureSaves = ({ files = {}, equalTo = {} }) => (args) =>
  withBot(
    args,
    files,
    { folders: Object.keys(files).length ? ["tags"] : [], equalTo },
    async (discord, bot) => {
      const [name = "config.json"] = Object.keys(files);
      const text = Deno.readTextFileSync(`${bot.folder}/${name}`);
      const edited = () => name in files ? `${text}\n${line()}` : text.replace("Pong", line());
      async function save() {
        const from = bot.output.stderr.length;
        bot.write(name, edited());
        await until(() => /Reloaded.* 1 changed/.test(bot.output.stderr.slice(from)));
        await sleep(300);
      }
      const waits: number[] = [];
      for (let i = 0; i < 5; i++) waits.push(await waitDuring(discord, save));
      const before = cpuOf(bot);
      for (let i = 0; i < 5; i++) await save();
      return {
        "wait with no save, ms": await waitDuring(discord, () => sleep(800)),
        "wait, ms": median(waits),
        "longest wait, ms": Math.max(...waits),
        "CPU for a save, ms": (cpuOf(bot) - before) / 5,
        "peak, MB": peakOf(bot),
      };
    },
  );

const real = Deno.env.get("ANSWERS");
for (
  const files of real ? [copiesOf(real, 1), copiesOf(real, 10)] : [answers(250), answers(2500)]
) {
  await compare(
    `One of ${Object.keys(files).length} files is saved`,
    VERSIONS,
    measureSaves({ files }),
  );
}
for (const count of [250, 2500]) {
  const equalTo = Object.fromEntries(
    Object.keys(items(count)).map((
      trigger,
    ) => [trigger, { response: line(), description: word() }]),
  );
  await compare(`A config of ${count} commands is saved`, VERSIONS, measureSaves({ equalTo }));
}

/** Text outside Latin-1 takes twice the memory, and is slower to search. */
const russian = () =>
  line().replace(/\w/g, (sign) => String.fromCharCode(0x430 + parseInt(sign, 36)));
const REQUESTS = { "first help": "", "first page": " other 2", "another page": " other 500" };

for (
  const [kind, description] of Object.entries({
    no: () => {},
    long: () => `**${russian()} ${russian()}**`,
  })
) {
  const equalTo = Object.fromEntries(
    Object.entries(items(10_000))
      .map(([trigger, response]) => [trigger, { response, description: description() }]),
  );
  await compare(
    `Help at 10,000 commands with ${kind} descriptions`,
    VERSIONS,
    (args) =>
      withBot(args, {}, { equalTo }, async (discord) => {
        const result = {};
        for (const [name, subject] of Object.entries(REQUESTS)) {
          result[`${name}: wait, ms`] = await waitDuring(discord, async () => {
            const began = Date.now();
            result[`${name}, ms`] = (await discord.ask(`Cadence help${subject}`)).at - began;
          });
          await sleep(300);
        }
        return result;
      }),
  );
}
