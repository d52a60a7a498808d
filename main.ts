/** The entry: flags -> config -> Discord or terminal. */
import { parseArgs } from "node:util";
import { loadFiles } from "./lib/config/files.ts";
import { formatProblem } from "./lib/config/problems.ts";
import { Fatal } from "./lib/log.ts";
import { chat } from "./lib/terminal.ts";
import { findToken, setting, TOKEN_HELP } from "./lib/token.ts";

async function main(args: string[]): Promise<void> {
  const { values, positionals: [task = "start"] } = parseArgs({
    args,
    options: { config: { type: "string", multiple: true } },
    allowPositionals: true,
  });

  const { catalog, problems } = loadFiles(values.config ?? []);
  for (const problem of problems) console.error("%s", formatProblem(problem));
  if (!catalog) throw new Fatal("The config has errors. Mend them and try again.");
  if (task === "validate") return console.log("The config is valid.");

  const world = { now: Date.now, random: Math.random };
  const token = task === "start" ? findToken() : undefined;
  if (token) {
    const { goOnline } = await import("./lib/discord/client.ts");
    await goOnline(catalog, world, { token, apiUrl: setting("DISCORD_API_URL") });
  } else if (!await chat(catalog, world) && task === "start") {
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
