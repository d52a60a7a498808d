/** For the tests of what is edited from chat. */
import { commandOf, ROOT, spawn } from "./process.ts";
import { guild } from "./world.ts";

export const EDITABLE = {
  prefixes: ["!"],
  slash: true,
  suggest: true,
  editors: { permissions: ["MANAGE_GUILD"] },
  enableDynamicBans: true,
  customCommands: { equalTo: { "!rules": "Be kind." }, startsWith: { "!say ": "%s" } },
};
/** A second server, which of two shards is on the second. */
export const ELSEWHERE = `${1n << 22n}`;
export const twoServers = () => [guild(), guild({ id: ELSEWHERE, channels: [] })];

/** Runs a test with a folder that outlives the bots in it. */
export function inFolder(name, test: (home: string) => unknown) {
  Deno.test(name, async () => {
    const home = Deno.makeTempDirSync();
    try {
      await test(home);
    } finally {
      Deno.removeSync(home, { recursive: true });
    }
  });
}

/** A task in that folder, on a terminal of its own. */
export function atTerminal(home, task, files = {}, entry?) {
  const args = commandOf(task, entry).toSpliced(1, 0, "--quiet", `--config=${ROOT}deno.json`);
  const command = [Deno.execPath(), ...args].map((word) => `'${word}'`).join(" ");
  return spawn(["-qec", command, "/dev/null"], { home, program: "script", files });
}

/** One run of the terminal bot, or of another task, in that folder. */
export function runIn(
  home,
  lines: string[],
  { config = Object(EDITABLE), args = commandOf("chat"), files = {} } = {},
) {
  return spawn(args, { home, files: { "config.json": config, ...files } }).finish(lines.join("\n"));
}
