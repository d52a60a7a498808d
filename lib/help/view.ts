/** What one asker may be shown. Help reads commands only from here, so none can leak past it. */
import { failedCheck } from "../commands/checks.ts";
import { contextOf, refusedByCode } from "../commands/code.ts";
import { after, inSlices } from "../commands/later.ts";
import { spell, splitTrigger } from "../commands/prefixes.ts";
import type { World } from "../commands/world.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Asker, MessageInfo, Spelling } from "../model/message.ts";
import { reachOf } from "./reachable.ts";
import { prepareSearch } from "./words.ts";

/** An asker, and how they called the bot. */
export interface Caller {
  asker: Asker;
  spelling: Spelling;
  message?: MessageInfo;
  /** Whether they came through the menu of the summary. */
  menu?: boolean;
  /** The page that a button asked for. A number in the subject is then no page. */
  page?: number;
}

export interface View extends Caller, Omit<Catalog, "commands" | "reachable"> {
  commands: Command[];
  /** For one of `commands`. False only where help is set to list what the asker can't run. */
  mayRun(command: Command): boolean;
  /** A trigger from the config, as this asker should type it. */
  typed(trigger: string): string;
}

export function viewOf(catalog: Catalog, caller: Caller, refused?: Map<Command, string>): View {
  const { showHidden, verifyChecks } = catalog.config.help;
  const mayRun = (command: Command): boolean =>
    !failedCheck(command.checks, caller.asker) && !refused?.has(command);
  const commands = reachOf(catalog, caller.spelling, caller.asker.guildId).commands().filter((
    command,
  ) => (showHidden || !command.hidden) && (!verifyChecks || mayRun(command)));
  const typed = (trigger: string): string =>
    spell(splitTrigger(trigger, catalog.index.prefixes), caller.spelling);
  return { ...catalog, ...caller, commands, typed, mayRun: verifyChecks ? () => true : mayRun };
}

/** With more commands, what is worked out once for all askers would hold up other messages. */
const MANY = 500;

/** Like `viewOf`, but also asks the checks in code. A promise only for those, or for many commands. */
export function checkedView(catalog: Catalog, caller: Caller, world: World): View | Promise<View> {
  const { enabled, own } = catalog;
  const { step } = reachOf(catalog, caller.spelling, caller.asker.guildId);
  const prepare = (): boolean => step() || prepareSearch(enabled);
  const slow = enabled.length + (own?.commands.length ?? 0) > MANY && prepare();
  return after(slow ? inSlices(prepare) : undefined, () => askCode(catalog, caller, world));
}

function askCode(catalog: Catalog, caller: Caller, world: World): View | Promise<View> {
  const view = viewOf(catalog, caller);
  const toAsk = view.commands.filter((command) =>
    (command.check || world.hooks?.check) && view.mayRun(command)
  );
  if (!toAsk.length) return view;
  return refusedByCode(toAsk.map((command) => contextOf(command, caller, world)), world).then((
    refused,
  ) => viewOf(catalog, caller, refused));
}
