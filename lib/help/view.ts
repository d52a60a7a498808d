/** What one asker may be shown. Help reads commands only from here, so none can leak past it. */
import { failedCheck } from "../commands/checks.ts";
import { contextOf, refusedByCode } from "../commands/code.ts";
import { answeringCommand, prefixesIn } from "../commands/match.ts";
import { spell, splitTrigger } from "../commands/prefixes.ts";
import type { World } from "../commands/world.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Asker, MessageInfo, Spelling } from "../model/message.ts";
import { alphabetical } from "../text/fold.ts";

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
  /** False only where help is set to list what the asker can't run. */
  mayRun(command: Command): boolean;
  /** A trigger from the config, as this asker should type it. */
  typed(trigger: string): string;
}

export function viewOf(catalog: Catalog, caller: Caller, refused?: Map<Command, string>): View {
  const { showHidden, verifyChecks } = catalog.config.help;
  const mayRun = (command: Command): boolean =>
    !failedCheck(command.checks, caller.asker) && !refused?.has(command);
  const commands = reachable(catalog, caller).filter((command) =>
    (showHidden || !command.hidden) && (!verifyChecks || mayRun(command))
  );
  const typed = (trigger: string): string =>
    spell(splitTrigger(trigger, catalog.index.prefixes), caller.spelling);
  return { ...catalog, ...caller, commands, mayRun, typed };
}

/** Like `viewOf`, but also asks the checks in code. A promise only if there are any. */
export function checkedView(catalog: Catalog, caller: Caller, world: World): View | Promise<View> {
  const view = viewOf(catalog, caller);
  const toAsk = view.commands.filter((command) =>
    (command.check || world.hooks?.check) && view.mayRun(command)
  );
  if (!toAsk.length) return view;
  return refusedByCode(toAsk.map((command) => contextOf(command, caller, world)), world).then((
    refused,
  ) => viewOf(catalog, caller, refused));
}

/** With another prefix, another command may answer first: "!" and "hi" spell the trigger "!hi". */
function reachable(catalog: Catalog, { asker: { guildId }, spelling }: Caller): Command[] {
  const { index, enabled, commands, own, config } = catalog;
  const prefixes = prefixesIn(index, guildId);
  function among(all: Command[], cache: Map<string, Command[]>): Command[] {
    const key = JSON.stringify([prefixes.list, spelling]);
    const scope = { guildId, botId: /\d+/.exec(spelling.mention)?.[0] };
    if (!cache.has(key)) {
      cache.set(
        key,
        all.filter((command) => answeringCommand(index, command, spelling, scope) === command),
      );
    }
    return cache.get(key)!;
  }
  const asWritten = prefixes === index.prefixes && !spelling.mention &&
    spelling.prefix === undefined;
  const fromConfig = asWritten ? commands : among(enabled, catalog.reachable);
  if (!own) return fromConfig;
  const both = fromConfig.concat(among(own.commands, own.reachable));
  return config.help.sort ? both.sort((a, b) => alphabetical(a.key, b.key)) : both;
}
