import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { botOf, sampleConfig } from "../bot.ts";
import { commandOf, ROOT, spawn } from "../loopback/process.ts";

const run = (
  task,
  input = "",
  files: object = { "config.json": sampleConfig },
  args: string[] = [],
  env = {},
) => spawn([...commandOf(task), ...args], { files, env }).finish(input);
const saying = (response) => ({ customCommands: { equalTo: { hi: response } } });

Deno.test("piped, stdout has the replies and nothing else", async () => {
  const input = "Cadence help other\r\nchat\nCadence echo to @bo mail a@b.c 100%s @here";
  const section = await botOf().ask("Cadence help other");
  assertEquals(await run("start", input), {
    code: 0,
    stdout: `${section}\nSpecial delivery for @bo: mail a@b.c 100%s @here\n`,
    stderr: "",
  });
});

Deno.test("no token, no terminal and no input is a misconfigured service", async () => {
  const { code, stderr } = await run("start");
  assertEquals(code, 1);
  assertMatch(stderr, /token is missing.*DISCORD_TOKEN/);
  assertEquals((await run("chat")).code, 0);
});

Deno.test("chat stays in the terminal even with a token", async () => {
  const { stdout } = await run("chat", "Cadence echo a", undefined, [], { DISCORD_TOKEN: "x" });
  assertEquals(stdout, "a\n");
});

Deno.test("config.json in the working folder is used, unless --config names others", async () => {
  const files = { "config.json": saying("own"), "a.json": saying("a"), "b.json": saying("b") };
  assertEquals((await run("start", "hi", files)).stdout, "own\n");
  const layers = ["--config", "a.json", "--config=b.json"];
  assertEquals((await run("start", "hi", files, layers)).stdout, "b\n");
});

Deno.test("with a broken restriction on a command the bot runs, and validate exits 1", async () => {
  const equalTo = { door: { response: "1234", role: "Mods" }, hi: "Hello" };
  const files = { "config.json": { customCommands: { equalTo } } };
  const { code, stdout, stderr } = await run("chat", "door\nhi", files);
  assertEquals([code, stdout], [0, "Hello\n"]);
  assertMatch(stderr, /door.role: .*is switched off/);
  assertEquals((await run("validate", "", files)).code, 1);
});

Deno.test("validate exits 1 on an error and 0 on a warning, with no stack trace", async () => {
  const warned = await run("validate", "", { "config.json": saying("%s") });
  assertEquals(warned.code, 0);
  assertMatch(warned.stderr, /^config\.json:4:7: warning: /);
  for (const args of [[], ["--config", "missing.json"], ["--config", "."]]) {
    const { code, stderr } = await run("validate", "", { "config.json": saying({}) }, args);
    assertEquals(code, 1);
    assertMatch(stderr, /error: /);
    assertNotMatch(stderr, /\n +at /);
  }
});

Deno.test("under deno task, files are the user's, and else the clone's", async () => {
  const files = { "config.json": saying("own"), "a.json": saying("a") };
  const task = (files, ...args) =>
    spawn(["task", "-q", "--config", `${ROOT}deno.json`, ...args], { files }).finish("hi");
  assertEquals((await task(files, "chat", "--config", "a.json")).stdout, "a\n");
  assertEquals((await task(files, "chat")).stdout, "own\n");
  assertEquals((await task({}, "validate")).stdout, `No errors in ${ROOT}config.json.\n`);
  assertEquals((await run("chat", "hi", files, [], { INIT_CWD: ROOT })).stdout, "own\n");
});

Deno.test("the command line: help, version, wrong usage, and what init prints", async () => {
  const main = (...args) => run("start", "", {}, args);
  assertMatch((await main("--help")).stdout, /^Usage: cadence-bot/m);
  assertMatch((await main("--version")).stdout, /^cadence-bot \d+\.\d+\.\d+\n$/);
  const { code, stdout, stderr } = await main("--confg", "a");
  assertEquals([code, stdout], [2, ""]);
  assertMatch(stderr, /^Unknown option '--confg'\. Did you mean "--config"\?\n/);
  const files = { "config.json": (await run("init")).stdout };
  assertMatch((await run("chat", "!hello", files)).stdout, /^Hi there/);
  assertMatch(
    (await run("reference", "", files)).stdout,
    /^# Robin help\n[^]*^## !hello$/m,
  );
});

Deno.test("what messages prints is a config, and a translation of it applies", async () => {
  const german = (await run("messages")).stdout.replace("Usage:", "Aufruf:");
  const files = { "a.json": sampleConfig, "b.json": german };
  assertEquals(await run("chat", "Cadence echo", files, ["-c", "a.json", "-c", "b.json"]), {
    code: 0,
    stdout: "<text> is missing. Aufruf: Cadence echo <text>\n",
    stderr: "",
  });
});

Deno.test("the starter's optional line works once it is no comment", async () => {
  const config = (await run("init")).stdout.replace(/\/\/ (?=")/g, "");
  const files = { "config.json": config, "tags/faq.md": "Ask." };
  assertEquals(await run("chat", "!faq", files), {
    code: 0,
    stdout: "Ask.\n",
    stderr: "",
  });
});

Deno.test("in CadenceBot's folder, both of its files are read, or the one that is there", async () => {
  const defaults = { "default-config.json": saying("default") };
  for (const [own, stdout] of [[{}, "default\n"], [{ "config.json": saying("own") }, "own\n"]]) {
    const files = { ...defaults, ...Object(own) };
    assertEquals(await run("chat", "hi", files), { code: 0, stdout, stderr: "" });
  }
});

Deno.test("a .env that is far too large is refused with the limit, and one below it is read", async () => {
  const start = (size) => run("start", "", { "config.json": {}, ".env": "a".repeat(size) });
  assertMatch(
    (await start(30e6)).stderr,
    /^Can't read .env: it is over the limit of 1 MB[^\n]*\n$/,
  );
  assertMatch((await start(1e6)).stderr, /^The token is missing/);
});
