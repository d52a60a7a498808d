/** Autocomplete for /help, and for /run, the slash command that runs other commands by name. */
import { failedCheck } from "../../commands/checks.ts";
import { inSlices } from "../../commands/waiting.ts";
import type { World } from "../../commands/world.ts";
import { abridge, subjectOf, topicsAndCategories } from "../../help/lookup.ts";
import { search } from "../../help/search.ts";
import { asShown, loadView, type View } from "../../help/view.ts";
import { type Catalog, isBanned } from "../../model/catalog.ts";
import type { Asker } from "../../model/message.ts";
import { fold } from "../../text/fold.ts";
import { clip, MOST } from "../../text/shorten.ts";
import { type Choice, choiceOf } from "./choices.ts";
import { callerOf, offeredByRun } from "./run.ts";

/** Suggestions for the option being typed. Undefined if the command is neither /help nor /run. */
export async function complete(
  catalog: Catalog,
  { name, asker, typed }: { name: string; asker: Asker; typed: string },
  world: World,
): Promise<Choice[] | undefined> {
  const { slash } = catalog;
  const forHelp = slash?.byName.get(name)?.response.type === "help";
  if (!forHelp && name !== slash?.run) return;
  if (isBanned(catalog, asker.id, world.now())) return [];
  const view = await loadView(catalog, callerOf(catalog, asker, world), world);
  const query = typed.trim();
  if (!forHelp) {
    return (await offeredByRun(view, query)).map((command) =>
      choiceOf(view, asker.guildId, asShown(view, command))
    );
  }
  return failedCheck(view.help.checks, asker) ? [] : helpChoices(view, fold(query));
}

async function helpChoices(view: View, query: string): Promise<Choice[]> {
  const pages = topicsAndCategories(view).filter(({ key }) => key.includes(query));
  const commands = query
    ? await inSlices(search(view, query, { typos: !pages.length }))
    : view.commands.filter(({ unlisted }) => !unlisted);
  const subjects = pages.concat(commands.slice(0, 2 * MOST.list).map(subjectOf));
  return Array.from(
    Map.groupBy(subjects, ({ key }) => key).values(),
    ([{ name }]) => ({
      // Discord may send back a choice's name in place of its value, so help must be able to find
      // the subject from either. `abridge` shortens a long name in a way that help can undo.
      name: name.length > MOST.text ? abridge(name) : clip(name, MOST.text),
      value: abridge(name),
    }),
  ).slice(0, MOST.list);
}
