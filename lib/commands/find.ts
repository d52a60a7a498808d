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

/**
 * The command that a message calls, in chat, by /run or in the terminal. `pick` may name the
 * command itself, for an asker who chose it from a list.
 */
export async function findCommand(
  catalog: Catalog,
  message: string,
  scope: Scope,
  pick?: (index: Index) => Match | undefined,
): Promise<Match | undefined> {
  const findIn = (index: Index): Match | undefined => pick?.(index) ?? match(index, message, scope);
  // The config wins, so its commands never wait for the database.
  const found = findIn(catalog.index);
  if (found || !catalog.stored) return found;
  const text = trimUnseen(message);
  const names = startsIn(catalog.index, text, scope).map(({ at }) => fold(text.slice(at)));
  if (!names.length) return;
  const wanted = (key: string): boolean => names.some((name) => name.startsWith(key));
  return findIn(await withStored(catalog, scope.guildId, wanted));
}
