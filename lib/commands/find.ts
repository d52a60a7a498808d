/** Finds the command that a text calls, among the config's and those that its server stored. */
import type { Catalog, Index } from "../model/catalog.ts";
import { fold, trimUnseen } from "../text/fold.ts";
import { type Match, match, type Scope, startsIn } from "./match.ts";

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

/** The index with those of a server's stored commands that a message could call. */
export function indexFor(catalog: Catalog, message: string, scope: Scope): Promise<Index> {
  const text = trimUnseen(message);
  const names = startsIn(catalog.index, text, scope).map(({ at }) => fold(text.slice(at)));
  const wanted = (key: string): boolean => names.some((name) => name.startsWith(key));
  return withStored(catalog, names.length ? scope.guildId : undefined, wanted);
}

export const withoutClosing = (text: string): string =>
  text.replace(/(?<![?!.？！。])[?!.？！。]+$/, "");

/** With `suggest`, a command is also found by its name and a closing "?", which is no guess. */
export async function findCommand(
  catalog: Catalog,
  message: string,
  scope: Scope,
): Promise<Match | undefined> {
  // The config wins, so its commands never wait for the database.
  const found = match(catalog.index, message, scope);
  if (found) return found;
  const index = catalog.stored ? await indexFor(catalog, message, scope) : catalog.index;
  const stored = index === catalog.index ? undefined : match(index, message, scope);
  if (stored || !catalog.config.suggest) return stored;
  const bare = withoutClosing(trimUnseen(message));
  const isAsked = bare !== message && startsIn(index, bare, scope).some(({ at }) => at > 0);
  return isAsked ? match(index, bare, scope) : undefined;
}
