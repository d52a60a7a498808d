/**
 * Reads and checks the command name in what an editor typed, such as `door` in
 * `!command edit door New text`. Names may be quoted, start with the prefix, or have several words.
 */
import { EDITING } from "../compile/slash/registration.ts";
import type { Context } from "../model/command.ts";
import type { MessageKey } from "../model/sentences.ts";
import { ownerOf } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import { hasHistory } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import { withPrefix } from "../text/prefix.ts";
import { readQuoted } from "../text/quotes.ts";
import type { Server } from "./server.ts";

/** In characters. Even at four bytes each, a name is short enough to be a file name on export. */
const LONGEST_NAME = 50;
/**
 * Matches `<wifi>`, which people type because the usage line shows `<name>`. It doesn't match
 * mentions, emoji, timestamps or links, whose angle brackets are part of Discord's syntax.
 */
const BRACKETED = /^<(?![@#/]|(?:a|t|id|https?)?:)([^<>]+)>$/;

/** Returns `name` if it is valid for a new command, alias or category. Else throws `Refused`. */
export function checkName(server: Server, name: string, refusal: MessageKey = "badName"): string {
  if (fold(name) === EDITING && refusal === "badName") {
    throw new Refused(server.about("nameTaken", name));
  }
  if (fold(name) && [...name].length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(name)) {
    return name;
  }
  throw new Refused(server.say(refusal, { count: LONGEST_NAME }));
}

/**
 * Whether the editor is choosing a new name or referring to an existing command. Only an existing
 * name is also looked up in the undo history, and may have several words without quotes.
 */
type Kind = "new" | "existing";

function isStored({ db, id, keys }: Server, name: string, kind: Kind): boolean {
  return Boolean(ownerOf(keys, fold(name))) ||
    kind === "existing" && hasHistory(db, id, fold(name));
}

/**
 * Reads the whole of `written` as one name, without any quotes or prefix. `<wifi>` and `wifi:` both
 * mean `wifi`, unless a command is stored under exactly that spelling.
 */
export function readName(server: Server, written: string, kind: Kind = "existing"): string {
  const quoted = readQuoted(written);
  const name = server.withoutPrefix(written);
  const inQuotes = quoted?.rest === "" ? server.withoutPrefix(quoted.word) : undefined;
  const stored = [inQuotes, name].find((each) => each && isStored(server, each, kind));
  const bare = name.replace(/^([^:]+):$/, "$1").replace(BRACKETED, "$1");
  return stored ?? inQuotes ?? (bare === name ? name : server.withoutPrefix(bare));
}

/**
 * Splits an editor's request into the command's name and the text after it. A slash command has no
 * `typed` text to split, because Discord sends the two as separate arguments.
 */
export function splitName(
  server: Server,
  { args, rest: typed }: Pick<Context, "args" | "rest">,
  kind: Kind,
): { name: string; rest: string } {
  if (typed === undefined) {
    const [written, isForm] = [`${args.name}`, args.stamp !== undefined];
    const name = isForm ? server.withoutPrefix(written) : readName(server, written, kind);
    return { name, rest: `${args.text ?? args.new ?? ""}` };
  }
  const quoted = readQuoted(typed);
  if (quoted) return { name: server.withoutPrefix(quoted.word), rest: quoted.rest.trim() };
  const [first] = /^<[^<>\n]+>(?!\S)|^\S*/.exec(typed)!;
  const written = kind === "existing" && longestKnown(server, typed) || first;
  const rest = typed.slice(written.length).trim();
  const name = readName(server, written, kind);
  if (name === written || !BRACKETED.test(written)) return { name, rest };
  return { name, rest: (BRACKETED.exec(rest) ?? /^\[([^[\]]+)\]$/.exec(rest))?.[1] ?? rest };
}

/**
 * The longest run of words at the start of `typed` that is a command's name, or recently was.
 * Removed names count, so that after "opening hours" is removed, `edit opening hours …` doesn't
 * overwrite a command named "opening".
 */
function longestKnown(server: Server, typed: string): string | undefined {
  const [line] = typed.split("\n", 1);
  const inConfig = (key: string): boolean =>
    server.catalog.commands.some((command) => command.name !== undefined && command.key === key);
  return line.matchAll(/\S+/g).take(LONGEST_NAME / 2 + 2).toArray()
    .map((word) => line.slice(0, word.index + word[0].length))
    .findLast((written) => {
      const name = readName(server, written);
      return isStored(server, name, "existing") || inConfig(fold(name));
    });
}

/**
 * Writes a name so that reading it back gives the same name. Reading strips one prefix, so a name
 * that itself starts with the prefix needs another in front: "!x" becomes "!!x".
 */
export function asArgument(server: Server, name: string): string {
  return server.withoutPrefix(name) === name ? name : withPrefix(server.prefix, name);
}
