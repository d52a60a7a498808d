/**
 * Writes the log's summary of a config reload: any changes to who may run a command, and how many
 * commands were added, changed and removed.
 */
import { isPublic } from "../model/audience.ts";
import { audienceChanges, NO_CHECKS } from "./audiences.ts";
import { type Bot, describeWho } from "./commands.ts";
import { readDescription } from "./description.ts";
import { isSame } from "./differences.ts";
import { pairCommands } from "./pairs.ts";
import { writtenSections } from "./sections.ts";

/**
 * `gone` has the keys of the categories that once had checks, and that `oldBot` doesn't list. Their
 * commands from chat were switched off.
 */
export function describeReload(oldBot: Bot, newBot: Bot, gone: string[] = []): string[] {
  const [before, after] = [oldBot, newBot].map((bot) => readDescription(writtenSections(bot)));
  const pairs = pairCommands(before, after);
  const counts = [
    `${after.commands.length - pairs.size} added`,
    `${[...pairs].filter(([now, old]) => !isSame(now, old)).length} changed`,
    `${before.commands.length - pairs.size} removed`,
  ];
  return [
    ...audienceChanges(before, after, pairs)
      .map(({ name, now, was }) => `Changed who may run ${name}: ${now} (was: ${was})`),
    ...newBot.config.editors ? categoryChanges(oldBot, newBot, gone) : [],
    `Reloaded the config. Commands: ${counts.join(", ")}.`,
  ];
}

/**
 * Names each category whose checks have changed. Commands from chat may be in it, and the other
 * lines know nothing of those.
 */
function categoryChanges(oldBot: Bot, newBot: Bot, gone: string[]): string[] {
  const [olds, news] = [oldBot, newBot].map(({ catalog }) => catalog.listedCategories);
  return [...new Map([...olds, ...news])].flatMap(([key, { name }]) => {
    const old = olds.get(key) ?? { checks: [], disabled: gone.includes(key) };
    const now = news.get(key) ?? { checks: [], disabled: !isPublic(old) };
    const [was, is] = [old, now].map((each) => isPublic(each) ? NO_CHECKS : describeWho(each));
    if (was === is) return [];
    const commands = `the commands of the category "${name}", including those from chat`;
    return isPublic(now)
      ? `Everyone may now run ${commands}, unless another check applies (was: ${was}).`
      : `Changed who may run ${commands}: ${is} (was: ${was})`;
  });
}
