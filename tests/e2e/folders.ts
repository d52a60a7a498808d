/** Markdown commands and embeds, through the real process. */
import { Folders } from "../../lib/host/folders.ts";
import { atOnce } from "../../lib/text/steps.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { sleep, until } from "../loopback/discord.ts";
import { inFolder } from "../loopback/editing.ts";
import { commandOf, online, ROOT, spawn } from "../loopback/process.ts";
import { BOT, guild, member, message } from "../loopback/world.ts";

const config = { prefixes: ["!"], slash: "tag", suggest: true, commandFolders: ["tags"] };
const venv =
  "---\ntitle: Virtual environments\ncolor: #ff8800\n---\nHi %{author.name} of %{server}, <@&5>.";
const run = (task, files, input = "", args = Array<string>()) =>
  spawn([...commandOf(task), ...args], { files }).finish(input);

online("a file answers with its embed, to whom the asker points", {
  config,
  files: { "tags/venv.md": venv },
}, async (discord) => {
  const earlier = message("How?", { from: "7" });
  const answer = await discord.ask("!venv <@42>", {
    type: 19,
    message_reference: { message_id: earlier.id },
    referenced_message: earlier,
  });
  assertEquals([answer.content, answer.pinged, answer.message_reference.message_id], ["<@42>", [
    "<@42>",
  ], earlier.id]);
  assertEquals(answer.embeds, [{
    title: "Virtual environments",
    description: "Hi user001 of Loopback, <@&5>.",
    color: 0xff8800,
  }]);
  assertEquals((await discord.ask("!vnev")).content, "Did you mean !venv?");

  await until(() => discord.interactions.overwrites);
  const typing = discord.interactions.type("tag", { command: "virtual" });
  const [{ value }] = await until(() => typing.choices);
  const { shown } = discord.interactions.slash("tag", {
    command: value,
    private: true,
    user: "42",
  });
  const { ephemeral, content, embeds } = await until(() => shown[0]);
  assertEquals([ephemeral, content, embeds], [true, "<@42>", answer.embeds]);
});

online("without Embed Links, an embed is text, and pings nobody", {
  config: { ...config, pings: true },
  files: { "tags/venv.md": venv },
  discord: { guilds: [guild({ members: [{ ...member([]), user: BOT }] })] },
}, async (discord) => {
  const { content, pinged } = await discord.ask("!venv");
  assertEquals([content, pinged], ["**Virtual environments**\nHi user001 of Loopback, <@&5>.", []]);
});

online(
  "files are added, changed and removed live, and a broken one changes no other",
  { config },
  async (discord, bot) => {
    assertMatch(bot.output.stderr, /warning: commandFolders\[0\]: There is no folder tags/);
    const steps = [
      [() => bot.write("tags/a.md", "one"), /Reloaded/, /^one$/],
      [() => bot.write("tags/a.md", "two"), /Reloaded/, /^two$/],
      [
        () => bot.write("tags/Sub/b.md", "---\ntitle: [a\n---"),
        /tags\/Sub\/b.md:\d:\d+: error[^]*Skipped 1 file[^]*Reloaded/,
        /^two$/,
      ],
      [
        () => Deno.renameSync(`${bot.folder}/tags/a.md`, `${bot.folder}/tags/Sub/b.md`),
        /Reloaded/,
        /^$/,
      ],
    ] as const;
    for (const [change, logged, answer] of steps) {
      bot.output.stderr = "";
      change();
      await bot.logged(logged);
      if (!answer.test("")) assertMatch((await discord.ask("!a")).content, answer);
    }
    assertMatch((await discord.ask("!help other")).content, /supports 1 command[^]*- !b - /);
  },
);

Deno.test("files from Windows are read, and what is no command is skipped", async () => {
  const text = "\ufeff---\r\ntitle: Café\r\n---\r\nOne\r\nTwo\r\n";
  const files = {
    "bot/config.json": config,
    "bot/tags/a.md": text,
    "bot/tags/b.MD": new Uint8Array(Uint16Array.from(text, (c) => c.charCodeAt(0)).buffer),
    ...Object.fromEntries(
      ["README.md", ".a.md", "a.md~", "a.md.bak", "#a.md#", ".git/c.md", "c.png"].map((
        name,
      ) => [`bot/tags/${name}`, "---"]),
    ),
  };
  const stdout = "**Café**\nOne\nTwo\n".repeat(2);
  assertEquals(await run("chat", files, "!a\n!b", ["--config", "bot/config.json"]), {
    code: 0,
    stdout,
    stderr: "",
  });
});

online(
  "a folder with a link to itself is read once",
  { config, files: { "tags/a.md": "A" } },
  async (discord, bot) => {
    assert(
      new Deno.Command("ln", { args: ["-s", ".", `${bot.folder}/tags/loop`] }).outputSync().success,
    );
    await bot.logged(/tags\/loop leads to a folder that is read already[^]*Reloaded/);
    assertEquals((await discord.ask("!a")).content, "A");
  },
);

Deno.test("the manual's community config and its folder have no problem", async () => {
  const { stdout, stderr } = await run("chat", {}, "!heap\n!help FAQ", [
    "--config",
    `${ROOT}docs/community.json`,
  ]);
  assertEquals(stderr, "");
  assertMatch(stdout, /^\*\*Making compost[^]*you![^]*- !slugs - What to do/);
});

online("the log shows control characters as codes", {
  config: { commandFolders: ["tags"] },
  files: { "tags/a.md": "x" },
}, async (_, bot) => {
  bot.write("tags/\x1b[2J.md.txt", "x");
  await bot.logged(/Reloaded/);
  assertEquals([bot.output.stderr.includes("\\u001b[2J"), bot.output.stderr.includes("\x1b")], [
    true,
    false,
  ]);
});

online(
  "a folder with a broken file starts, answers and reloads, and no stored command takes its name",
  {
    config: { ...config, editors: { guildOnly: true } },
    files: { "tags/a.md": "One", "tags/new.md": "" },
  },
  async (discord, bot) => {
    const said = async (text) => (await discord.ask(text)).content;
    assertMatch(bot.output.stderr, /new.md:1:1: error.*\n.*Skipped 1 file with errors/);
    assertMatch(await said("!command add new Mine"), /file new.md has the name !new/);
    bot.write("tags/a.md", "---\ncooldown: never\n---\nTwo");
    bot.write("tags/b.md", "B");
    await bot.logged(/Kept the last good version of 1 file/);
    await until(() => /Kept[^]*Reloaded/.test(bot.output.stderr));
    assertEquals([await said("!a"), await said("!b")], ["One", "B"]);
    assertEquals((await spawn(commandOf("validate"), { home: bot.folder }).finish()).code, 1);
  },
);

Deno.test("a folder of .txt files, and a name that is not UTF-8, each get their true cause", async () => {
  const { code, stderr } = await run("validate", {
    "config.json": config,
    "tags/a.txt": "x",
    "tags/b.tag": "x",
  });
  assertEquals(code, 0);
  assertMatch(stderr, /Skipped 2 files, such as tags.a.txt, tags.b.tag\..*\n.*no .md file/);
  const script = `echo x > tags/$'caf\\xe9.md'; mkdir tags/$'th\\xe9'; exec "$@"`;
  const files = { "config.json": config, "tags/a.md": "x" };
  const odd = await spawn(["-c", script, "-", Deno.execPath(), ...commandOf("chat")], {
    files,
    program: "bash",
  }).finish("!a");
  assertEquals([odd.stderr.match(/its name is not UTF-8/g)?.length, odd.stdout], [2, "x\n"]);
});

inFolder("a file that goes away while its folder is read is named as that", (home) => {
  Deno.symlinkSync(`${home}/nowhere`, `${home}/a`);
  Deno.writeTextFileSync(`${home}/b.md`, "x");
  // The warning about the first comes after the listing, and before the second is read.
  const [{ problems }] = atOnce(new Folders().read([home], () => Deno.removeSync(`${home}/b.md`)));
  assertMatch(problems[0].text, /went away/);
});

function fill(folder) {
  Deno.mkdirSync(`${folder}/Sub`, { recursive: true });
  for (let i = 100; i < 400; i++) Deno.writeTextFileSync(`${folder}/Sub/${i}.md`, folder);
}
const DEPLOYS = {
  swapped(home) {
    fill(`${home}/new`);
    Deno.renameSync(`${home}/tags`, `${home}/old`);
    Deno.renameSync(`${home}/new`, `${home}/tags`);
  },
  // On ext4, the new folder gets the old one's inode.
  remade(home) {
    Deno.removeSync(`${home}/tags`, { recursive: true });
    fill(`${home}/tags`);
  },
  "moved and linked back"(home, read) {
    Deno.renameSync(`${home}/tags`, `${home}/moved`);
    assertEquals(read(), []);
    Deno.symlinkSync(`${home}/moved`, `${home}/tags`);
  },
};
for (const [name, deploy] of Object.entries(DEPLOYS)) {
  inFolder(`a folder that is ${name} is noticed in one look, and stays watched`, async (home) => {
    fill(`${home}/tags`);
    const folders = new Folders();
    const [read, look] = [
      () => atOnce(folders.read([`${home}/tags`], () => {})),
      () => folders.changes.look(),
    ];
    read();
    const before = look();
    await sleep(20); // A file's times are only so exact.
    deploy(home, read);
    const deployed = look();
    assertEquals([deployed > before, look()], [true, deployed]);
    read();
    Deno.writeTextFileSync(`${home}/tags/Sub/399.md`, "Saved");
    assert(look() > deployed);
  });
}

inFolder("a linked file is noticed when its target comes back", (home) => {
  Deno.mkdirSync(`${home}/tags`);
  Deno.symlinkSync(`${home}/target`, `${home}/tags/a.md`);
  const folders = new Folders();
  assertEquals(atOnce(folders.read([`${home}/tags`], () => {})), []);
  const before = folders.changes.look();
  Deno.writeTextFileSync(`${home}/target`, "Back");
  assert(folders.changes.look() > before);
});

Deno.test("a file in a nested folder has the checks of the folder above", async () => {
  const files = {
    "config.json": { ...config, categories: { Staff: { checks: { dmOnly: true } }, Doors: {} } },
    "tags/Staff/Doors/back.md": "1234",
  };
  assertEquals(
    (await run("chat", files, "!back")).stdout,
    "Sorry, this command needs a direct message.\n",
  );
});

Deno.test("a file that TextEdit has named as rich text gets a warning", async () => {
  const files = { "config.json": config, "tags/a.md": "A", "tags/meet.md.rtf": "{\\rtf1}" };
  assertMatch((await run("validate", files)).stderr, /Skipped 1 file.*meet.md.rtf.*as plain text/);
});

Deno.test("folders that are nested too deep are refused with the limit", async () => {
  const nested = (depth) => ({ "config.json": config, [`tags/${"d/".repeat(depth)}a.md`]: "A" });
  assertEquals((await run("chat", nested(64), "!a")).stdout, "A\n");
  const { code, stderr } = await run("validate", nested(1000));
  assertEquals(code, 1);
  assertMatch(stderr, /error: commandFolders\[0\]: .*limit of 64 levels/);
});

online("a file that is saved as Windows-1252 gets its notice at once", {
  config,
  files: { "tags/a.md": "A" },
}, async (discord, bot) => {
  bot.write("tags/a.md", Uint8Array.of(0x63, 0x61, 0x66, 0xe9));
  await bot.logged(/a.md:1:1: notice: .*Windows-1252[^]*Reloaded/);
  assertEquals((await discord.ask("!a")).content, "café");
});
