/** Carries out an editor's order: one transaction, the rules, and then the confirmation. */
import type { StoredCommand } from "../compile/stored.ts";
import type { Context } from "../model/command.ts";
import type { Version } from "../store/commands.ts";
import type { Change } from "../store/history.ts";
import { caveatsOf } from "./confirmation.ts";
import { eventOf, type Host } from "./host.ts";
import { checkChanges, checkNewNames } from "./rules.ts";
import { Server } from "./server.ts";

export interface Order extends Context {
  server: Server;
  by: Pick<Version, "author" | "at">;
}

/** What an order did, and its confirmation. `made` is the version that now stands, compiled. */
export interface Outcome {
  changes: Change[];
  made?: StoredCommand;
  /** Whether its source is new, and was not stored already. */
  isTyped?: boolean;
  lines: string[];
}

/** Resolves once the change is on disk. Gives nothing for an event that has come before. */
export function carryOut(
  host: Host,
  context: Context,
  act: (order: Order) => Outcome,
): Promise<Outcome | undefined> {
  const { asker } = context;
  return host.db.write(() => {
    const server = new Server(host, asker.guildId);
    const outcome = act({ ...context, server, by: { author: asker.id, at: Date.now() } });
    const { changes, made, isTyped, lines } = outcome;
    if (!made) return outcome;
    const before = changes.find(({ before }) => before)?.before;
    const old = before && server.compile(before);
    if (isTyped) checkNewNames(server, made, old);
    checkChanges(server, changes, made, isTyped);
    return { ...outcome, lines: [...lines, ...caveatsOf(server, asker, made, old)] };
  }, eventOf(context));
}
