/** What editing needs of the process, and how it reports what it could not do. */
import { NothingDone } from "../commands/code.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Context, Run } from "../model/command.ts";
import { describeBug } from "../model/failure.ts";
import type { Asker } from "../model/message.ts";
import type { Database } from "../store/database.ts";
import { FILE, Refused, StoreFault } from "../store/faults.ts";

export interface Host {
  db: Database;
  log(text: string): void;
  /** Logs a change from chat. Anyone who invites the bot may be an editor, so it has a limit. */
  logChange?(text: string): void;
  /** The last good config. */
  current(): { config: Config; catalog: Catalog };
  /** The owners of the bot's application, once Discord has named them. */
  owners(): string[] | undefined;
  /** The bot's mention, where Discord shows it no chat that lacks one. */
  onlyPrefix?(): string | undefined;
}

/** What to tell the asker of a `Refused`, or of a fault of the file, which is also logged. */
export function reasonFor({ log, current }: Host, error: unknown): string {
  if (error instanceof Refused) return error.message;
  const isFault = error instanceof StoreFault;
  log(isFault ? error.message : `Failed to use ${FILE}: ${describeBug(error)}.`);
  return current().catalog.say(isFault ? "notSaved" : "failed");
}

/** Logs who made a change from chat. `what` is its verb and its subject, such as "add door". */
export function logChange(host: Host, { id, guildId, operator }: Asker, what: string): void {
  if (operator) return; // In the terminal, the owner has just typed it on the same screen.
  host.logChange?.(
    `Change from chat: ${what}, by user ${id} in ${
      guildId ? `server ${guildId}` : "a direct message"
    }.`,
  );
}

/** A command whose answer is that reason, if there is one. */
export function withRefusals(
  host: Host,
  run: (context: Context) => Promise<string | undefined>,
): Run {
  return (context) => run(context).catch((error) => new NothingDone(reasonFor(host, error)));
}

/** Each version of a message is an event of its own. */
export const eventOf = ({ message: { id, editedAt } }: Context): { id: string } | undefined =>
  id ? { id: editedAt ? `${id} ${editedAt}` : id } : undefined;
