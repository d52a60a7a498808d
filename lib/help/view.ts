/** What one asker may be shown. Help reads commands only from here, so none can leak past it. */
import { failedCheck } from "../commands/checks.ts";
import { refusedByCode } from "../commands/code.ts";
import { withStored } from "../commands/find.ts";
import { spell, splitTrigger } from "../commands/prefixes.ts";
import type { World } from "../commands/world.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Asker, MessageInfo, Spelling } from "../model/message.ts";
import { alphabetical } from "../text/fold.ts";
import { reachableCommands } from "./reachable.ts";

/** An asker, and how they called the bot. */
export interface Caller {
  asker: Asker;
  spelling: Spelling;
  message?: MessageInfo;
  /**
   * Set where silence would look like a failure, as it does for an interaction. What is said only
   * once in a while is then said again.
   */
  mustAnswer?: boolean;
  /** Whether they came through the menu of the summary. */
  menu?: boolean;
  /** The page that a button asked for. A number in the subject is then no page. */
  page?: number;
}

export interface View extends Caller, Catalog {
  /** The commands that this asker may see. */
  commands: Command[];
  /** For one of `commands`. False only where help is set to list what the asker can't run. */
  mayRun(command: Command): boolean;
  /** A trigger from the config, as this asker should type it. */
  typed(trigger: string): string;
}

/** Keeps of the catalog's commands those that the caller may see. `refused` are refused by code. */
export function viewOf(catalog: Catalog, caller: Caller, refused?: Map<Command, string>): View {
  const { showHidden, verifyChecks } = catalog.config.help;
  const mayRun = (command: Command): boolean =>
    !failedCheck(command.checks, caller.asker) && !refused?.has(command);
  const commands = catalog.commands.filter((command) =>
    (showHidden || !command.hidden) && (!verifyChecks || mayRun(command))
  );
  const typed = (trigger: string): string =>
    spell(splitTrigger(trigger, catalog.index.prefixes), caller.spelling);
  return { ...catalog, ...caller, commands, typed, mayRun: verifyChecks ? () => true : mayRun };
}

/**
 * The view for a caller in their server: with its stored commands, under their prefix, and after
 * the checks in code. With `wanted`, stored commands of other keys may be left out.
 */
export async function loadView(
  catalog: Catalog,
  caller: Caller,
  world: World,
  wanted?: (key: string) => boolean,
): Promise<View> {
  const { guildId } = caller.asker;
  const index = await withStored(catalog, guildId, wanted);
  const commands = await reachableCommands(index, caller.spelling, guildId);
  if (catalog.config.help.sort) commands.sort((a, b) => alphabetical(a.key, b.key));
  const here = { ...catalog, index, commands };
  const view = viewOf(here, caller);
  const refused = await refusedByCode(view.commands.filter(view.mayRun), caller, world);
  return refused.size ? viewOf(here, caller, refused) : view;
}
