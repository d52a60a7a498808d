/** The entry: flags -> config -> Discord or terminal. */
import { parseFlags } from "./lib/cli.ts";
import type { Program } from "./lib/code.ts";
import { watchConfig } from "./lib/config/watch.ts";
import { createCooldowns } from "./lib/cooldowns.ts";
import { Fatal, log } from "./lib/log.ts";
import { chat } from "./lib/terminal.ts";
import { findApiUrl, findToken, TOKEN_HELP } from "./lib/token.ts";

export { type Context, defineCommand, type Hooks, type Program } from "./lib/code.ts";

async function main(args: string[], program: Program): Promise<void> {
  const { task, files, shards } = parseFlags(args);
  const live = watchConfig(files, program.commands);
  if (task === "validate") return console.log("The config is valid.");

  const world = {
    now: Date.now,
    random: Math.random,
    log,
    cooldowns: createCooldowns(),
    hooks: program.hooks,
  };
  const token = task === "start" ? findToken() : undefined;
  if (token) {
    const { goOnline } = await import("./lib/discord/client.ts");
    await goOnline(live, world, { ...program, token, apiUrl: findApiUrl(), shards });
    Deno.exit(0);
  } else if (!await chat(live, world) && task === "start") {
    throw new Fatal(`The token is missing, and there is no terminal to chat in. ${TOKEN_HELP}`);
  }
}

/** Runs the bot as the command line says, with any commands in code. */
export async function start(program: Program = {}): Promise<void> {
  await main(Deno.args, program).catch((error) => {
    if (!(error instanceof Fatal)) throw error;
    console.error("%s", error.message);
    Deno.exit(error.exitCode);
  });
}

if (import.meta.main) await start();
