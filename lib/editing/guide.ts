/**
 * Shows the list of editing commands to an editor who types `!command` without a known verb (add,
 * edit and so on), or who uses another bot's syntax, such as `!tag create` or `!addcom`.
 */
import { describe, usage } from "../../help.ts";
import { failedCheck } from "../commands/checks.ts";
import { spell } from "../commands/prefixes.ts";
import { EDITING } from "../compile/slash/registration.ts";
import type { Catalog, Stored } from "../model/catalog.ts";
import { OTHER_BOTS } from "../model/other-bots.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { isTypoOf } from "../text/nearest.ts";

const FIRST_WORDS = new Set([
  EDITING,
  ...OTHER_BOTS.beforeVerb,
  ...Object.values(OTHER_BOTS.verbs).flatMap(({ alone }) => alone ?? []),
]);

/**
 * Whether a message that starts with the words `first` and `typed` is an attempt at `verb`. Typos
 * count only after our own `command`. After another bot's word, as in `!tag lisp`, what looks like
 * a typo may just as well be the name of a command.
 */
function means(verb: string, first: string, typed: string): boolean {
  const { words = [], alone } = OTHER_BOTS.verbs[verb] ?? {};
  if (first !== EDITING && !OTHER_BOTS.beforeVerb.includes(first)) return first === alone;
  return [verb, ...words].some((word) =>
    word === typed ||
    first === EDITING && isTypoOf(typed, word) && (word.length > 4 || word === verb)
  );
}

export function guide(
  { commands, say }: Catalog,
  text: string,
  { asker, spelling, near }: Parameters<Stored["guide"]>[1],
): string | undefined {
  const first = fold(/^\S*/.exec(text)![0]);
  if (!FIRST_WORDS.has(first)) return;
  const rest = fold(text).slice(first.length + 1);
  const [typed] = rest.split(" ", 1);
  const verbs = commands.filter(({ subcommand, checks }) =>
    subcommand && !failedCheck(checks, asker)
  );
  const meant = verbs.find(({ subcommand = "" }) => means(subcommand, first, typed));
  // If a command "!info" exists, "!tag info" is a request for it, and not for the verb "info".
  const isName = near?.keys.includes(rest) || commands.some(({ key }) => key === rest);
  if (!verbs.length || first !== EDITING && (!meant || isName)) return;
  const lines = verbs.map((verb) => `- ${escape(usage(verb, spelling))} - ${describe(verb, say)}`);
  if (!typed && !meant) return [say("editingDescription"), ...lines].join("\n");
  const guess = meant ? say("suggestion", { names: escape(spell(meant, spelling)) }) : "";
  return [`${say("noSuchVerb")} ${guess}`.trim(), ...lines].join("\n");
}
