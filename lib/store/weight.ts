import type { OwnCommand } from "../compile/stored.ts";
import { countValues } from "../config/tree.ts";
import { parametersOf } from "../model/command.ts";

/**
 * Estimates the bytes that a compiled command takes, with its part of the search index. Parameters
 * and the category count extra, since each list of help spends time on them.
 */
export function weigh({ commands, tree }: OwnCommand, source: string): number {
  const [{ layout = [], category } = {}] = commands;
  const listed = parametersOf({ layout }).reduce(
    (sum, { name, default: fallback = "" }) => sum + 20 + name.length + `${fallback}`.length,
    category?.name.length ?? 0,
  );
  return 1500 * (commands.length || 1) + 4 * source.length + 400 * countValues(tree) + 150 * listed;
}
