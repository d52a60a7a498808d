/** The names of a server's commands, as editors write them and as they are shown. */
import { prefixesIn } from "../commands/match.ts";
import { lessPrefix } from "../commands/prefixes.ts";
import type { Catalog } from "../model/catalog.ts";
import type { MessageKey } from "../model/sentences.ts";
import { Refused } from "../store/database.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { withPrefix } from "../text/prefix.ts";

/** At four bytes each, that still makes a file's name. */
const LONGEST_NAME = 50;

export function typedAs({ index }: Catalog, server: string, name: string): string {
  return escape(withPrefix(prefixesIn(index, server).list[0], name));
}

export function withoutPrefix({ index }: Catalog, server: string, written: string): string {
  return lessPrefix(prefixesIn(index, server), written.toWellFormed());
}

/** Refuses what can't be a name. */
export function checkName({ say }: Catalog, name: string, refusal: MessageKey = "badName"): string {
  if (fold(name) && [...name].length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}\u2028\u2029]/u.test(name)) {
    return name;
  }
  throw new Refused(say(refusal, { count: LONGEST_NAME }));
}

/** A name in a form that `withoutPrefix` gives back, though it may itself start with a prefix. */
export function asArgument(catalog: Catalog, server: string, name: string): string {
  if (withoutPrefix(catalog, server, name) === name) return name;
  return withPrefix(prefixesIn(catalog.index, server).list[0], name);
}
