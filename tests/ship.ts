/** From a clone to the installed command and the built file. Needs git, and the npm registry. */
import { assert, assertEquals, assertMatch } from "./assert.ts";
import { botOf, sampleConfig } from "./bot.ts";
import { startDiscord } from "./loopback/discord.ts";
import { EDITABLE } from "./loopback/editing.ts";
import { onFullDisk, spawn } from "./loopback/process.ts";
import { TOKEN } from "./loopback/world.ts";
import { commitProject, sh, steps } from "./origin.ts";

async function run(program, args, { input = "", env = {} } = {}) {
  const { code, stdout, stderr } = await spawn(args, { program, env }).finish(input);
  assertEquals(code, 0, stderr);
  return stdout;
}

Deno.test("a clone installs, and what it builds runs without it", async (t) => {
  const home = Deno.makeTempDirSync();
  const [clone, built] = [`${home}/clone`, `${home}/cadence-bot.js`];
  const section = await botOf().ask("Cadence help other");
  const input = "Cadence help other";
  const task = (name) =>
    run(Deno.execPath(), ["task", "--config", `${clone}/deno.json`, name], {
      env: { DENO_INSTALL_ROOT: home },
    });

  await commitProject(`${home}/origin`);
  // As Git for Windows clones by default.
  await run("git", ["clone", "--config", "core.autocrlf=true", `file://${home}/origin`, clone]);

  await t.step("its snapshots pass, fail briefly after an edit, and are updated", async () => {
    const deno = (...args) => spawn(args, { home: clone, env: { RUST_BACKTRACE: "0" } }).finish();
    const snapshots = (...args) => deno("task", "snapshots", ...args);
    assertEquals([(await snapshots()).code, (await deno("fmt", "--check")).code], [0, 0]);

    const config = JSON.parse(sampleConfig);
    const save = (file, text) => Deno.writeTextFileSync(`${clone}/${file}`, text);
    const test = (...args) => deno("test", ...args, "tests/shipped.test.ts");
    config.customCommands.equalTo["Cadence hello"] = "Hi there!";
    save("config.json", JSON.stringify(config));
    const { stdout } = await test();
    assertMatch(stdout, /^ +\+ +> - Cadence hello - Prints[^]*run: deno test -u$/m);
    assert(stdout.split("\n").length < 60, stdout);
    assertEquals([(await test("-u")).code, (await snapshots()).code], [0, 0]);

    Deno.mkdirSync(`${clone}/mine`);
    save("mine/map.md", "Left");
    save("config.json", JSON.stringify({ ...config, commandFolders: ["mine"] }));
    assertEquals((await snapshots("-u")).code, 0);
    assertMatch((await test("-u")).stdout, /may not read commandFolders.*deno task snapshots/);
    save("mine/map.md", "Right");
    assertMatch((await snapshots()).stdout, /^ +- Left\n +\+ Right$[^]*deno task snapshots -u/m);
  });

  Deno.writeTextFileSync(`${clone}/config.json`, sampleConfig);

  await t.step("a Deno that is too old gets one line", async () => {
    await run("npm", ["install", "--silent", "--prefix", `${home}/old`, "deno@2.5.6"]);
    const program = `${home}/old/node_modules/.bin/deno`;
    const env = { PATH: `${home}/old/node_modules/.bin:${Deno.env.get("PATH")}` };
    const old = spawn(["task", "--quiet", "start"], { program, env, home: clone });
    const { code, stderr } = await old.finish();
    assertEquals(code, 1);
    assertMatch(stderr, /^The bot needs Deno 2\.9 or later, and this is 2\.5\.6\..*\n$/);
  });

  await t.step("the README's line installs a Deno that kill stops, also with npm 12", async () => {
    await run("npm", ["install", "--silent", "--prefix", `${home}/npm`, "node@24", "npm@12"]);
    const [install] = steps("README.md", "npm install").split("\n");
    // That npm gets its Node from the package above, whose own install script may be blocked.
    await sh(
      home,
      "cd npm/node_modules/node && [ -e bin/node ] || node installArchSpecificPackage.js",
    );
    const PATH = `${home}/npm/node_modules/node/bin:${home}/npm/node_modules/.bin:${
      Deno.env.get("PATH")
    }`;
    assertMatch(await sh(home, `npm -v && ${install} --prefix global`, { PATH }), /^12\./);
    const discord = startDiscord();
    const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
    const bot = spawn(["task", "start"], { program: `${home}/global/bin/deno`, home: clone, env });
    await bot.logged(/Ready/);
    bot.child.kill("SIGTERM");
    await bot.logged(/Stopping/).finally(() => discord.close());
    assertEquals((await bot.finish()).code, 0);
  });

  await t.step("the installed command answers from another folder", async () => {
    await task("install");
    assertEquals(await run(`${home}/bin/cadence-bot`, [], { input }), `${section}\n`);
  });

  /** The permission is for data/ in whichever folder it is started. */
  async function stores(program) {
    const files = { "config.json": EDITABLE };
    const { stdout, stderr } = await spawn([], { program, files }).finish("!command add a One\n!a");
    assertEquals([stdout, stderr], ["Added !a. It says: One\nOne\n", ""]);
  }
  await t.step(
    "the installed command stores in that folder",
    () => stores(`${home}/bin/cadence-bot`),
  );

  /** The one other file that it may write. */
  async function keepsSnapshots(program) {
    const folder = Deno.makeTempDirSync({ dir: home });
    const snapshots = (args, config) =>
      spawn(["snapshots", ...args], { program, home: folder, files: { "config.json": config } })
        .finish();
    assertEquals((await snapshots(["-u"], EDITABLE)).code, 0);
    assertEquals((await snapshots([], EDITABLE)).code, 0);
    const { stdout } = await snapshots([], { ...EDITABLE, suggest: false });
    assertMatch(stdout, /^ +suggest: false \(was: true\)$[^]*run: cadence-bot snapshots -u/m);
    const { stderr } = await onFullDisk(["snapshots", "-u"], { program, home: folder });
    assertMatch(stderr, /left as it was/);
    assertEquals((await snapshots([], EDITABLE)).code, 0);
  }
  await t.step(
    "the installed command has snapshots",
    () => keepsSnapshots(`${home}/bin/cadence-bot`),
  );

  await task("build");
  Deno.renameSync(`${clone}/dist/cadence-bot.js`, built);
  Deno.chmodSync(built, 0o755);

  await t.step("a built-in config that is not UTF-8 is refused", async () => {
    Deno.writeFileSync(`${clone}/config.json`, Uint8Array.of(0xff, 0xfe, 123, 0, 125, 0));
    const { code, stderr } = await spawn([], { program: `${home}/bin/cadence-bot` }).finish(input);
    assertEquals(code, 1);
    assertMatch(stderr, /as UTF-8/);
  });

  Deno.removeSync(clone, { recursive: true });
  await t.step("the built file makes no folder, whose tasks would have no project", async () => {
    assertMatch((await spawn(["run", "-A", built, "init", "a"]).finish()).stderr, /deno task init/);
  });
  await t.step("the built file stores in its working folder", () => stores(built));
  await t.step("the built file has snapshots", () => keepsSnapshots(built));
  await t.step(
    "the built file answers in the terminal and on Discord, with no download",
    async () => {
      const discord = startDiscord();
      // An empty cache, and a registry that has no packages.
      const offline = { DENO_DIR: `${home}/empty`, NPM_CONFIG_REGISTRY: discord.url };
      const env = { ...offline, DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url };
      const bot = spawn([], { program: built, env });
      try {
        assertEquals(await run(built, [], { input, env: offline }), `${section}\n`);
        await bot.logged(/Registered 15/);
        assertEquals((await discord.ask(input)).content, section);
      } finally {
        await bot.kill();
        await discord.close();
      }
    },
  );
  Deno.removeSync(home, { recursive: true });
});
