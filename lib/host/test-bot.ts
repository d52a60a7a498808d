/** A bot that lives in a function call, for a program's own tests. */
import { respond } from "../../commands.ts";
import { withoutEmbed } from "../commands/replies.ts";
import { createWorld } from "../commands/world.ts";
import { compile, readSources } from "../compile/load.ts";
import type { Program } from "../compile/program.ts";
import { formatProblems } from "../config/problems.ts";
import type { Asker } from "../model/message.ts";
import { log } from "./log.ts";

/**
 * Makes a bot for a test, and returns a function that says something to it and gives the text of
 * each answer. The config is an object, or a file's text. Its errors are thrown.
 *
 * It needs no permission, so it reads no `commandFolders` and stores nothing. The asker is user 1
 * in server 1, with no role or permission, unless you say otherwise. The bot is user 2.
 */
export function testBot(
  config: object | string,
  { commands: code, hooks }: Program = {},
): (text: string, asker?: Partial<Asker>) => Promise<string[]> {
  const text = typeof config === "string" ? config : JSON.stringify(config, null, 2);
  const { catalog, problems } = compile(readSources([{ file: "config", text }], code), { code });
  if (!catalog) throw new Error(formatProblems(problems).join("\n"));
  formatProblems(problems).forEach(log);
  const world = { ...createWorld(log, hooks), botId: "2" };
  return async (text, who) => {
    const asker = { id: "1", channelId: "1", guildId: "1", ...who };
    const replies = await respond(catalog, { text, asker }, world);
    return replies.flatMap(withoutEmbed).map((reply) => reply.text);
  };
}
