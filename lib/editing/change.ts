/**
 * Carries out an editor's request to change a command: makes the change and checks it against the
 * rules in one transaction, then returns the lines of the confirmation to send.
 */
import type { StoredCommand } from "../compile/stored.ts";
import type { Context } from "../model/command.ts";
import type { Version } from "../store/commands.ts";
import type { Change } from "../store/history.ts";
import { caveatsOf } from "./confirmation.ts";
import { eventOf, type Host } from "./host.ts";
import { checkChanges, checkNewNames } from "./rules.ts";
import { Server } from "./server.ts";

/** An editor's request, such as `!command add …`. `by` says who made it, and when. */
export interface Order extends Context {
  server: Server;
  by: Pick<Version, "author" | "at">;
}

/**
 * The result of an order. `made` is the compiled version that is now current, and is absent after a
 * removal. `lines` is the confirmation to send to the editor.
 */
export interface EditResult {
  changes: Change[];
  made?: StoredCommand;
  /** Whether the command's text is new. Not set for a rename or undo, which reuse stored text. */
  isTyped?: boolean;
  lines: string[];
}

/**
 * Runs `act` in a transaction, and resolves once the change is on disk. Resolves to undefined, and
 * changes nothing, if this Discord event was handled before.
 */
export function applyEdit(
  host: Host,
  context: Context,
  act: (order: Order) => EditResult,
): Promise<EditResult | undefined> {
  const { asker } = context;
  return host.db.write(() => {
    const server = new Server(host, asker.guildId);
    const result = act({ ...context, server, by: { author: asker.id, at: Date.now() } });
    const { changes, made, isTyped, lines } = result;
    if (!made) return result;
    host.categories.save();
    const before = changes.find(({ before }) => before)?.before;
    const old = before && server.compile(before);
    if (isTyped) checkNewNames(server, made, old);
    checkChanges(server, changes, made, isTyped);
    return { ...result, lines: [...lines, ...caveatsOf(server, asker, made, old)] };
  }, eventOf(context));
}
