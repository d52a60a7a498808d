/** What the parts of the store share. */
import { NothingDone } from "../commands/follower.ts";
import type { Config } from "../config/schema.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Context, Run } from "../model/command.ts";
import { describeBug } from "../model/failure.ts";
import type { Say } from "../model/sentences.ts";
import { type Database, FILE, Refused, StoreFault } from "../store/database.ts";

export interface StoreContext {
  db: Database;
  log(text: string): void;
  /** The last good config. */
  current(): { config: Config; catalog: Catalog };
  /** The owners of the bot's application, once Discord has named them. */
  owners(): string[] | undefined;
}

/** What to tell the asker of a `Refused`, or of a fault of the file, which is also logged. */
export function reasonFor({ log, current }: StoreContext, error: unknown): string {
  if (error instanceof Refused) return error.message;
  const isFault = error instanceof StoreFault;
  log(isFault ? error.message : `Failed to use ${FILE}: ${describeBug(error)}.`);
  return current().catalog.say(isFault ? "notSaved" : "failed");
}

/** A command whose answer is that reason, if there is one. */
export function withRefusals(
  store: StoreContext,
  run: (context: Context) => Promise<string | undefined>,
): Run {
  return (context) => run(context).catch((error) => new NothingDone(reasonFor(store, error)));
}

export const PAGE = { name: "page", type: "integer", min: 1, optional: true } as const;
const PER_PAGE = 30;

/** One page of a list, and its footer if there are more. */
export function pageOf<T>(all: T[], wanted: unknown, say: Say): { items: T[]; footer: string[] } {
  const pages = Math.max(Math.ceil(all.length / PER_PAGE), 1);
  const page = Math.min(Number(wanted ?? 1), pages);
  return {
    items: all.slice((page - 1) * PER_PAGE, page * PER_PAGE),
    footer: pages > 1 ? [say("page", { page, pages })] : [],
  };
}

/** Each version of a message is an event of its own. */
export const eventOf = ({ message: { id, editedAt } }: Context): { id: string } | undefined =>
  id ? { id: editedAt ? `${id} ${editedAt}` : id } : undefined;
