/** The database under crashes and faults, and shared by processes. */
import { existsSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { EDITABLE, ELSEWHERE, inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, online, ROOT, spawn, startBot } from "../loopback/process.ts";
import { GUILD, guild, OWNER, TOKEN, USER } from "../loopback/world.ts";

const fileIn = (home) => `${home}/data/bot.sqlite`;
const NOT_SAVED = "Sorry, I can't use my storage, so nothing was changed. My log says why.\n";

function withSqlite(home, sql) {
  const sqlite = new DatabaseSync(fileIn(home));
  sqlite.exec(sql);
  sqlite.close();
}

inFolder("every edit that was confirmed before a SIGKILL is there after it", async (home) => {
  const discord = startDiscord({ limit: 50 });
  const bot = startBot(discord, { config: EDITABLE, home });
  try {
    await bot.logged(/Ready/);
    for (let i = 0; i < 200; i++) discord.say(`!command add c${i} Text${i}`, { from: OWNER });
    await until(() => discord.posts.length >= 5);
  } finally {
    await bot.kill();
    await discord.close();
  }
  await runIn(home, [], { args: [...commandOf("export"), GUILD] });
  for (const { content } of discord.posts) {
    const [, i] = /^Added !c(\d+)/.exec(content)!;
    assertEquals(Deno.readTextFileSync(`${home}/data/export/${GUILD}/c${i}.md`), `Text${i}`);
  }
});

inFolder("a SIGKILL in the middle of a commit loses no confirmed edit either", async (home) => {
  const bot = spawn(commandOf("chat"), { home, files: { "config.json": EDITABLE } });
  bot.finish(Array.from({ length: 3000 }, (_, i) => `!command add c${i}x Text`).join("\n"));
  await until(() => bot.output.stdout.length > 1000);
  bot.child.kill("SIGKILL");
  const confirmed = (await bot.exited).stdout.match(/!c\d+x/g)!;
  assert(confirmed.length < 3000);
  assertEquals(await runIn(home, confirmed), {
    code: 0,
    stdout: "Text\n".repeat(confirmed.length),
    stderr: "",
  });
});

inFolder(
  "a full disk or a folder that can't be written refuses the edit, and all else goes on",
  async (home) => {
    await runIn(home, ["!command add a One"]);
    const lines = [`!command add b ${"long ".repeat(19_000)}`, "!a", "!b", "!rules"];
    const readOnly = commandOf("chat").filter((flag) => !flag.startsWith("--allow-write"));
    // No file may grow past 100 kB, which SQLite meets as it does a full disk.
    const limited = [
      "-c",
      'trap "" XFSZ; ulimit -f 100; exec "$@"',
      "-",
      Deno.execPath(),
      ...commandOf("chat"),
    ];
    const results = [
      await runIn(home, lines, { args: readOnly }),
      await spawn(limited, { home, program: "bash" }).finish(lines.join("\n")),
    ];
    for (const { stdout } of results) assertEquals(stdout, `${NOT_SAVED}One\nBe kind.\n`);
    assertMatch(
      results[0].stderr,
      /^\S+ Can't use data\/bot.sqlite: .*Make the folder data writable.*\n$/,
    );
    assertMatch(results[1].stderr, /^\S+ Can't use data\/bot.sqlite: .*Free some disk space.*\n$/);
  },
);

online(
  "a locked file refuses the edit, and all else goes on",
  { config: EDITABLE },
  async (discord, bot) => {
    const said = async (text) => (await discord.ask(text, { from: OWNER })).content;
    await said("!command add a One");
    const other = new DatabaseSync(fileIn(bot.folder));
    other.exec("PRAGMA busy_timeout = 5000");
    await said("!a");
    other.exec("BEGIN EXCLUSIVE");
    assertEquals([await said("!command edit a Two"), await said("!a"), await said("!rules")], [
      NOT_SAVED.trim(),
      "One",
      "Be kind.",
    ]);
    assertEquals(bot.output.stderr.match(/Can't use.*locked/g)?.length, 1);
    other.close();
    assertEquals([await said("!command edit a Two"), await said("!a")], ["Changed !a.", "Two"]);
  },
);

const SPOILED = {
  "no database": [
    (home) => Deno.writeTextFileSync(fileIn(home), "Not a database. ".repeat(99)),
    /is damaged.*Stop the bot.*bot.sqlite-journal.*backup/,
  ],
  "cut short": [(home) => Deno.truncateSync(fileIn(home), 10_000), /is damaged/],
  "overwritten in the middle": [
    (home) =>
      Deno.writeFileSync(fileIn(home), Deno.readFileSync(fileIn(home)).fill(7, 16_384, 20_480)),
    /is damaged/,
  ],
  "of a newer format": [
    (home) => withSqlite(home, "PRAGMA user_version = 3"),
    /newer format.*Update the bot/,
  ],
} as const;
for (const [name, [spoil, remedy]] of Object.entries(SPOILED)) {
  inFolder(`a file that is ${name} is named, and never overwritten`, async (home) => {
    await runIn(home, ["!command add a One"]);
    spoil(home);
    const before = Deno.readFileSync(fileIn(home));
    const { stdout, stderr } = await runIn(home, ["!command add b Two", "!a", "!rules"]);
    assertEquals([stdout, Deno.readFileSync(fileIn(home))], [`${NOT_SAVED}Be kind.\n`, before]);
    assertMatch(stderr, /data\/bot.sqlite/);
    assertMatch(stderr, remedy);
  });
}

inFolder("a link that can't be opened is named", async (home) => {
  // Deno 2.9.6 still follows a link, so these lead nowhere.
  for (const link of ["data", "data/bot.sqlite"]) {
    if (link !== "data") Deno.mkdirSync(`${home}/data`);
    Deno.symlinkSync(`${home}/gone/away`, `${home}/${link}`);
    const { stdout, stderr } = await runIn(home, ["!command add a One", "!rules"]);
    assertEquals(stdout, `${NOT_SAVED}Be kind.\n`);
    assert(stderr.includes(`. ${link} is a symbolic link, `), stderr);
    Deno.removeSync(`${home}/${link}`);
  }
});

inFolder("a command that no longer compiles is skipped with a warning, and kept", async (home) => {
  await runIn(home, ["!command add a One"]);
  withSqlite(home, "UPDATE commands SET source = '---\ncategory: Staf\n---\nOne'");
  const config = { ...EDITABLE, categories: { Staff: { checks: { roles: ["Mods"] } } } };
  const { stdout, stderr } = await runIn(home, ["!a", "!command show a"], { config });
  assertMatch(
    stderr,
    /^\S+ warning: The command "a" of server terminal is switched off.*"Staf".*\nnotice: No answer to !a: its stored text.*\n$/,
  );
  assertMatch(stdout, /^It is switched off.*\n- line 2[^]*category: Staf\n/);
  assertEquals((await runIn(home, ["!a"])).stdout, "One\n");
});

inFolder("a server has at most 5,000 commands", async (home) => {
  await runIn(home, ["!command add a One"]);
  withSqlite(
    home,
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n LIMIT 4999)
    INSERT INTO commands SELECT 'terminal', 'c' || i, 'c' || i, 'c' || i, '1', 0, 'x' FROM n`,
  );
  const { stdout } = await runIn(home, [
    "!command add b Two",
    "!command edit a Two",
    "!help other",
  ]);
  assertMatch(stdout, /^A server has at most 5000.*\nChanged !a[^]*supports 5002 commands/);
});

inFolder("the administrator bans from chat, and two processes share the file", async (home) => {
  const discord = startDiscord({
    guilds: [guild({ id: "2" }), guild({ id: ELSEWHERE, channels: [] })],
  });
  const config = { ...EDITABLE, editors: { guildOnly: true }, administrator: [OWNER, "9"] };
  const bots = ["0/2", "1/2"].map((shards) =>
    startBot(discord, { config, home, args: ["--shards", shards] })
  );
  const said = async (text, from = OWNER, guild_id = "2") =>
    (await discord.ask(text, { from, guild_id })).content;
  async function hearsElsewhere(expected) {
    for (let tries = 0; tries < 100; tries++, await sleep(100)) {
      const { length } = discord.posts;
      discord.say("!say user", { guild_id: ELSEWHERE });
      discord.say("!say end", { guild_id: ELSEWHERE, from: OWNER });
      await until(() => discord.posts.length > length && discord.posts.at(-1).content === "end");
      if (discord.posts[length].content === "user" === expected) return;
    }
    throw new Error("The other process never followed.");
  }
  try {
    await Promise.all(bots.map((bot) => bot.logged(/Ready/)));
    for (let i = 0; i < 5; i++) {
      for (const guild_id of ["2", ELSEWHERE]) {
        discord.say(`!command add c${i} ${guild_id}`, { guild_id, channel: `5${i}` });
      }
    }
    await until(() => discord.posts.length === 10);
    assertEquals(discord.posts.filter(({ content }) => !content.startsWith("Added")), []);
    assertEquals([await said("!c4"), await said("!c4", USER, ELSEWHERE)], ["2", ELSEWHERE]);

    assertMatch(await said("!ban <@5>", USER), /needs the bot's administrator/);
    assertMatch(await said("!ban <@9>"), /can't be banned/);
    for (const time of ["2", "2 hours spam", "soon", "3 parsecs"]) {
      assertMatch(await said(`!ban <@5> ${time}`), /^Write how long/);
    }
    assertEquals(
      await said(`!ban <@${USER}> for 1 day, 2 hours`),
      `I will ignore <@${USER}> for 1 d 2 h.`,
    );
    await hearsElsewhere(false);
    assertMatch(await said(`!unban <@${USER}>`), /answer .* again/);
    await hearsElsewhere(true);
    assertMatch(await said(`!unban <@${USER}>`), /not banned/);
  } finally {
    await Promise.all(bots.map((bot) => bot.kill()));
    await discord.close();
  }
});

inFolder("bans.json is taken in once, and left as it is", async (home) => {
  const [you, sam] = ["100000000000000000", "123456789012345678"];
  const text = JSON.stringify([sam, { id: you, end: "1/31/2020, 6:00:00 PM UTC" }]);
  const config = {
    enableDynamicBans: true,
    dynamicUnbanPrefix: "pardon ",
    dynamicBanPrefix: "shun ",
    defaultDynamicBanMs: 60_000,
  };
  const first = await runIn(home, [`pardon ${sam}`, "shun @bo"], {
    config,
    files: { "bans.json": text },
  });
  assertMatch(
    first.stderr + first.stdout,
    /Imported 2 bans.*\nI will answer.*\nI will ignore @bo for 1 min/,
  );
  const second = await runIn(home, [`pardon ${sam}`], { config });
  assertEquals([second.stderr, second.stdout, Deno.readTextFileSync(`${home}/bans.json`)], [
    "",
    `<@${sam}> is not banned.\n`,
    text,
  ]);
});

const FORMAT_1 = Deno.readFileSync(`${ROOT}tests/fixtures/format-1.sqlite`);

inFolder(
  "a database of format 1 is left as it is until a change, and is whole after a kill in that",
  async (home) => {
    const files = { "data/bot.sqlite": FORMAT_1 };
    const reading = ["!hi", "!command list", "!command remove nothing"];
    const before = await runIn(home, reading, { files });
    assertMatch(before.stdout, /Second\n.*: !Gruß\nLately removed: !gone\n/);
    assertEquals(Deno.readFileSync(fileIn(home)), FORMAT_1);

    // Past its limit on file size, a process is killed: here, between two of the pages that it writes.
    const journals: boolean[] = [];
    for (const kilobytes of [4, 16, 32, FORMAT_1.length / 1024]) {
      const bot = spawn(commandOf("chat"), { home });
      const keyboard = bot.child.stdin.getWriter();
      await keyboard.write(new TextEncoder().encode("!rules\n"));
      await until(() => bot.output.stdout);
      const args = [`--pid=${bot.child.pid}`, "--core=0", `--fsize=${kilobytes * 1024}`];
      assert(new Deno.Command("prlimit", { args }).outputSync().success);
      keyboard.releaseLock();
      const killed = await bot.finish(`!command add b ${"x".repeat(9000)}`);
      assertEquals([killed.code, killed.stdout], [153, "Be kind.\n"]);
      journals.push(existsSync(`${fileIn(home)}-journal`));
      assertEquals(await runIn(home, reading), before);
    }
    assert(journals.includes(true));
    const renamed = await runIn(home, ["!command list", "!command rename hi yo", "!command list"]);
    assertMatch(renamed.stdout, /: !yo\nLately removed: !gone\n$/);
    assertMatch(
      (await runIn(home, ["!command undo gone", "!command redo gone"])).stdout,
      /Back\nMade/,
    );
  },
);

inFolder("a database of format 1 opens whole", async (home) => {
  const files = { "data/bot.sqlite": FORMAT_1 };
  const lines = [
    "!gruss",
    "!hi",
    "!command undo Gruß",
    "!gruß",
    "!gone",
    "!command undo gone",
    "!gone",
    "!unban 123456789012345678",
  ];
  const { stdout, stderr } = await runIn(home, lines, { files });
  assertEquals([stdout.split("\n"), stderr], [[
    "**Hello**",
    "Second",
    "**Hello**",
    "Second",
    "Took back the last change to !Gruß. Now !Gruß says: First",
    "These settings are gone: title, aliases: hi.",
    "First",
    "Took back the last change to !gone. Now !gone says: Back",
    "Back",
    "I will answer <@123456789012345678> again.",
    "",
  ], ""]);
  await runIn(home, [], { args: [...commandOf("export"), GUILD] });
  assertEquals(Deno.readTextFileSync(`${home}/data/export/${GUILD}/a%2Fb.md`), "Elsewhere");
});

inFolder(
  "a database of format 2 opens whole, with its renames and what can be redone",
  async (home) => {
    const files = { "data/bot.sqlite": Deno.readFileSync(`${ROOT}tests/fixtures/format-2.sqlite`) };
    const turns = [
      ["!new", "Second"],
      ["!command undo new", "Took back the last change to !new. Now !old says: Second"],
      ["!command undo old", "Took back the last change to !old. Now !old says: First"],
      ["!tea", "One"],
      ["!command redo tea", "Made the change to !tea again. Now !tea says: Two"],
      ["!command undo gone", "Took back the last change to !gone. Now !gone says: Back"],
      ["!unban 123456789012345678", "I will answer <@123456789012345678> again."],
    ];
    const { stdout, stderr } = await runIn(home, turns.map(([asked]) => asked), { files });
    assertEquals([stdout, stderr], [turns.map(([, answer]) => `${answer}\n`).join(""), ""]);
  },
);

inFolder("once the file is made writable, the next edit works", async (home) => {
  await runIn(home, ["!command add a One"]);
  Deno.chmodSync(fileIn(home), 0o444);
  const discord = startDiscord();
  // Root may write any file, unless it gives up that capability.
  const asUser = 'test "$(id -u)" != 0 || set -- setpriv --bounding-set=-dac_override "$@"';
  const bot = spawn(["-c", `${asUser}; exec "$@"`, "-", Deno.execPath(), ...commandOf("start")], {
    home,
    program: "bash",
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url },
  });
  const said = async (text) => (await discord.ask(text, { from: OWNER })).content;
  try {
    await bot.logged(/Ready/);
    assertEquals(await said("!command add b Two"), NOT_SAVED.trim());
    await sleep(700); // The bot looks at the file again while it is still read-only.
    Deno.chmodSync(fileIn(home), 0o644);
    assertMatch(await said("!command add b Three"), /^Added/);
    assertEquals(await said("!b"), "Three");
  } finally {
    await bot.kill();
    await discord.close();
  }
});
