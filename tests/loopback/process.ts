/** Runs the real bot as its own process, with the permissions that its task grants. */
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import project from "../../deno.json" with { type: "json" };
import { sampleConfig } from "../bot.ts";
import { startDiscord, until } from "./discord.ts";
import { TOKEN } from "./world.ts";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** The task's own command line, to run in another folder, and with no way out of loopback. */
export function commandOf(task, entry = "main.ts") {
  const words = project.tasks[task].replace(/'|,"\$INIT_CWD\/data"/g, "").split(" ").slice(1);
  return words.map((word) =>
    word.endsWith(".ts") ? ROOT + entry : word.replace(/^--allow-net=.*/, "--allow-net=127.0.0.1")
  );
}

/** Starts a program in a new folder, or in `home`, that holds `files`. It sees none of this process's settings. */
export function spawn(args, options = {}) {
  const { files = {}, env = {}, program = Deno.execPath(), home } = Object(options);
  const folder = home ?? Deno.makeTempDirSync();
  function write(name, content) {
    Deno.mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    if (content instanceof Uint8Array) return Deno.writeFileSync(`${folder}/${name}`, content);
    Deno.writeTextFileSync(
      `${folder}/${name}`,
      typeof content === "string" ? content : JSON.stringify(content, null, 2),
    );
  }
  for (const [name, content] of Object.entries(files)) write(name, content);
  const child = new Deno.Command(program, {
    args,
    cwd: folder,
    env: {
      NO_COLOR: "1",
      DENO_NO_UPDATE_CHECK: "1", // Deno asks its own site for news, whatever --allow-net says.
      DISCORD_TOKEN: "",
      DISCORD_API_URL: "",
      INIT_CWD: folder,
      ...env,
    },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();

  const output = { stdout: "", stderr: "" };
  const read = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
  };
  const exited = Promise.all([child.status, read("stdout"), read("stderr")])
    .then(([{ code }]) => ({ code, ...output }))
    .finally(() => home || Deno.removeSync(folder, { recursive: true }));
  return {
    child,
    folder,
    write,
    output,
    exited,
    logged: (pattern) => until(() => pattern.test(output.stderr), () => output.stderr),
    async finish(input = "") {
      await new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
      return exited;
    },
    async kill() {
      try {
        child.kill("SIGKILL");
      } catch { /* It has exited already. */ }
      await this.finish();
    },
  };
}

/** Runs Deno so that writing fails beyond the first `bytes` of any file, as on a full disk. */
export function onFullDisk(args, options, bytes = 200) {
  const script = `trap "" XFSZ; exec prlimit --fsize=${bytes} "$@"`;
  const program = options.program ?? Deno.execPath();
  return spawn(["-c", script, "bash", program, ...args], { ...options, program: "bash" }).finish();
}

export function startBot(discord, options = {}) {
  const { config = sampleConfig, args = [], env, entry, files, home } = Object(options);
  return spawn([...commandOf("start", entry), ...args], {
    home,
    files: { "config.json": config, ...files },
    env: { DISCORD_TOKEN: TOKEN, DISCORD_API_URL: discord.url, ...env },
  });
}

/** The tests of this file that mostly wait. They run side by side, as steps of one test. */
const waiting: [string, () => Promise<void>][] = [];

function sideBySide(name, test) {
  if (waiting.push([name, test]) > 1) return;
  Deno.test("tests that wait", async (t) => {
    const loose = { sanitizeOps: false, sanitizeResources: false, sanitizeExit: false };
    await Promise.all(waiting.map(([name, fn]) => t.step({ name, fn, ...loose })));
  });
}

/** A test with a Discord of its own, and the bot running against it. `waits` is for a slow one. */
export function online(
  name,
  options,
  test: (discord: ReturnType<typeof startDiscord>, bot: ReturnType<typeof spawn>) => unknown,
) {
  (options.waits ? sideBySide : Deno.test)(name, async () => {
    const discord = startDiscord(options.discord);
    options.before?.(discord);
    const bot = startBot(discord, options);
    try {
      if (options.ready !== false) await bot.logged(/Ready/);
      await test(discord, bot);
    } catch (error) {
      console.error(bot.output.stderr);
      throw error;
    } finally {
      await bot.kill();
      await discord.close();
    }
  });
}
