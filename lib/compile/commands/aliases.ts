/** Resolves the `alias` key, by which one command or help topic stands for another. */
import type { Report } from "../../config/problems.ts";
import type { Path } from "../../model/command.ts";
import { didYouMean } from "../../text/nearest.ts";
import type { Steps } from "../../text/steps.ts";

/**
 * Only this many aliases with an unknown target get a "Did you mean…?" hint, because finding each
 * hint scans the whole table.
 */
const SUGGESTIONS = 20;

/**
 * Calls `build` for each entry of a table, and returns the results in the table's order. An alias
 * is built after the entry that it points to, and receives that result as `target`. An alias that
 * points to a missing entry, or is part of a loop, is reported and left out.
 */
export function* resolveAliases<Entry extends { path: Path; alias?: string }, Built>(
  table: Map<string, Entry>,
  build: (name: string, entry: Entry, target?: Built) => Built,
  report: Report,
): Steps<Built[]> {
  const built = new Map<string, Built | undefined>();
  let suggestions = SUGGESTIONS;
  for (const start of table.keys()) {
    const chain = new Map<string, Entry>();
    let name: string | undefined = start;
    let last: Entry | undefined;
    while (name !== undefined && !built.has(name) && !chain.has(name) && table.has(name)) {
      last = table.get(name)!;
      chain.set(name, last);
      name = last.alias;
    }
    if (last && name !== undefined && !built.has(name)) {
      const hint = !chain.has(name) && suggestions-- > 0 && didYouMean(name, table.keys());
      const text = chain.has(name)
        ? `Leads back to itself through "${name}". Give one in the loop its own content.`
        : `There is no "${name}" in this table.${hint || " Name one that is, exactly."}`;
      report("error", [...last.path, "alias"], text);
    }
    let target = name === undefined ? undefined : built.get(name);
    const sound = name === undefined || target !== undefined;
    for (const [name, entry] of [...chain].reverse()) {
      target = sound ? build(name, entry, target) : undefined;
      built.set(name, target);
    }
    yield;
  }
  return [...table.keys()].flatMap((name) => built.get(name) ?? []);
}
