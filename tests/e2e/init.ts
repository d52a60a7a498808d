import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { inFolder, runIn } from "../loopback/editing.ts";
import { commandOf, onFullDisk, ROOT, spawn } from "../loopback/process.ts";
import { sh } from "../origin.ts";

const init = (home, folder, files = {}) =>
  spawn([...commandOf("init"), folder], { home, files }).finish();
const read = (file) => Deno.readTextFileSync(file);

inFolder("a new folder's schema resolves, and its snapshots name no machine", async (home) => {
  await init(home, "it's a bot");
  const bot = `${home}/it's a bot`;
  assert(existsSync(join(bot, parse(read(`${bot}/config.json`)).$schema)));
  const files = { "tags/odd.md": "---\ntitel: A\n---\nB" };
  assertEquals((await spawn(["task", "snapshots", "-u"], { home: bot, files }).finish()).code, 0);
  assertMatch(read(`${bot}/bot.snap`), /tags\/odd\.md: warning/);
  assertNotMatch(read(`${bot}/bot.snap`), new RegExp(`${home}|${ROOT}`));
  assertMatch((await init(home, "it's a bot")).stdout, /^Added nothing/);
});

inFolder("init adds only what is missing, and says what", async (home) => {
  const config = '{"$schema": "./docs/config.schema.json"}';
  const files = { "config.json": config, ".gitignore": "notes\ndata/" };
  assertMatch(
    (await init(home, ".", files)).stdout,
    /^Added .gitignore, deno.json, .gitattributes, bot.snap to .*\n.*"\$schema": "\.\./,
  );
  assertEquals([read(`${home}/config.json`), existsSync(`${home}/tags`)], [config, false]);
  assertMatch(
    read(`${home}/.gitignore`),
    /^!tags\/\nnotes\ndata\/\n\.env\*\nauth\.json\n\/data\/\n/,
  );
  assertMatch((await init(home, ".")).stdout, /^Added nothing/);
});

const ANSWERS = [
  "tags/FAQ/Data/b.md",
  "tags/a.log/c.md",
  "tags/backup.sqlite.md",
  "tags/data/backup.md",
];
const PRIVATE = ["data/bot.sqlite", "backup.sqlite", "bot.log", "tags/bot.log", ".env"];
/** What release 1.3.0 writes, without the two lines that the changelog says to delete. */
const EARLIER_LINES_KEPT = ".env*\nauth.json\nnohup.out\n";

for (const isNew of [true, false]) {
  const folder = isNew ? "a new folder" : "a folder that is fixed as the manual says";
  inFolder(`Git keeps every answer of ${folder}, and no data or log`, async (home) => {
    const files = Object.fromEntries([...ANSWERS, ...PRIVATE].map((name) => [name, "Text"]));
    await init(home, ".", { ...files, "config.json": {} });
    // Git ignores letter case on macOS and Windows.
    await sh(home, "git init -q && git config core.ignoreCase true");
    // Vim's usual global ignore file has this line.
    await sh(home, "echo tags > .git/global && git config core.excludesFile .git/global");
    if (!isNew) await init(home, ".", { ".gitignore": EARLIER_LINES_KEPT });
    const kept = (await sh(home, "git add . && git ls-files")).split("\n");
    assertEquals(kept.filter((name) => name in files), ANSWERS);
  });
}

inFolder("CadenceBot's two files get no starter, and share their snapshots", async (home) => {
  const saying = (text) => ({ customCommands: { equalTo: { [text]: text } } });
  await init(home, ".", { "default-config.json": saying("one") });
  assert(!existsSync(`${home}/config.json`));
  const args = ["task", "snapshots", "-u"];
  await spawn(args, { home, files: { "config.json": saying("two") } }).finish();
  assertMatch(read(`${home}/bot.snap`), /^one \(1\): one\ntwo \(1\): two$/m);
});

inFolder("init says what it can't do", async (home) => {
  assertMatch((await init(home, ROOT)).stderr, /^That is the project's folder/);
  assertMatch((await init(home, "a", { a: "A file" })).stderr, /^Can't write to a: /);
  assertMatch((await init(home, "b", { "b/deno.json": {} })).stderr, /has no tasks for the bot/);
  assertMatch(
    (await init(home, "c", { "c/config.json": "{" })).stdout,
    /^config.json:1.*error[^]*Made no snapshots/m,
  );
  assertMatch((await init(home, "e,f")).stdout, /no comma/);
  const running = await spawn([...commandOf("start"), "init", "d"], { home }).finish();
  assertMatch(running.stderr, /deno task init FOLDER/);
});

inFolder("init names a deno.json that points to no project, or to another", async (home) => {
  await init(home, "it's a bot");
  assertMatch((await init(home, "it's a bot")).stdout, /^Added nothing/);
  const files = { "moved/deeper/deno.json": read(`${home}/it's a bot/deno.json`) };
  files["moved/deeper/deno.json"] = files["moved/deeper/deno.json"]
    .replace(/--config '.*?\/deno\.json'/g, String.raw`--config '../it'\"'\"'s gone/deno.json'`);
  const { code, stderr } = await init(home, "moved/deeper", files);
  assertEquals(code, 1);
  assertMatch(stderr, /project in \.\.\/it's gone, but it is not there.*delete that file/);
  const other = await init(home, "moved/deeper", { "moved/it's gone/main.ts": "" });
  assertMatch(other.stderr, /runs another copy of the project/);
});

for (const [umask, modes] of [["022", "644 755"], ["077", "600 700"]]) {
  inFolder(`all that the bot creates follows the umask ${umask}`, async (home) => {
    const made = await sh(
      home,
      `umask ${umask} && deno task -q --config "${ROOT}deno.json" init bot >&2 && cd bot &&
      sed -i 's/"slash": true,/& "editors": { "ownerOnly": true },/' config.json &&
      echo '!command add a One' | deno task chat >&2 && deno task export terminal >&2 &&
      test -f data/export/terminal/a.md && find . -printf '%m\\n' | sort -u | xargs`,
    );
    assertEquals(made, `${modes}\n`);
  });
}

inFolder("after a full disk, a second init makes the same folder as a first", async (home) => {
  await init(home, "whole");
  for (const bytes of [20, 90, 300, 700, 1600]) {
    const { stdout, stderr } = await onFullDisk(
      [...commandOf("init"), `${bytes}`],
      { home },
      bytes,
    );
    assertMatch(stdout + stderr, bytes < 1600 ? /too large.*Free some disk space/ : /Made no snap/);
    await init(home, `${bytes}`);
    await sh(home, `diff -r whole ${bytes}`);
  }
});

inFolder("an export that fails leaves the earlier one, and nothing half written", async (home) => {
  await runIn(home, ["!command add a One", `!command add b ${"Two ".repeat(100)}`]);
  const args = [...commandOf("export"), "terminal"];
  await runIn(home, [], { args });
  const { code, stderr } = await onFullDisk(args, { home });
  assertEquals(code, 1);
  assertMatch(stderr, /^Can't write data\/export\/terminal: .*Free some disk space/);
  const exported = () => sh(home, "cd data/export && find * -type f | sort | xargs");
  assertEquals(await exported(), "terminal/a.md terminal/b.md\n");
  // A run that is killed leaves its draft behind.
  await runIn(home, [], { args, files: { "data/export/terminal.unfinished/a.md": "O" } });
  assertEquals(await exported(), "terminal.1/a.md terminal.1/b.md terminal/a.md terminal/b.md\n");
});

inFolder("init keeps the bytes of a .gitignore, and a link to it", async (home) => {
  await sh(home, `printf '\\357\\273\\277priv\\351\\n' > mine && ln -s mine .gitignore`);
  await init(home, ".");
  await sh(
    home,
    `test -L .gitignore && LC_ALL=C grep -x "$(printf 'priv\\351')" mine && grep auth mine`,
  );
});
