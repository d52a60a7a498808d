/**
 * Skips ordinary chat before its frame is parsed, which is most of a large bot's work. It may only
 * say "certainly chat": whatever it is unsure of goes on to `interpret`.
 */
import { readMiss } from "../../commands/miss.ts";
import { isNearAnything } from "../../help/suggest.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Hooks } from "../../model/hooks.ts";
import { trimUnseen } from "../../text/fold.ts";
import { walk } from "../../text/trie.ts";

/** As the live gateway starts a message, with its sequence number. */
const HEAD = /^\{"t":"MESSAGE_CREATE","s":(\d+),/;
// A quote inside a JSON string is escaped, so this can only be the end of a key. Without its own
// opening quote, of which a frame is full, it is found three times as fast.
const CONTENT = /content":"/g;
const STRING = /"(?:[^"\\]|\\.)*"/y;

/**
 * The sequence number of a frame that is certainly chat. A frame may hold other texts under the
 * same key, such as that of the message which it replies to, so all of them must be chat.
 */
export function skim(frame: string, catalog: Catalog, hooks?: Hooks): number | undefined {
  const head = HEAD.exec(frame);
  if (!head) return;
  let sequence: number | undefined;
  for (CONTENT.lastIndex = head[0].length; CONTENT.test(frame); sequence = Number(head[1])) {
    const text = stringAt(frame, CONTENT.lastIndex);
    if (text === undefined || !isChat(catalog, text, hooks)) return;
  }
  return sequence;
}

/** Whether a text starts with no mention and no trigger, after any server's prefix or none. */
function isChat(catalog: Catalog, content: string, hooks?: Hooks): boolean {
  const { index: { everyPrefix, layers: [{ bare, named }] }, config, stored, hasCode } = catalog;
  const text = /^[!-~]/.test(content) ? content : trimUnseen(content);
  if (text.startsWith("<@") || walk(bare, text).length) return false;
  // With any of these, a prefix is of interest whatever follows it.
  const mindsPrefix = stored || hooks?.unknown || config.followEdits && hasCode;
  for (const [, at] of walk(everyPrefix.inChat, text)) {
    if (mindsPrefix || walk(named, text, at).length) return false;
    if (config.suggest && isNearAnything(catalog, readMiss(trimUnseen(text).slice(at).trim()))) {
      return false;
    }
  }
  return true;
}

/** The JSON string whose first character is at `at`. */
function stringAt(frame: string, at: number): string | undefined {
  const plain = frame.slice(at, frame.indexOf('"', at));
  if (!plain.includes("\\")) return plain;
  STRING.lastIndex = at - 1;
  try {
    return JSON.parse(STRING.exec(frame)![0]);
  } catch { /* The frame is no JSON. */ }
}
