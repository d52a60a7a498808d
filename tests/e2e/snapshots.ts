/** The `snapshots` command, as an owner runs it in a bot's folder. */
import { existsSync } from "node:fs";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { inFolder } from "../loopback/editing.ts";
import { commandOf, onFullDisk, online, ROOT, spawn } from "../loopback/process.ts";

const CONFIG = { prefixes: ["!"], commandFolders: ["tags"] };
const VAULT = source("hidden: true\nchecks: {roles: [Mods]}", "Line one\nLine two");
const FILES = { "config.json": CONFIG, "tags/vault.md": VAULT };

const snapshots = (home, args: string[] = [], files = {}) =>
  spawn([...commandOf("snapshots"), ...args], { home, files }).finish();
const saved = (home) => Deno.readTextFileSync(`${home}/bot.snap`);

inFolder(
  "it writes only with -u, and a failure starts with who may run a command",
  async (home) => {
    const first = await snapshots(home, [], FILES);
    assertEquals([first.code, existsSync(`${home}/bot.snap`)], [1, false]);
    assertMatch(first.stderr, /^There is no bot.snap here yet.*deno task snapshots -u/);
    await snapshots(home, ["-u"]);
    assertEquals(await snapshots(home), {
      code: 0,
      stdout: "Read config.json and the folder tags. The bot matches bot.snap.\n",
      stderr: "",
    });

    const before = saved(home);
    const { code, stdout } = await snapshots(home, [], { "tags/vault.md": source("hidden: true") });
    assertEquals([code, saved(home)], [1, before]);
    assertMatch(stdout, /^Who may run.*\n {2}!vault: everyone \(was: the role Mods\)\n/);
    assertMatch(
      (await snapshots(home, ["--update"])).stdout,
      /^Who may[^]*updated bot.snap/,
    );
    assertEquals((await snapshots(home)).code, 0);
  },
);

inFolder("an error in a file or in the config fails them, also with -u", async (home) => {
  await snapshots(home, ["-u"], FILES);
  const before = saved(home);
  const mistyped = {
    ...CONFIG,
    customCommands: { equalTo: { "!a": { response: "A", role: "B" } } },
  };
  for (const broken of [{ "tags/vault.md": source("title: [a") }, { "config.json": mistyped }]) {
    for (const args of [[], ["-u"]]) {
      const { code, stderr } = await snapshots(home, args, { ...FILES, ...broken });
      assertEquals([code, saved(home)], [1, before]);
      assertMatch(stderr, /^\S+:\d+:\d+: error: /);
    }
  }
});

inFolder("--config works as it does for start, and saves no path of the machine", async (home) => {
  const args = ["--config", "config.json", "--config", `${home}/german.json`];
  const german = (tooSoon) => ({ "german.json": { messages: { tooSoon }, stray: 1 } });
  await snapshots(home, [...args, "-u"], { ...FILES, ...german("Warte.") });
  assertMatch(saved(home), /german\.json: warning/);
  assertNotMatch(saved(home), new RegExp(home));
  const { stdout } = await snapshots(home, args, german("Langsam."));
  assertMatch(
    stdout,
    /^ {2}messages.tooSoon: "Langsam." \(was: "Warte."\)\nRead config.json and german.json/m,
  );
  assertMatch(stdout, /run: deno task snapshots -u --config config.json --config /);
});

inFolder("a folder that is checked out with CRLF line ends passes", async (home) => {
  await snapshots(home, ["-u"], FILES);
  for (const file of ["bot.snap", ...Object.keys(FILES)].map((name) => `${home}/${name}`)) {
    Deno.writeTextFileSync(file, Deno.readTextFileSync(file).replaceAll("\n", "\r\n"));
  }
  assertEquals((await snapshots(home)).code, 0);
});

inFolder("a damaged file fails, and -u replaces it", async (home) => {
  const { code, stderr } = await snapshots(home, [], { ...FILES, "bot.snap": "Half a fi" });
  assertEquals(code, 1);
  assertMatch(stderr, /^bot.snap is damaged/);
  assertEquals([(await snapshots(home, ["-u"])).code, (await snapshots(home)).code], [0, 0]);
});

inFolder(
  "with the installed command's flags, only `snapshots` may write bot.snap",
  async (home) => {
    const program = `import { start } from "${ROOT}main.ts";
    const may = (path) => Deno.permissions.querySync({ name: "write", path }).state;
    await start({ commands: [{ trigger: "may", run: () => may("bot.snap") + " " + may("data") }] });`;
    const run = (write) =>
      spawn(["run", "-q", "--config", `${ROOT}deno.json`, "-RE", write, "program.ts", "chat"], {
        home,
        files: { ...FILES, "program.ts": program },
      }).finish("may");
    assertEquals((await run("--allow-write=data,bot.snap")).stdout, "prompt granted\n");
    assertEquals((await run("--allow-write=.")).stdout, "granted granted\n");
  },
);

const STAFF = { ...CONFIG, categories: { Staff: { checks: { roles: ["Mods"] } } } };

online("a reload logs each command that opened", {
  config: { ...STAFF, categories: { ...STAFF.categories, Open: {} } },
  files: { "tags/Staff/door.md": "1234", "tags/Staff/safe.md": "5678" },
}, async (_, bot) => {
  Deno.renameSync(`${bot.folder}/tags/Staff`, `${bot.folder}/tags/Open`);
  await bot.logged(/Reloaded the config. Commands: 0 added, 2 changed, 0 removed/);
  for (const name of ["door", "safe"]) {
    assertMatch(bot.output.stderr, new RegExp(`run !${name}: everyone \\(was: the role Mods\\)`));
  }
  assertMatch(bot.output.stderr, /warning: categories.Staff: Has checks, but no command/);
});

inFolder("a merge conflict is named, unless an answer is about one", async (home) => {
  await snapshots(home, ["-u"], FILES);
  const conflict = saved(home).replace(/^!vault \|.*/m, "<<<<<<< HEAD\n$&\n=======\n>>>>>>> x");
  assertMatch((await snapshots(home, [], { "bot.snap": conflict })).stderr, /has a merge conflict/);
  const { stdout } = await snapshots(home, ["-u"], {
    "tags/git.md": "Look for:\n```\n<<<<<<< HEAD\n=======\n>>>>>>> x\n```",
  });
  assertMatch(stdout, /^bot.snap has a merge conflict, so no changes can be shown/);
  assertEquals((await snapshots(home)).code, 0);
  Deno.removeSync(`${home}/tags/git.md`);
  assertMatch((await snapshots(home, ["-u"])).stdout, /^Removed !git\.\n[^]*updated bot.snap/);
});

inFolder(
  "a warning that moves, or whose file is spelled differently, is no change",
  async (home) => {
    await snapshots(home, ["-u"], { "config.json": '{"stray": 1}' });
    const moved = { "config.json": '// A comment\n{"stray": 1}' };
    assertEquals((await snapshots(home, ["--config", "./config.json"], moved)).code, 0);
  },
);

inFolder("--against compares with another file, and writes nothing", async (home) => {
  await snapshots(home, ["-u"], FILES);
  const base = saved(home);
  await snapshots(home, ["-u"], { "tags/new.md": "New", "base.snap": base, "empty.snap": "" });
  const updated = saved(home);
  const against = (file, ...more) => snapshots(home, ["--against", file, ...more]);
  const { code, stdout } = await against("base.snap");
  assertMatch(stdout, /^Added !new, for everyone:\n {2}\+ New\n.*\n.* differs from base.snap.\n$/);
  assertEquals([code, (await against("bot.snap")).code], [1, 0]);
  assertMatch((await against("empty.snap")).stdout, /^Added !vault, for the role Mods:$/m);
  assertMatch(
    (await against("none.snap")).stderr,
    /none.snap: it is not in .*name a copy of bot.snap/,
  );
  assertMatch((await against("config.json")).stderr, /it is not a whole snapshot file/);
  assertMatch((await against("tags")).stderr, /it is not an ordinary file/);
  assertEquals((await against("base.snap", "-u")).code, 2);
  assertEquals([saved(home), Deno.readTextFileSync(`${home}/base.snap`)], [updated, base]);
});

inFolder("a file from a later release is named as such, and -u replaces it", async (home) => {
  await snapshots(home, ["-u"], FILES);
  const later = { "bot.snap": saved(home).replace("= `3`", "= `4`") };
  assertMatch((await snapshots(home, [], later)).stderr, /^bot.snap is from a later release/);
  assertEquals([(await snapshots(home, ["-u"])).code, (await snapshots(home)).code], [0, 0]);
});

/** A bot whose file and folder have accents, stored in this Unicode form. One file has a warning. */
const accented = (form) => ({
  "config.json": { ...CONFIG, slash: true },
  ...Object.fromEntries(
    Object.entries({
      "tags/Caf\u00e9/\u00e9t\u00e9.md": source("titel: A"),
      "tags/Caf\u00e9/f.md": "F",
      "tags/Cafz/g.md": "G",
    })
      .map(([path, text]) => [path.normalize(form), text]),
  ),
});

inFolder("the snapshots are the same however a machine stores an accent", async (home) => {
  const savedFor = async (form) => {
    Deno.mkdirSync(`${home}/${form}`);
    await snapshots(`${home}/${form}`, ["-u"], accented(form));
    return saved(`${home}/${form}`);
  };
  const file = await savedFor("NFC");
  assertEquals(await savedFor("NFD"), file);
  assertMatch(file, /^!\u00e9t\u00e9 \|[^]*^tags\/Caf\u00e9\/\u00e9t\u00e9.md: warning/m);
});

inFolder(
  "a file of an earlier release, with accents as two characters, needs one -u",
  async (home) => {
    await snapshots(home, ["-u"], { "config.json": CONFIG, "tags/caf\u00e9.md": "A" });
    const file = saved(home);
    const { stdout } = await snapshots(home, ["-u"], { "bot.snap": file.normalize("NFD") });
    assertMatch(stdout, /^Renamed !cafe\\u0301 to !caf\u00e9\./);
    assertEquals(saved(home), file);
  },
);

inFolder(
  "on a full disk, -u leaves the old file whole, and a private file stays private",
  async (home) => {
    await snapshots(home, ["-u"], FILES);
    Deno.chmodSync(`${home}/bot.snap`, 0o600);
    const before = saved(home);
    const { code, stderr } = await onFullDisk([...commandOf("snapshots"), "-u"], {
      home,
      files: { "tags/vault.md": "Open" },
    });
    assertEquals([code, saved(home), existsSync(`${home}/bot.snap.unfinished`)], [
      1,
      before,
      false,
    ]);
    assertMatch(stderr, /^Can't write bot.snap, which is left as it was: .*Free some disk space/);

    // A run that is killed leaves its draft behind.
    const { stdout } = await snapshots(home, ["-u"], { "bot.snap.unfinished": "export const" });
    assertMatch(stdout, /!vault: everyone \(was: the role Mods\)/);
    assertEquals(Deno.statSync(`${home}/bot.snap`).mode! & 0o777, 0o600);
    assertEquals([(await snapshots(home)).code, existsSync(`${home}/bot.snap.unfinished`)], [
      0,
      false,
    ]);
  },
);

Deno.test("a command other than snapshots gives up both files that -u writes", async () => {
  const paths = ["bot.snap", "bot.snap.unfinished"];
  const program = `import { giveUpSnapshotFile } from "${ROOT}lib/host/files.ts";
    giveUpSnapshotFile();
    for (const path of Deno.args) console.log(Deno.permissions.querySync({ name: "write", path }).state);`;
  const args = ["run", `-W=${paths}`, "--config", `${ROOT}deno.json`, "a.ts", ...paths];
  const { stdout } = await spawn(args, { files: { "a.ts": program } }).finish();
  assertEquals(stdout, "prompt\nprompt\n");
});
