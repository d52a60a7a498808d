/**
 * Recognises ordinary chat (messages that are not meant for the bot) in a raw gateway frame, so
 * that the frame can be dropped without parsing its JSON. We call this "skimming". Parsing chat
 * would otherwise be most of a large bot's work.
 *
 * A frame is dropped only if it is certainly chat. Any other frame is parsed as usual, and
 * `interpret` in commands.ts decides what the message means.
 */
import { readMiss } from "../../commands/miss.ts";
import { isNearAnything } from "../../help/suggest.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Hooks } from "../../model/hooks.ts";
import { trimUnseen } from "../../text/fold.ts";
import { walk } from "../../text/trie.ts";

/** How Discord's gateway begins the frame of a new message. Captures the sequence number. */
const HEAD = /^\{"t":"MESSAGE_CREATE","s":(\d+),/;
// Finds the "content" keys. A quote inside a JSON string is escaped, so a user's text can't match.
// The key's opening quote is left out because a frame is full of quotes, and the search is three
// times as fast without it.
const CONTENT = /content":"/g;
const STRING = /"(?:[^"\\]|\\.)*"/y;

/**
 * Returns the frame's sequence number if the frame is certainly ordinary chat, and undefined if it
 * must be parsed. A frame can have several "content" keys, for example one for the replied-to
 * message. We can't tell which is the message's own, so every one of them must be chat.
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

/**
 * Whether a text is certainly not meant for the bot: it starts with no mention, and with no
 * command's trigger, with or without a prefix. The server is not known here, so the prefixes of all
 * servers are tried. A near miss that could get a "did you mean" does not count as chat.
 */
function isChat(catalog: Catalog, content: string, hooks?: Hooks): boolean {
  const { index: { everyPrefix, layers: [{ bare, named }] }, config, stored, hasCode } = catalog;
  const text = /^[!-~]/.test(content) ? content : trimUnseen(content);
  if (text.startsWith("<@") || walk(bare, text).length) return false;
  // In three cases a message with a prefix matters even if no command of the config follows: it may
  // call a command that a server has stored, an `unknown` hook may answer it, or an edit may turn
  // it into a call of a command in code, which runs only if the bot saw the original message.
  const mindsPrefix = stored || hooks?.unknown || config.followEdits && hasCode;
  for (const [, at] of walk(everyPrefix.inChat, text)) {
    if (mindsPrefix || walk(named, text, at).length) return false;
    if (config.suggest && isNearAnything(catalog, readMiss(trimUnseen(text).slice(at).trim()))) {
      return false;
    }
  }
  return true;
}

/** Decodes the JSON string whose text starts at index `at`, just after its opening quote. */
function stringAt(frame: string, at: number): string | undefined {
  const plain = frame.slice(at, frame.indexOf('"', at));
  if (!plain.includes("\\")) return plain;
  STRING.lastIndex = at - 1;
  try {
    return JSON.parse(STRING.exec(frame)![0]);
  } catch { /* The frame is not valid JSON. Returning undefined leaves it to the parser. */ }
}
