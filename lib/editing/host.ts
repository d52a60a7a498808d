/**
 * The `Host` interface, which is what editing from chat needs from the rest of the bot, and helpers
 * that log changes and turn errors into answers.
 */
import { NothingDone } from "../commands/code.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog } from "../model/catalog.ts";
import type { CodeAnswer, Context, Run } from "../model/command.ts";
import { describeBug } from "../model/failure.ts";
import type { Asker } from "../model/message.ts";
import type { RestrictedCategories } from "../store/categories.ts";
import type { Database } from "../store/database.ts";
import { FILE, Refused, StoreFault } from "../store/faults.ts";

export interface Host {
  db: Database;
  categories: RestrictedCategories;
  log(text: string): void;
  /**
   * Logs a warning about a stored command. These have a limit of their own, so that many of them
   * can't keep a fault of the database out of `log`.
   */
  warn(text: string): void;
  /**
   * Logs a change made from chat. This log is rate-limited, because anyone who invites the bot to
   * their own server may be an editor there, and could flood it.
   */
  logChange?(text: string): void;
  /** The last good config. */
  current(): { config: Config; catalog: Catalog };
  /** The user IDs of the owners of the bot's Discord application, once Discord has sent them. */
  owners(): string[] | undefined;
  /**
   * The bot's @mention, if that is the only prefix that works because Discord hides the text of
   * messages that don't mention the bot.
   */
  onlyPrefix?(): string | undefined;
}

/**
 * The answer to give a user whose command threw `error`. A `Refused` carries its own answer. Any
 * other error is logged, and the user gets a general apology.
 */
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

/** Wraps a command's `run`, so that if it throws, the answer is the text from `reasonFor`. */
export function withRefusals(
  host: Host,
  run: (context: Context) => Promise<CodeAnswer>,
): Run {
  return (context) => run(context).catch((error) => new NothingDone(reasonFor(host, error)));
}

/**
 * Identifies the message, so that the database can ignore it if Discord delivers it twice. The time
 * of the last edit is part of the ID, so that an edited message does run again.
 */
export const eventOf = ({ message: { id, editedAt } }: Context): { id: string } | undefined =>
  id ? { id: editedAt ? `${id} ${editedAt}` : id } : undefined;
