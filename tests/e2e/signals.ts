/** Ctrl+Z and a closed terminal, for a bot that `deno task` started from a real shell. */
import { existsSync } from "node:fs";
import { assert, assertEquals } from "../assert.ts";
import { sleep, startDiscord, until } from "../loopback/discord.ts";
import { inFolder } from "../loopback/editing.ts";
import { commandOf, spawn } from "../loopback/process.ts";
import { TOKEN } from "../loopback/world.ts";

/** Runs a test with bash on a terminal of its own, in a new bot's folder. */
function atShell(name, test) {
  inFolder(name, async (home) => {
    await spawn([...commandOf("init"), "."], { home }).finish();
    const discord = startDiscord();
    const env = { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url, HISTFILE: "/dev/null" };
    const shell = spawn(["-qec", "PS1='shell> ' exec bash --norc -i", "/dev/null"], {
      home,
      program: "script",
      env,
    });
    const keyboard = shell.child.stdin.getWriter();
    async function press(keys, shown) {
      shell.output.stdout = "";
      await keyboard.write(new TextEncoder().encode(keys));
      await until(() => shown.test(shell.output.stdout), () => shell.output.stdout);
    }
    async function closeTerminal() {
      keyboard.releaseLock();
      await shell.kill();
    }
    try {
      await press("\r", /shell> /);
      await test({ press, closeTerminal, discord, home });
    } finally {
      await closeTerminal();
      await discord.close();
    }
  });
}

atShell("Ctrl+Z leaves the terminal chat working", async ({ press }) => {
  await press("deno task chat\r", /you> /);
  await press("\x1a", /Ctrl\+Z does nothing/);
  await press("!hello\r", /Hi there/);
  await press("\x03", /shell> /);
});

atShell("Ctrl+Z leaves the bot online, and Ctrl+C stops it", async ({ press, discord }) => {
  await press("deno task start\r", /Ready/);
  await press("\x1a", /Ctrl\+Z does nothing/);
  assert((await discord.ask("!hello")).content.startsWith("Hi there"));
  await press("\x03", /Stopping[^]*shell> /);
});

atShell("closing the terminal ends the bot", async ({ press, closeTerminal, discord }) => {
  // This is the last line that it logs. A line written to a closed terminal would also end it.
  await press("deno task start\r", /Registered/);
  await closeTerminal();
  await until(() => discord.gateway.closes.length);
});

atShell("with nohup it keeps running", async ({ press, closeTerminal, discord, home }) => {
  await press("nohup deno task start & echo $! > pid\r", /nohup\.out/);
  const log = `${home}/nohup.out`;
  await until(() => existsSync(log) && /Ready/.test(Deno.readTextFileSync(log)));
  try {
    await closeTerminal();
    await sleep(500);
    assert((await discord.ask("!hello")).content.startsWith("Hi there"));
  } finally {
    await spawn(["-c", "kill $(cat pid)"], { home, program: "bash" }).finish();
  }
  assertEquals(await until(() => discord.gateway.closes[0]), 1000);
});
