/**
 * The `add`, `edit`, `remove` and `rename` subcommands of `!command`. Each takes an `Order` (an
 * editor's request) and runs inside a database transaction. A "source" is a command's Markdown
 * text, including any front matter.
 */
import { splitSource } from "../config/markdown/source.ts";
import type { Origin } from "../config/markdown/yaml.ts";
import { currentVersion, type Version } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import { record } from "../store/history.ts";
import { formatTime } from "../text/date.ts";
import { fold } from "../text/fold.ts";
import { mentionWithId } from "../text/markup.ts";
import { readQuoted } from "../text/quotes.ts";
import type { EditResult, Order } from "./change.ts";
import { previewOf, problemLines } from "./confirmation.ts";
import { type Drafts, stampOf } from "./drafts.ts";
import { checkName, readName, splitName } from "./names.ts";
import { sourceOf } from "./paste.ts";
import { checkFree } from "./rules.ts";

/** Saves a new version of a command. If `name` differs from that of `before`, this is a rename. */
function write(
  { server, by }: Order,
  { name, source, origin }: { name: string; source: string; origin?: Origin },
  before?: Version,
): EditResult {
  const isTyped = source !== before?.source;
  // A form resubmits the stored front matter even if the editor didn't touch it. Treat unchanged
  // front matter as "saved", so that the stricter limits on newly typed text don't reject it.
  const isStored = before && splitSource(before.source).matter === splitSource(source).matter;
  const made = server.compile({ name, source, origin: isStored ? "saved" : origin });
  const [key, oldKey] = [fold(name), fold(before?.name ?? name)];
  const aliases = made.commands.length
    ? made.commands.slice(1).map(({ key }) => key)
    : before?.keys.split("\t").slice(1).filter((alias) => alias !== key) ?? [];
  const after = { name, keys: [key, ...aliases].join("\t"), source, ...by };
  const changes = key === oldKey
    ? [{ key, before, after }]
    : [{ key: oldKey, before }, { key, after }];
  record(server.db, server.id, changes);
  return { changes, made, isTyped, lines: [] };
}

/** Refuses a submitted form if someone changed the command while the form was open. */
function checkUnchanged({ server, args }: Order, name: string): void {
  const now = currentVersion(server.db, server.id, fold(name));
  if (stampOf(now) === args.stamp) return;
  const who = now && { user: mentionWithId(now.author), time: formatTime(now.at) };
  throw new Refused(server.about(now ? "changedMeanwhile" : "goneMeanwhile", name, who));
}

export function save(order: Order, verb: "add" | "edit", drafts: Drafts): EditResult {
  const { server, args, by, message } = order;
  const { name: written, rest } = splitName(server, order, verb === "add" ? "new" : "existing");
  const byForm = args.stamp !== undefined;
  if (byForm) checkUnchanged(order, written);
  const before = verb === "edit" ? server.find(written, rest) : undefined;
  const name = before?.name ?? checkName(server, written);
  if (!before) checkFree(server, server.keys, name);

  const replaces = !byForm && before?.source || "";
  // If a form comes back unchanged, keep the source as it is. Parsing it again could alter it: JSON
  // that was saved as plain text from a reply, for example, would turn into an embed.
  const { source, notes, origin, isFromJson } = byForm && rest === before?.source
    ? { source: rest, notes: [] }
    : sourceOf({ ...message, text: rest }, replaces, server.say);
  drafts.keep(server.id, by.author, fold(name), { stamp: stampOf(before), text: source });
  const result = write(order, { name, source, origin }, before);
  const made = result.made!;
  // The editor pasted JSON, which is stored as YAML. Leave out the line numbers of any problems,
  // because they refer to YAML that the editor has never seen.
  if (isFromJson) made.problems = made.problems.map(({ place: _, ...problem }) => problem);
  const [command] = made.commands;
  const text = !before && previewOf(server, made, source);
  const done = server.about(before ? "edited" : "added", name);
  const head = text ? `${done} ${server.say("says", { text })}` : done;
  return { ...result, lines: [head, ...notes, ...command ? problemLines(made.problems) : []] };
}

export function remove({ server, args }: Order): EditResult {
  const before = server.find(readName(server, `${args.name}`));
  const changes = [{ key: fold(before.name), before }];
  record(server.db, server.id, changes);
  return { changes, lines: [server.about("removed", before.name)] };
}

export function rename(order: Order): EditResult {
  const { server } = order;
  const { name: old, rest } = splitName(server, order, "existing");
  const before = server.find(old, rest);
  const inChat = order.rest !== undefined;
  const written = inChat ? rest.replace(/^to(?:\s+|$)/i, "") : rest;
  if (!written) throw new Refused(server.say("missing", { name: "<new>" }));
  const name = checkName(server, readName(server, written, "new"));
  // "rename opening hrs times" is ambiguous: "hrs" could end the old name or start the new one. So
  // a new name of several words needs quotes, angle brackets or "to" before it.
  if (inChat && /\s/.test(name) && written === rest && !/^</.test(rest) && !readQuoted(rest)) {
    throw new Refused(server.about("quoteName", name));
  }
  checkFree(server, server.keys.filter(([key]) => key !== fold(before.name)), name);
  const lines = [server.about("renamed", before.name, { new: server.shown(name) })];
  return { ...write(order, { name, source: before.source }, before), lines };
}
