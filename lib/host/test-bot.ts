/** `testBot`, with which people who write commands in code can test them without Discord. */
import { handle } from "../../commands.ts";
import { withoutEmbed } from "../commands/replies.ts";
import { createWorld } from "../commands/world.ts";
import { compile, readSources } from "../compile/load.ts";
import type { Program } from "../compile/program.ts";
import { formatProblems } from "../config/problems.ts";
import type { Asker } from "../model/message.ts";
import { atOnce } from "../text/steps.ts";
import { log } from "./log.ts";

/**
 * Makes a bot for a test. Returns a function that sends the bot a message and resolves to the text
 * of each reply. `config` is an object, or the text of a config file. Throws if it has errors.
 *
 * The test bot needs no Deno permissions, so it reads no `commandFolders` and stores nothing. By
 * default, a message comes from user 1 in the trusted server 1, who has no roles or Discord
 * permissions. Pass `asker` to change that. The bot itself is user 2.
 */
export function testBot(
  config: object | string,
  { commands: code, hooks }: Program = {},
): (text: string, asker?: Partial<Asker>) => Promise<string[]> {
  const text = typeof config === "string" ? config : JSON.stringify(config, null, 2);
  const { catalog, problems } = atOnce(
    compile(readSources([{ file: "config", text }], code), { code }),
  );
  if (!catalog) throw new Error(formatProblems(problems).join("\n"));
  formatProblems(problems).forEach(log);
  const world = { ...createWorld(log, hooks), botId: "2" };
  return async (text, who) => {
    const asker = { id: "1", channelId: "1", guildId: "1", isTrusted: true, ...who };
    const { replies } = await handle(catalog, { text, asker }, world);
    return replies.flatMap(withoutEmbed).map((reply) => reply.text);
  };
}
