/** Reads the names of a server's commands, as editors type them. */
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

/** At four bytes each, that still makes a file's name. */
const LONGEST_NAME = 50;
/** As the usage shows a value. Mentions, emoji and links have such brackets of their own. */
const BRACKETED = /^<(?![@#/]|(?:a|t|id|https?)?:)([^<>]+)>$/;

/** Refuses what can't be a new name. */
export function checkName(server: Server, name: string, refusal: MessageKey = "badName"): string {
  if (fold(name) === EDITING && refusal === "badName") {
    throw new Refused(server.about("nameTaken", name));
  }
  if (fold(name) && [...name].length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(name)) {
    return name;
  }
  throw new Refused(server.say(refusal, { count: LONGEST_NAME }));
}

/** A new name is not looked up in the history, and can't have several words unquoted. */
type Kind = "new" | "existing";

function isStored({ db, id, keys }: Server, name: string, kind: Kind): boolean {
  return Boolean(ownerOf(keys, fold(name))) ||
    kind === "existing" && hasHistory(db, id, fold(name));
}

/** Reads all of a text as a name. `<wifi>` and `wifi:` are wifi, unless they are stored so. */
export function readName(server: Server, written: string, kind: Kind = "existing"): string {
  const quoted = readQuoted(written);
  const name = server.withoutPrefix(written);
  const inQuotes = quoted?.rest === "" ? server.withoutPrefix(quoted.word) : undefined;
  const stored = [inQuotes, name].find((each) => each && isStored(server, each, kind));
  const bare = name.replace(/^([^:]+):$/, "$1").replace(BRACKETED, "$1");
  return stored ?? inQuotes ?? (bare === name ? name : server.withoutPrefix(bare));
}

/** The name that an order starts with, and what follows it. By slash, the two come apart. */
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

/** The most words that are, or were, a name. So an order for a removed name hits no shorter name. */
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

/** A name in a form that is read back as itself, though it may itself start with a prefix. */
export function asArgument(server: Server, name: string): string {
  return server.withoutPrefix(name) === name ? name : withPrefix(server.prefix, name);
}
