import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { botOf } from "../bot.ts";
import { commandOf, spawn } from "../loopback/process.ts";

const run = (task, input = "", files = {}, args: string[] = [], env = {}) =>
  spawn([...commandOf(task), ...args], { files, env }).finish(input);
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
  const { stdout } = await run("chat", "Cadence echo a", {}, [], { DISCORD_TOKEN: "x" });
  assertEquals(stdout, "a\n");
});

Deno.test("config.json in the working folder is used, unless --config names others", async () => {
  const files = { "config.json": saying("own"), "a.json": saying("a"), "b.json": saying("b") };
  assertEquals((await run("start", "hi", files)).stdout, "own\n");
  const layers = ["--config", "a.json", "--config=b.json"];
  assertEquals((await run("start", "hi", files, layers)).stdout, "b\n");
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
