/** Answers `!command` with no verb, or with a verb that doesn't exist. */
import { describe, usage } from "../../help.ts";
import { failedCheck } from "../commands/checks.ts";
import { spell } from "../commands/prefixes.ts";
import { EDITING } from "../compile/slash/registration.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Asker, Spelling } from "../model/message.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { isTypoOf } from "../text/nearest.ts";

/** What other bots call the verbs. */
const ELSEWHERE: Record<string, string[]> = {
  add: ["create", "new", "make", "set"],
  edit: ["update", "change", "modify"],
  remove: ["delete", "del", "rm"],
  rename: ["move"],
  show: ["raw", "source", "info", "view"],
  list: ["all", "ls"],
  undo: ["revert", "restore"],
};

export function guide(
  { commands, say }: Catalog,
  text: string,
  { asker, spelling }: { asker: Asker; spelling: Spelling },
): string | undefined {
  const [first, typed] = text.split(/\s+/, 2).map(fold);
  if (first !== EDITING) return;
  const verbs = commands.filter(({ subcommand, checks }) =>
    subcommand && !failedCheck(checks, asker)
  );
  if (!verbs.length) return;
  const lines = verbs.map((verb) => `- ${escape(usage(verb, spelling))} - ${describe(verb, say)}`);
  if (!typed) return [say("editingDescription"), ...lines].join("\n");
  const meant = verbs.find(({ subcommand = "" }) =>
    [subcommand, ...ELSEWHERE[subcommand] ?? []].some((word) =>
      word === typed || isTypoOf(typed, word) && (word.length > 4 || word === subcommand)
    )
  );
  const guess = meant ? say("suggestion", { names: escape(spell(meant, spelling)) }) : "";
  return [`${say("noSuchVerb")} ${guess}`.trim(), ...lines].join("\n");
}
