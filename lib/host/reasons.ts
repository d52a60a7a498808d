/** Explains to the bot's owner why a command that someone called got no answer. */
import { fileOf } from "../compile/commands/files.ts";
import type { Command } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import type { Silence } from "../model/outcome.ts";
import { describeCheck } from "../model/phrases.ts";
import { createSay } from "../model/sentences.ts";
import { unescape } from "../text/markup.ts";

/** The log is in English, even if the config translates the bot's messages. */
const say = createSay();

/** The cause and its remedy, as the end of a sentence such as "No answer to !rules: …". */
export function describeSilence({ reason, command, check }: Silence, asker: Asker): string {
  switch (reason) {
    case "banned":
      return `user ${asker.id} is banned, in "bannedUsers" or with the ban command.`;
    case "cooldown":
      return "its cooldown has not ended. Only the first call that comes too soon is told so.";
    case "top-level checks": {
      const needs = unescape(describeCheck(check!, say));
      return `the checks at the top of the config need ${needs}. A user is told so once a minute.`;
    }
    case "disabled":
      return whyDisabled(command, asker);
  }
}

function whyDisabled(command: Command, { guildId }: Asker): string {
  const { switchedOff } = command;
  if (switchedOff === "stored text") {
    return "its stored text has an error, or a category that the config doesn't list. " +
      '"command show" in that server says what to fix.';
  }
  const file = fileOf(command.target?.disabled ? command.target : command) ?? "the config";
  // A command that was made in chat has its server and its name in place of a file's path.
  if (file.startsWith(`${guildId}/`)) return 'it is disabled. Change that with "command edit".';
  if (!switchedOff) return `it is disabled. To switch it on, remove "disabled" in ${file}.`;
  const where = switchedOff === "file" ? file : "the config";
  return `it is switched off by an error in ${where}. "deno task validate" says what to fix.`;
}
