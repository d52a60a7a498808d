/**
 * Builds a `View`: the compiled config (the "catalog") cut down to the commands that one user (the
 * "asker") may see. Help reads commands only from a view, so it can't reveal a hidden or restricted
 * command by accident.
 */
import { failedCheck } from "../commands/checks.ts";
import { refusedByCode } from "../commands/code.ts";
import { withStored } from "../commands/find.ts";
import { spell, splitTrigger } from "../commands/prefixes.ts";
import type { World } from "../commands/world.ts";
import type { Catalog } from "../model/catalog.ts";
import { type Command, withoutTitle } from "../model/command.ts";
import type { Asker, MessageInfo, Spelling } from "../model/message.ts";
import { alphabetical } from "../text/fold.ts";
import { reachableCommands } from "./reachable.ts";

/** The user who is asking, and how they called the bot, such as with which prefix. */
export interface Caller {
  asker: Asker;
  spelling: Spelling;
  message?: MessageInfo;
  /**
   * Set when no reply would look like a failure, as with a slash command. Notices that are normally
   * not repeated, such as "wait for the cooldown", are then sent every time.
   */
  mustAnswer?: boolean;
  /** Whether the user got here through the drop-down menu on help's summary page. */
  menu?: boolean;
  /**
   * The page number, if a Previous or Next button was pressed. A number at the end of the help
   * request is then part of the subject, and is not read as a page number.
   */
  page?: number;
}

export interface View extends Caller, Catalog {
  /** The commands that this asker may see. */
  commands: Command[];
  /**
   * Whether the asker may run a command from `commands`. This can be false only if the config turns
   * `help.verifyChecks` off, which makes help also list commands that the asker can't run.
   */
  mayRun(command: Command): boolean;
  /** Rewrites a command's trigger with this asker's prefix, such as "!help" to "?help". */
  typed(trigger: string): string;
}

/** The command with only the texts that the view's asker may read. */
export const asShown = ({ mayRun }: View, command: Command): Command =>
  mayRun(command) ? command : withoutTitle(command);

/**
 * Builds the view from those of the catalog's commands that the caller may see. `refused` holds the
 * commands that a check written in code has denied to this caller.
 */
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
 * Builds the full view for a caller. Unlike `viewOf`, it adds the commands that their server made
 * in chat, drops commands that can't be reached with their prefix, and runs the checks written in
 * code. If `wanted` is given, it loads only those of the server's commands whose key (normalized
 * name) passes that test.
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
