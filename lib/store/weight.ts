import type { OwnCommand } from "../compile/own.ts";
import { countValues } from "../config/tree.ts";
import { parametersOf } from "../model/command.ts";

/**
 * About the bytes that a compiled command takes, with its part of the search index. What each list
 * of help lays out anew counts for more than its bytes, so that the sum also bounds that work.
 */
export function weigh({ commands, tree }: OwnCommand, source: string): number {
  const [{ layout = [], category } = {}] = commands;
  const listed = parametersOf({ layout }).reduce(
    (sum, { name, default: fallback = "" }) => sum + 20 + name.length + `${fallback}`.length,
    category?.name.length ?? 0,
  );
  return 1500 * (commands.length || 1) + 4 * source.length + 400 * countValues(tree) + 150 * listed;
}
