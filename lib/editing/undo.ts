/**
 * `!command undo` and `!command redo`, which step through the history of a command made in chat.
 */
import { ownerOf } from "../store/commands.ts";
import { Refused } from "../store/faults.ts";
import { type Direction, latelyRemoved, stackOf, step } from "../store/history.ts";
import { fold } from "../text/fold.ts";
import type { EditResult, Order } from "./change.ts";
import { previewOf } from "./confirmation.ts";
import { readName } from "./names.ts";

const SENTENCES = {
  undo: { blocked: "undoBlocked", nothing: "nothingToUndo", done: "undone", gone: "nowUndone" },
  redo: { blocked: "redoBlocked", nothing: "nothingToRedo", done: "redone", gone: "nowRemoved" },
} as const;

export function undoOrRedo({ server, args, by }: Order, direction: Direction): EditResult {
  const { db, id } = server;
  const { blocked, nothing, done, gone } = SENTENCES[direction];
  const name = readName(server, `${args.name}`);
  // An existing command with this name or alias is chosen first. Otherwise several removed commands
  // may have had the name or alias, so choose the one that was removed last.
  const written = fold(name);
  const newest = (key: string): number => stackOf(db, id, key, direction)[0]?.id ?? 0;
  const key = ownerOf(server.keys, written) ?? latelyRemoved(db, id)
    .filter(({ keys }) => keys.split("\t").includes(written))
    .reduce((best, { key }) => newest(key) > newest(best) ? key : best, written);

  const changes = step(db, id, key, direction, by);
  if ("blockedBy" in changes) throw new Refused(server.about(blocked, changes.blockedBy));
  if (!changes.length) throw new Refused(server.about(nothing, name));
  const before = changes.find(({ before }) => before)?.before;
  const after = changes.find(({ after }) => after)?.after;
  const made = after && server.compile(after);
  const text = made && previewOf(server, made, after.source);
  const now = after ? text && server.about("nowSays", after.name, { text }) : server.say(gone);
  const line = `${server.about(done, (before ?? after)!.name)} ${now}`.trim();
  return { changes, made, lines: [line] };
}
