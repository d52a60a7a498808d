/** `add`, `edit`, `remove` and `rename`. */
import { splitSource } from "../config/markdown/source.ts";
import type { Origin } from "../config/markdown/yaml.ts";
import { isPublic } from "../model/audience.ts";
import { currentVersion, type Version } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import { record } from "../store/history.ts";
import { formatTime } from "../text/date.ts";
import { fold } from "../text/fold.ts";
import { mentionWithId } from "../text/markup.ts";
import { readQuoted } from "../text/quotes.ts";
import type { Order, Outcome } from "./change.ts";
import { previewOf, problemLines } from "./confirmation.ts";
import { type Drafts, stampOf } from "./drafts.ts";
import { checkName, readName, splitName } from "./names.ts";
import { sourceOf } from "./paste.ts";
import { checkFree } from "./rules.ts";

/** Records a new version, which for a rename has another name than the one before. */
function write(
  { server, by }: Order,
  { name, source, origin }: { name: string; source: string; origin?: Origin },
  before?: Version,
): Outcome {
  const isTyped = source !== before?.source;
  // A form hands back the front matter that is stored, to which no newer rule applies.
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

/** Refuses a form if the command is no longer as the form showed it. */
function checkUnchanged({ server, args }: Order, name: string): void {
  const now = currentVersion(server.db, server.id, fold(name));
  if (stampOf(now) === args.stamp) return;
  const who = now && { user: mentionWithId(now.author), time: formatTime(now.at) };
  throw new Refused(server.about(now ? "changedMeanwhile" : "goneMeanwhile", name, who));
}

export function save(order: Order, verb: "add" | "edit", drafts: Drafts): Outcome {
  const { server, args, by, message } = order;
  const { name: written, rest } = splitName(server, order, verb === "add" ? "new" : "existing");
  const byForm = args.stamp !== undefined;
  if (byForm) checkUnchanged(order, written);
  const before = verb === "edit" ? server.find(written, rest) : undefined;
  const name = before?.name ?? checkName(server, written);
  if (!before) checkFree(server, server.keys, name);

  const replaces = !byForm && before?.source || "";
  // A text that was saved as it is, as from a reply, is not read anew when a form hands it back.
  const { source, notes, origin, isFromJson } = byForm && rest === before?.source
    ? { source: rest, notes: [] }
    : sourceOf({ ...message, text: rest }, replaces, server.say);
  drafts.keep(server.id, by.author, fold(name), { stamp: stampOf(before), text: source });
  const outcome = write(order, { name, source, origin }, before);
  const made = outcome.made!;
  // Nobody has seen the lines of the YAML that JSON is saved as.
  if (isFromJson) made.problems = made.problems.map(({ place: _, ...problem }) => problem);
  const [command] = made.commands;
  const isOpen = command && isPublic(command, server.catalog.checks);
  const text = !before && isOpen && previewOf(server, source);
  const done = server.about(before ? "edited" : "added", name);
  const head = text ? `${done} ${server.say("says", { text })}` : done;
  return { ...outcome, lines: [head, ...notes, ...command ? problemLines(made.problems) : []] };
}

export function remove({ server, args }: Order): Outcome {
  const before = server.find(readName(server, `${args.name}`));
  const changes = [{ key: fold(before.name), before }];
  record(server.db, server.id, changes);
  return { changes, lines: [server.about("removed", before.name)] };
}

export function rename(order: Order): Outcome {
  const { server } = order;
  const { name: old, rest } = splitName(server, order, "existing");
  const before = server.find(old, rest);
  const inChat = order.rest !== undefined;
  const written = inChat ? rest.replace(/^to(?:\s+|$)/i, "") : rest;
  if (!written) throw new Refused(server.say("missing", { name: "<new>" }));
  const name = checkName(server, readName(server, written, "new"));
  // In "rename opening hrs times", the first word of the new name may be the last of the old.
  if (inChat && /\s/.test(name) && written === rest && !/^</.test(rest) && !readQuoted(rest)) {
    throw new Refused(server.about("quoteName", name));
  }
  checkFree(server, server.keys.filter(([key]) => key !== fold(before.name)), name);
  const lines = [server.about("renamed", before.name, { new: server.shown(name) })];
  return { ...write(order, { name, source: before.source }, before), lines };
}
