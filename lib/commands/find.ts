/** Finds the command that a text calls, among the config's and those that its server stored. */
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
 * Adds a server's stored commands to the index: those with a `wanted` key, else all. This is the
 * one place where they enter, and past it they are commands like any other.
 */
export async function withStored(
  { index, stored }: Catalog,
  guildId?: string,
  wanted?: (key: string) => boolean,
): Promise<Index> {
  const layer = guildId && await stored?.commands(guildId, wanted);
  return layer ? { ...index, layers: [...index.layers, layer] } : index;
}

/** A test for the keys of the commands that a text could call. */
export function calledBy(text: string, starts: Start[]): (key: string) => boolean {
  let names: string[] | undefined;
  return (key) =>
    (names ??= starts.map(({ at }) => fold(text.slice(at)))).some((name) => name.startsWith(key));
}

/** A prefix, or a mention of the bot, that no command follows. */
export interface NoMatch extends Omit<Match, "command"> {
  /** With `suggest`: what followed, and the keys of the stored commands that are near it. */
  near?: { words: Typed; keys: string[] };
}

/** Gives nothing for ordinary chat. */
export async function findCommand(
  catalog: Catalog,
  message: string,
  scope: Scope,
): Promise<Match | NoMatch | undefined> {
  const text = trimUnseen(message);
  const starts = startsIn(catalog.index, text, scope);
  // The config wins, so its commands never wait for the database.
  const found = matchFrom(catalog.index, text, starts, scope);
  if (found || !starts.length) return found;

  const { at, mention, prefix } = starts.reduce((a, b) => b.at > a.at ? b : a);
  if (isMarkup(text, prefix)) return;
  const rest = text.slice(at).trim();
  const words = at && catalog.config.suggest ? readMiss(rest) : undefined;
  const isCalled = calledBy(text, starts);
  const isWanted = (key: string): boolean => isCalled(key) || Boolean(words?.isNear(key));
  const keys = scope.guildId && await catalog.stored?.keys(scope.guildId, isWanted) || [];
  // Only a command that may be called is compiled. Compiling those that are merely near would be
  // slow, and a suggestion needs only their keys.
  const index = keys.some(isCalled)
    ? await withStored(catalog, scope.guildId, isCalled)
    : catalog.index;
  const stored = index === catalog.index ? undefined : matchFrom(index, text, starts, scope);
  if (stored || !at) return stored;

  // With `suggest`, a command's name and a closing "?" is no guess.
  const bare = words && words.key !== words.typed ? withoutClosing(text) : "";
  const asked = bare && startsIn(index, bare, scope).length ? match(index, bare, scope) : undefined;
  const spelling = spellingIn(index, scope.guildId, mention, prefix);
  return asked ?? { spelling, rest, near: words && { words, keys: keys.filter(words.isNear) } };
}
