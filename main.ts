#!/usr/bin/env -S deno run --v8-flags=--max-semi-space-size=2 --no-prompt -R -W=data,bot.snap,bot.snap.unfinished -E=DISCORD_TOKEN,DISCORD_API_URL,INIT_CWD,TERM,WS_NO_* --allow-net=discord.com,*.discord.gg,localhost,127.0.0.1,[::1]
/**
 * The program's entry point. It reads the command line, loads the config, and then runs the bot on
 * Discord or in the terminal, or does a one-off task such as `validate`. It also exports the API
 * for people who write commands in code.
 */
import "./lib/host/deno-version.ts";
import project from "./deno.json" with { type: "json" };
import { createWorld } from "./lib/commands/world.ts";
import type { Program } from "./lib/compile/program.ts";
import { jsonSchema } from "./lib/config/json-schema.ts";
import { parseFlags, USAGE } from "./lib/host/cli.ts";
import { giveUpSnapshotFile, returnToUser } from "./lib/host/files.ts";
import { exitIfFatal, Fatal, log, printable } from "./lib/host/log.ts";
import { watchConfig } from "./lib/host/reload.ts";
import { handleTerminalSignals } from "./lib/host/signals.ts";
import starter from "./lib/host/starter.json" with { type: "text" };
import { chat } from "./lib/host/terminal.ts";
import { findApiUrl, findToken, TOKEN_HELP } from "./lib/host/token.ts";
import { MESSAGES } from "./lib/model/sentences.ts";
import { reference } from "./lib/snapshots/reference.ts";

export { defineCommand, type Program } from "./lib/compile/program.ts";
export { testBot } from "./lib/host/test-bot.ts";
export type { CodeAnswer, Context } from "./lib/model/command.ts";
export type { Hooks } from "./lib/model/hooks.ts";

const print = (text: string): void => console.log("%s", printable(text.trimEnd()));

async function main(args: string[], program: Program): Promise<void> {
  const flags = parseFlags(args);
  const { task, files, shards, server, folder } = flags;
  if (task === "help") return print(USAGE);
  if (task === "version") return print(`cadence-bot ${project.version}`);
  if (task === "init" && !folder) return print(starter);
  if (task === "messages") return print(JSON.stringify({ messages: MESSAGES }, null, 2));
  if (task === "schema") return print(JSON.stringify(jsonSchema(), null, 2));

  handleTerminalSignals();
  if (task !== "snapshots") giveUpSnapshotFile();
  returnToUser();
  if (task === "snapshots") {
    const { passed, lines } = await (await import("./lib/host/snapshots.ts")).checkSnapshots(flags);
    print(lines.join("\n"));
    Deno.exit(passed ? 0 : 1);
  }
  if (folder) return print(await (await import("./lib/host/init.ts")).init(folder));
  if (server) {
    const { exportServer } = await import("./lib/store/export.ts");
    return print(
      await exportServer(server).catch(({ message }) => Promise.reject(new Fatal(message))),
    );
  }
  const live = await watchConfig(files, {
    code: program.commands,
    running: task === "start" || task === "chat",
  });
  if (task === "validate") return print(`No errors in ${live.origin}.`);
  if (task === "reference") return print(reference(live.catalog));

  const world = createWorld(log, program.hooks);
  const token = task === "start" ? findToken() : undefined;
  if (token) {
    // The Discord client is imported only when it is needed, so that chatting in the terminal
    // doesn't have to load the discordeno library.
    const { goOnline } = await import("./lib/discord/client.ts");
    await goOnline(live, world, { ...program, token, apiUrl: findApiUrl(), shards });
    Deno.exit(0);
  } else if (!await chat(live, world) && task === "start") {
    throw new Fatal(`The token is missing, and there is no terminal to chat in. ${TOKEN_HELP}`);
  }
}

/**
 * Does what the command line asks, with the commands and hooks of `program` added to the config's.
 * By default it runs the bot: on Discord if there is a token, and otherwise in the terminal. If the
 * config has errors at startup, the process exits.
 *
 * @example
 * ```ts
 * import { defineCommand, start } from "./main.ts";
 *
 * const double = defineCommand({
 *   trigger: "Cadence double",
 *   parameters: [{ name: "n", type: "integer" }],
 *   run: ({ args }) => `${2 * args.n}`,
 * });
 * await start({ commands: [double] });
 * ```
 */
export async function start(program: Program = {}): Promise<void> {
  await main(Deno.args, program).catch((error) => {
    exitIfFatal(error instanceof Deno.errors.NotCapable ? new Fatal(error.message) : error);
    throw error;
  });
}

if (import.meta.main) await start();
