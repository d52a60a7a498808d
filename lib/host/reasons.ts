/** Puts into words, for the owner, why the core gave a command no answer. */
import { failedCheck } from "../commands/checks.ts";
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
export function describeSilence({ reason, command }: Silence, asker: Asker): string {
  switch (reason) {
    case "banned":
      return `user ${asker.id} is banned, in "bannedUsers" or with the ban command.`;
    case "cooldown":
      return "its cooldown has not ended. Only the first call that comes too soon is told so.";
    case "top-level checks": {
      const needs = unescape(describeCheck(failedCheck(command.checks, asker)!, say));
      return `the checks at the top of the config need ${needs}. A user is told so once a minute.`;
    }
    case "disabled":
      return whyDisabled(command);
  }
}

function whyDisabled(command: Command): string {
  const { switchedOff } = command;
  if (switchedOff === "stored text") {
    return 'its stored text has an error. "command show" in that server says what to fix.';
  }
  const file = fileOf(command.target ?? command) ?? "the config";
  if (!switchedOff) return `it is disabled. To switch it on, remove "disabled" in ${file}.`;
  const where = switchedOff === "file" ? file : "the config";
  return `it is switched off by an error in ${where}. "deno task validate" says what to fix.`;
}
