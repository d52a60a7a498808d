/**
 * Finds the command that a message calls. It looks first in the config, and then among the "stored"
 * commands, which a server's members made in chat and which live in the database.
 *
 * A command's "key" is its name without the prefix, "folded" for comparison (in lower case, with
 * spaces, apostrophes and the like in one standard form).
 */
import type { Catalog, Index } from "../model/catalog.ts";
import { fold, trimUnseen } from "../text/fold.ts";
import { isMarkup } from "../text/prefix.ts";
import { withoutClosing } from "../text/punctuation.ts";
import {
  type Match,
  match,
  matchFrom,
  type Scope,
  spellingIn,
  type Start,
  startsIn,
} from "./match.ts";
import { readMiss, type Typed } from "./miss.ts";

/**
 * Returns the index of commands with a server's stored commands added: those whose key passes
 * `wanted`, or all of them if `wanted` is not given. Stored commands enter an index only here, so
 * later code can treat them like any other command.
 */
export async function withStored(
  { index, stored }: Catalog,
  guildId?: string,
  wanted?: (key: string) => boolean,
): Promise<Index> {
  const layer = guildId && await stored?.commands(guildId, wanted);
  return layer ? { ...index, layers: [...index.layers, layer] } : index;
}

/**
 * Returns a function that tells whether `text` might call the command with a given key, which is so
 * if the text after one of its prefixes starts with that key.
 */
export function calledBy(text: string, starts: Start[]): (key: string) => boolean {
  let names: string[] | undefined;
  return (key) =>
    (names ??= starts.map(({ at }) => fold(text.slice(at)))).some((name) => name.startsWith(key));
}

/**
 * The result for a message that starts with a prefix, or mentions the bot, but names no command.
 */
export interface NoMatch extends Omit<Match, "command"> {
  /**
   * Set if the config has `suggest` on. `words` is the text after the prefix, and `keys` are the
   * keys of the stored commands that the user may have meant.
   */
  near?: { words: Typed; keys: string[] };
}

/**
 * Returns the command that a message calls, a `NoMatch` if the message has a prefix but names no
 * command, or undefined for ordinary chat.
 */
export async function findCommand(
  catalog: Catalog,
  message: string,
  scope: Scope,
): Promise<Match | NoMatch | undefined> {
  const text = trimUnseen(message);
  const starts = startsIn(catalog.index, text, scope);
  // A command of the config takes priority over a stored one, so a match here can be returned
  // without waiting for the database.
  const found = matchFrom(catalog.index, text, starts, scope);
  if (found || !starts.length) return found;

  const { at, mention, prefix } = starts.reduce((a, b) => b.at > a.at ? b : a);
  if (isMarkup(text, prefix)) return;
  const rest = text.slice(at).trim();
  const words = at && catalog.config.suggest ? readMiss(rest) : undefined;
  const isCalled = calledBy(text, starts);
  const isWanted = (key: string): boolean => isCalled(key) || Boolean(words?.isNear(key));
  const keys = scope.guildId && await catalog.stored?.keys(scope.guildId, isWanted) || [];
  // Compile only the stored commands that the text might call. Compiling those that just have a
  // similar name would be slow, and a suggestion needs only their keys.
  const index = keys.some(isCalled)
    ? await withStored(catalog, scope.guildId, isCalled)
    : catalog.index;
  const stored = index === catalog.index ? undefined : matchFrom(index, text, starts, scope);
  if (stored || !at) return stored;

  // With `suggest` on, try again without the punctuation at the end. "!rules?" clearly means
  // "!rules", so the bot runs that command instead of asking "Did you mean…?".
  const bare = words && words.key !== words.typed ? withoutClosing(text) : "";
  const asked = bare && startsIn(index, bare, scope).length ? match(index, bare, scope) : undefined;
  const spelling = spellingIn(index, scope.guildId, mention, prefix);
  return asked ?? { spelling, rest, near: words && { words, keys: keys.filter(words.isNear) } };
}
