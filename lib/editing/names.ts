/** Reads the names of a server's commands, as editors type them. */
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
/** As the usage shows a value. A mention, an emoji and a link have such brackets of their own. */
const BRACKETED = /^<(?![@#]|a?:|t:|https?:)([^]+)>$/;

/** Refuses what can't be a name. */
export function checkName({ say }: Server, name: string, refusal: MessageKey = "badName"): string {
  if (fold(name) && [...name].length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(name)) {
    return name;
  }
  throw new Refused(say(refusal, { count: LONGEST_NAME }));
}

/** Reads all of a text as a name. `<wifi>` and `wifi:` are wifi, unless they are stored so. */
export function readName(server: Server, written: string): string {
  const name = server.withoutPrefix(written);
  if (hasHistory(server.db, server.id, fold(name)) || ownerOf(server.keys, fold(name))) return name;
  const quoted = readQuoted(written);
  if (quoted?.rest === "") return server.withoutPrefix(quoted.word);
  const [, bare] = BRACKETED.exec(name) ?? /^([^:]+):$/.exec(name) ?? [];
  return bare ? server.withoutPrefix(bare) : name;
}

/** The name that an order starts with, and what follows it. By slash, the two come apart. */
export function splitName(
  server: Server,
  { args, rest: typed }: Pick<Context, "args" | "rest">,
  kind: "new" | "existing",
): { name: string; rest: string } {
  if (typed === undefined) {
    const isForm = args.stamp !== undefined;
    const name = isForm ? server.withoutPrefix(`${args.name}`) : readName(server, `${args.name}`);
    return { name, rest: `${args.text ?? args.new ?? ""}` };
  }
  const quoted = readQuoted(typed);
  if (quoted) return { name: server.withoutPrefix(quoted.word), rest: quoted.rest.trim() };
  const [first] = /^<[^<>\n]+>(?!\S)|^\S*/.exec(typed)!;
  const written = kind === "existing" && longestKnown(server, typed) || first;
  const rest = typed.slice(written.length).trim();
  const name = readName(server, written);
  const copiesUsage = BRACKETED.test(written) && name !== written;
  const [, bare = rest] = copiesUsage && (BRACKETED.exec(rest) ?? /^\[([^]+)\]$/.exec(rest)) || [];
  return { name, rest: bare };
}

/** The most words that name a command. Failing that, one that was removed. */
function longestKnown(server: Server, typed: string): string | undefined {
  const [line] = typed.slice(0, 2 * LONGEST_NAME).split("\n");
  const starts = Array.from(line.matchAll(/\S+/g), (word) => {
    const written = line.slice(0, word.index + word[0].length);
    return { written, key: fold(readName(server, written)) };
  });
  const exists = (key: string): boolean =>
    Boolean(ownerOf(server.keys, key)) || server.catalog.commands.some((each) => each.key === key);
  const found = starts.findLast(({ key }) => exists(key)) ??
    starts.findLast(({ key }) => hasHistory(server.db, server.id, key));
  return found?.written;
}

/** A name in a form that is read back as itself, though it may itself start with a prefix. */
export function asArgument(server: Server, name: string): string {
  return server.withoutPrefix(name) === name ? name : withPrefix(server.prefix, name);
}
