/**
 * Tells the log how the config's categories affect the commands that were made in chat. The rest of
 * a load or a reload knows nothing of those commands.
 */
import { eachInSlices } from "../commands/waiting.ts";
import { compileStored, overrulerOf } from "../compile/stored.ts";
import { isPublic } from "../model/audience.ts";
import type { Catalog } from "../model/catalog.ts";
import { describeWho } from "../snapshots/commands.ts";
import { allVersions, serversWithCommands } from "../store/commands.ts";
import type { Host } from "./host.ts";

/** The search ends once it has found this many, because it has to read every server's commands. */
const MOST_NAMED = 20;
const REMEDY = 'Give the command another category with "command edit", or list that one in ' +
  '"categories", with any checks that it needs. Listing it with none makes its commands public.';

/**
 * Logs the commands that are switched off because the config doesn't list their category.
 * `goneCategories` has the keys of the unlisted categories that once had checks.
 */
export async function logUnlisted(host: Host, goneCategories: string[]): Promise<void> {
  const { db, warn } = host;
  const surroundings = { ...host.current(), goneCategories };
  if (!goneCategories.length && !surroundings.catalog.mustListCategories) return;
  const lines: string[] = [];
  for (const server of await db.read(() => serversWithCommands(db))) {
    if (lines.length > MOST_NAMED) break;
    await eachInSlices(await db.read(() => allVersions(db, server)), (version) => {
      if (lines.length > MOST_NAMED || !version.source.includes("category")) return;
      const { name, unlistedCategory } = compileStored(version, server, surroundings);
      // If the config has taken the command's name, that name isn't silent.
      if (!unlistedCategory || overrulerOf(surroundings.catalog, name, server)) return;
      lines.push(
        `warning: The command "${name}" of server ${server} is switched off, because its ` +
          `category "${unlistedCategory}" is not listed in the config. ${REMEDY}`,
      );
    });
  }
  for (const line of lines.slice(0, MOST_NAMED)) warn(line);
  if (lines.length > MOST_NAMED) {
    warn('warning: More commands are switched off for that reason. "command list" names them.');
  }
}

/**
 * Returns a line for each category for which a reload has changed who may run its commands. `gone`
 * has the keys of the categories that once had checks, and that `before` doesn't list.
 */
export function categoryChanges(before: Catalog, after: Catalog, gone: string[]): string[] {
  const [olds, news] = [before.listedCategories, after.listedCategories];
  return [...new Map([...olds, ...news])].flatMap(([key, { name }]) => {
    const old = olds.get(key) ??
      { checks: [], disabled: before.mustListCategories || gone.includes(key) };
    const now = news.get(key);
    if (!now && isPublic(old) && !after.mustListCategories) return [];
    if (!now) return `The category "${name}" is gone, so its commands from chat are switched off.`;
    if (describeWho(old) === describeWho(now)) return [];
    const was = olds.has(key) ? describeWho(old) : "not listed";
    const commands = `the commands of the category "${name}", including those from chat`;
    return isPublic(now)
      ? `Everyone may now run ${commands}, unless another check applies (was: ${was}).`
      : `Changed who may run ${commands}: ${describeWho(now)} (was: ${was})`;
  });
}
