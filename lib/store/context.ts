/** What the parts of the store share. */
import type { Config } from "../config/schema.ts";
import type { Catalog } from "../model/catalog.ts";
import type { Context, Run } from "../model/command.ts";
import { type Database, Refused, StoreFault } from "./database.ts";

export interface StoreContext {
  db: Database;
  log(text: string): void;
  /** The last good config. */
  current(): { config: Config; catalog: Catalog };
  /** The owners of the bot's application, once Discord has named them. */
  owners(): string[] | undefined;
}

/** Makes a `Refused` the command's answer. A fault of the file gets an apology and a log line. */
export function withRefusals(
  { log, current }: StoreContext,
  run: (context: Context) => Promise<string | undefined>,
): Run {
  return (context) =>
    run(context).catch((error) => {
      if (error instanceof Refused) return error.message;
      if (!(error instanceof StoreFault)) throw error;
      log(error.message);
      return current().catalog.say("notSaved");
    });
}

export const eventOf = ({ message: { id } }: Context): { id: string } | undefined =>
  id ? { id } : undefined;
