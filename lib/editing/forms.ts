/**
 * Supports the /command slash command: prepares the form that `add` and `edit` open, and suggests
 * command names for autocomplete.
 */
import { currentVersion } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import { latelyRemoved } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import { MOST } from "../text/shorten.ts";
import { type Draft, type Drafts, stampOf } from "./drafts.ts";
import { asArgument, checkName, readName } from "./names.ts";
import { checkFree } from "./rules.ts";
import type { Server } from "./server.ts";

export interface Form extends Draft {
  name: string;
  /** True if `text` is the editor's earlier, refused attempt, and not the command's saved text. */
  refused: boolean;
}

/** The most characters that Discord allows in a form's text field. */
const FORM_LIMIT = 4000;

/**
 * Returns the form's initial content. Throws `Refused` now if saving is sure to fail, for example
 * because the name is taken, so that the editor doesn't type a whole text for nothing.
 */
export function openForm(
  server: Server,
  drafts: Drafts,
  asked: { author: string; verb: string; name: string },
): Form {
  const written = readName(server, asked.name, asked.verb === "edit" ? "existing" : "new");
  const version = asked.verb === "edit" ? server.find(written) : undefined;
  const name = version?.name ?? checkName(server, written);
  const overruled = version && server.whyOverruled(name);
  if (overruled) throw new Refused(overruled);
  if (!version) checkFree(server, server.keys, name);
  const stamp = stampOf(version);
  const draft = drafts.get(server.id, asked.author, fold(name));
  const refused = draft?.stamp === stamp && draft.text.length <= FORM_LIMIT;
  const text = refused ? draft.text : version?.source ?? "";
  if ([...text].length <= FORM_LIMIT) {
    return { name: asArgument(server, name), stamp, text, refused };
  }
  throw new Refused(server.say("tooLongForForm", { count: FORM_LIMIT }));
}

/**
 * Suggests the commands whose name or alias contains `typed`. For undo and redo, recently removed
 * commands are suggested too, and come first.
 */
export function completeName(server: Server, verb: string, typed: string): string[] {
  const { db, id } = server;
  const part = fold(server.withoutPrefix(typed));
  const removed = verb === "undo" || verb === "redo" ? latelyRemoved(db, id) : [];
  const found = server.keys.filter((keys) => keys.some((key) => key.includes(part)))
    .sort(([a], [b]) => Number(b.startsWith(part)) - Number(a.startsWith(part)));
  return [
    ...removed.filter(({ keys }) => keys.includes(part)).slice(0, 10).map(({ name }) => name),
    ...found.slice(0, MOST.list).map(([key]) => currentVersion(db, id, key)?.name ?? key),
  ].slice(0, MOST.list).map((name) => asArgument(server, name));
}
