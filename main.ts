/** The entry: flags -> config -> Discord or terminal. */
import { parseFlags } from "./lib/cli.ts";
import { watchConfig } from "./lib/config/watch.ts";
import { Fatal } from "./lib/log.ts";
import { chat } from "./lib/terminal.ts";
import { findApiUrl, findToken, TOKEN_HELP } from "./lib/token.ts";

async function main(args: string[]): Promise<void> {
  const { task, files, shards } = parseFlags(args);
  const live = watchConfig(files);
  if (task === "validate") return console.log("The config is valid.");

  const world = { now: Date.now, random: Math.random };
  const token = task === "start" ? findToken() : undefined;
  if (token) {
    const { goOnline } = await import("./lib/discord/client.ts");
    await goOnline(live, world, { token, apiUrl: findApiUrl(), shards });
    Deno.exit(0);
  } else if (!await chat(live, world) && task === "start") {
    throw new Fatal(`The token is missing, and there is no terminal to chat in. ${TOKEN_HELP}`);
  }
}

if (import.meta.main) {
  await main(Deno.args).catch((error) => {
    if (!(error instanceof Fatal)) throw error;
    console.error("%s", error.message);
    Deno.exit(error.exitCode);
  });
}
