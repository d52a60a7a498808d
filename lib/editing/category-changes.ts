/**
 * Writes the log's line for each category whose checks a reload has changed. Commands from chat may
 * be in such a category, and the rest of the reload's summary knows nothing of those.
 */
import { isPublic } from "../model/audience.ts";
import type { Catalog } from "../model/catalog.ts";
import { describeWho } from "../snapshots/commands.ts";

/**
 * `gone` has the keys of the categories that once had checks, and that `before` doesn't list. Their
 * commands from chat were switched off.
 */
export function categoryChanges(before: Catalog, after: Catalog, gone: string[]): string[] {
  const [olds, news] = [before.listedCategories, after.listedCategories];
  return [...new Map([...olds, ...news])].flatMap(([key, { name }]) => {
    const old = olds.get(key) ?? { checks: [], disabled: gone.includes(key) };
    const now = news.get(key);
    if (describeWho(old) === describeWho(now ?? { checks: [] })) return [];
    if (!now) return `The category "${name}" is gone, so its commands from chat are switched off.`;
    const was = olds.has(key) ? describeWho(old) : "not listed";
    const commands = `the commands of the category "${name}", including those from chat`;
    return isPublic(now)
      ? `Everyone may now run ${commands}, unless another check applies (was: ${was}).`
      : `Changed who may run ${commands}: ${describeWho(now)} (was: ${was})`;
  });
}
