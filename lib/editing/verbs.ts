/** The commands that change a server's own: add, edit, remove, rename, undo and redo. */
import { compileOwn, type OwnCommand } from "../compile/stored.ts";
import { splitSource } from "../config/markdown/source.ts";
import type { Context } from "../model/command.ts";
import { plainLine } from "../model/phrases.ts";
import type { MessageKey, Say } from "../model/sentences.ts";
import type { Servers } from "../store/cache.ts";
import { currentVersion, keysOf, ownerOf, type Version } from "../store/commands.ts";
import { Refused } from "../store/database.ts";
import {
  type Change,
  type Direction,
  latelyRemoved,
  record,
  stackOf,
  step,
} from "../store/history.ts";
import { formatTime } from "../text/date.ts";
import { fold } from "../text/fold.ts";
import { escape } from "../text/markup.ts";
import { clip } from "../text/shorten.ts";
import { type Drafts, stampOf } from "./drafts.ts";
import { eventOf, type StoreContext } from "./host.ts";
import { checkName, typedAs, withoutPrefix } from "./names.ts";
import { sourceOf } from "./paste.ts";
import {
  checkChanges,
  checkFree,
  checkNewNames,
  lossesOf,
  problemLines,
  unknownNames,
  whyClosed,
} from "./rules.ts";
import type { Lookup } from "./show.ts";

/** What an editor asked for. It is carried out inside one transaction. */
interface Order extends Pick<Context, "args" | "message"> {
  server: string;
  name: string;
  by: Pick<Version, "author" | "at">;
  /** The keys of the server's commands before it. */
  all: string[][];
}

/** What an order did, and its confirmation. `made` is the version that now stands, compiled. */
interface Outcome {
  changes: Change[];
  made?: OwnCommand;
  /** Whether its source is new, and not one that was stored already. */
  isTyped?: boolean;
  lines: string[];
}

export type Editing = Record<
  "add" | "edit" | "remove" | "rename" | Direction,
  (context: Context) => Promise<string | undefined>
>;

export function createEditing(
  { db, current }: StoreContext,
  servers: Servers,
  { find }: Lookup,
  drafts: Drafts,
): Editing {
  const say: Say = (key, values) => current().catalog.say(key, values);
  const typed = (server: string, name: string): string => typedAs(current().catalog, server, name);
  const about = (key: MessageKey, server: string, name: string): string =>
    say(key, { name: typed(server, name) });

  /** Makes an order one transaction, and confirms it once it is on disk. */
  const changing = (act: (order: Order) => Outcome) => async (context: Context) => {
    const { args, message, asker: { id: author, guildId: server = "" } } = context;
    const { catalog } = current();
    const name = withoutPrefix(catalog, server, String(args.name));
    const outcome = await db.write(() => {
      const all = keysOf(db, server);
      const outcome = act({ args, message, server, name, all, by: { author, at: Date.now() } });
      const { changes, made, lines } = outcome;
      if (!made) return outcome;
      const before = changes.find(({ before }) => before)?.before;
      const old = before && compileOwn(before, server, current());
      if (outcome.isTyped) checkNewNames(catalog, made, old);
      checkChanges(catalog, server, all, changes, made, outcome.isTyped);
      if (old) lines.push(...lossesOf(catalog, old, made));
      lines.push(...whyClosed(catalog, made), ...unknownNames(catalog, made, context.asker));
      return outcome;
    }, eventOf(context));
    for (const { key } of outcome?.changes ?? []) {
      servers.changed(server, key);
      drafts.drop(server, author, key);
    }
    return outcome?.lines.join("\n");
  };

  /** Records a new version, which for a rename has another name than the one before. */
  function write({ server, by }: Order, name: string, source: string, before?: Version): Outcome {
    const isTyped = source !== before?.source;
    const made = compileOwn({ name, source, isNew: isTyped }, server, current());
    const [key, oldKey] = [fold(name), fold(before?.name ?? name)];
    const aliases = made.commands.length
      ? made.commands.slice(1).map(({ key }) => key)
      : before?.keys.split("\t").slice(1).filter((alias) => alias !== key) ?? [];
    const keys = [key, ...aliases].join("\t");
    const after = { name, keys, source, ...by };
    const changes = key === oldKey
      ? [{ key, before, after }]
      : [{ key: oldKey, before }, { key, after }];
    record(db, server, changes);
    return {
      changes,
      made,
      isTyped,
      lines: made.commands.length ? problemLines(made.problems) : [],
    };
  }

  /** Refuses a form if the command is no longer as the form showed it. */
  function checkUnchanged({ server, name, args }: Order): void {
    const now = currentVersion(db, server, fold(name));
    if (stampOf(now) === args.stamp) return;
    const who = now && { user: `<@${now.author}>`, time: formatTime(now.at) };
    const reason = say(now ? "changedMeanwhile" : "goneMeanwhile", {
      name: typed(server, name),
      ...who,
    });
    throw new Refused(reason);
  }

  /** Without quotes, `edit green tea Cold` would overwrite "green", where "green tea" was meant. */
  function checkQuoted({ server, name, all, args, message }: Order, text: string): void {
    if (!message.text.trim().slice(0, -text.length).trimEnd().endsWith(String(args.name))) return;
    const [key, words] = [fold(name), fold(`${name} ${text} `)];
    const meant = all.flat().find((other) =>
      other.length > key.length && words.startsWith(`${other} `)
    );
    if (meant) throw new Refused(about("quoteName", server, meant));
  }

  const save = (action: "add" | "edit") => (order: Order): Outcome => {
    const { server, all, args, by, message: { attachments } } = order;
    const byForm = args.stamp !== undefined;
    if (byForm) checkUnchanged(order);
    const before = action === "edit" ? find(server, order.name, all) : undefined;
    const name = before?.name ?? checkName(current().catalog, order.name);
    if (!before) checkFree(current().catalog, server, all, name, fold(name));
    // SQLite's binding ends a text at a NUL.
    const text = String(args.text ?? "").toWellFormed().replaceAll("\0", "");
    if (!byForm) checkQuoted(order, text);
    const replaces = !byForm && before?.source || "";
    const { source, notes } = sourceOf({ text, attachments }, replaces, say);
    if (!text && (source === replaces || !attachments.length)) {
      throw new Refused([say("missing", { name: "<text>" }), ...notes].join("\n"));
    }
    drafts.keep(server, by.author, fold(name), { stamp: stampOf(before), text: source });
    const outcome = write(order, name, source, before);
    outcome.lines.unshift(about(before ? "edited" : "added", server, name), ...notes);
    return outcome;
  };

  function remove({ server, name, all }: Order): Outcome {
    const before = find(server, name, all);
    const changes = [{ key: fold(before.name), before }];
    record(db, server, changes);
    return { changes, lines: [about("removed", server, before.name)] };
  }

  function rename(order: Order): Outcome {
    const { server, all, args } = order;
    const { catalog } = current();
    const before = find(server, order.name, all);
    const name = checkName(catalog, withoutPrefix(catalog, server, String(args.new)));
    checkFree(catalog, server, all.filter(([key]) => key !== fold(before.name)), name, fold(name));
    const outcome = write(order, name, before.source, before);
    outcome.lines.unshift(
      say("renamed", { name: typed(server, before.name), new: typed(server, name) }),
    );
    return outcome;
  }

  const undoOrRedo = (direction: Direction) => ({ server, name, all, by }: Order): Outcome => {
    // Of the commands that were called so, by name or alias, the one that went last is meant.
    const written = fold(name);
    const newest = (key: string): number => stackOf(db, server, key, direction)[0]?.id ?? 0;
    const key = ownerOf(all, written) ?? latelyRemoved(db, server)
      .filter(({ keys }) => keys.split("\t").includes(written))
      .reduce((best, { key }) => newest(key) > newest(best) ? key : best, written);
    const changes = step(db, server, key, direction, by);
    if ("blockedBy" in changes) {
      throw new Refused(about(`${direction}Blocked`, server, changes.blockedBy));
    }
    if (!changes.length) {
      throw new Refused(
        about(direction === "undo" ? "nothingToUndo" : "nothingToRedo", server, name),
      );
    }
    const before = changes.find(({ before }) => before)?.before;
    const after = changes.find(({ after }) => after)?.after;
    const done = about(direction === "undo" ? "undone" : "redone", server, (before ?? after)!.name);
    if (!after) {
      return {
        changes,
        lines: [`${done} ${say(direction === "undo" ? "nowUndone" : "nowRemoved")}`],
      };
    }
    const made = compileOwn(after, server, current());
    const start = splitSource(after.source).body?.trim() || after.source;
    const text = escape(clip(plainLine(start.slice(0, 400), say), 100));
    return {
      changes,
      made,
      lines: [`${done} ${say("nowSays", { name: typed(server, after.name), text })}`],
    };
  };

  return {
    add: changing(save("add")),
    edit: changing(save("edit")),
    remove: changing(remove),
    rename: changing(rename),
    undo: changing(undoOrRedo("undo")),
    redo: changing(undoOrRedo("redo")),
  };
}
