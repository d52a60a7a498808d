/** Autocomplete for /help and /run. */
import { isBanned } from "../../commands.ts";
import { failedCheck } from "../commands/checks.ts";
import { after } from "../commands/later.ts";
import type { World } from "../commands/world.ts";
import { abridge, pagesOf, subjectOf } from "../help/lookup.ts";
import { search } from "../help/search.ts";
import { checkedView, type View } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Asker } from "../model/message.ts";
import { plainLine } from "../model/phrases.ts";
import { fold } from "../text/fold.ts";
import { clip, MOST } from "../text/shorten.ts";
import { callerOf, labelOf, offeredByRun } from "./slash.ts";

export interface Choice {
  name: string;
  value: string;
}

/** Suggestions for the option being typed. Nothing, if the command is not one that has them. */
export function complete(
  catalog: Catalog,
  { name, asker, typed }: { name: string; asker: Asker; typed: string },
  world: World,
): Choice[] | Promise<Choice[]> | undefined {
  const { slash } = catalog;
  const forHelp = slash?.byName.get(name)?.response.type === "help";
  if (!forHelp && name !== slash?.run) return;
  if (isBanned(catalog, asker, world.now())) return [];
  return after(checkedView(catalog, callerOf(catalog, asker, world), world), (view) => {
    if (!forHelp) return runChoices(view, typed);
    return failedCheck(view.help.checks, asker) ? [] : helpChoices(view, fold(typed.trim()));
  });
}

function runChoices(view: View, typed: string): Choice[] {
  const { say } = view;
  return offeredByRun(view, typed.trim()).map((command) => {
    const about = command.description ? ` - ${plainLine(command.description, say)}` : "";
    return { name: clip(labelOf(command) + about, MOST.text), value: labelOf(command) };
  });
}

function helpChoices(view: View, query: string): Choice[] {
  const pages = pagesOf(view).filter(({ key }) => key.includes(query));
  const commands = query
    ? search(view, query, { typos: !pages.length })
    : view.commands.filter(({ unlisted }) => !unlisted);
  const subjects = pages.concat(commands.slice(0, 2 * MOST.list).map(subjectOf));
  return Array.from(
    Map.groupBy(subjects, ({ key }) => key).values(),
    ([{ name }]) => ({ name: clip(name, MOST.text), value: abridge(name) }),
  ).slice(0, MOST.list);
}
