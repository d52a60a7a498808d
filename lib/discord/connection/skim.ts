/** Recognizes ordinary chat in a gateway frame without parsing it, which is most of the work. */

/** As the live gateway starts a message: the sequence number, and the type if it is a plain one. */
const HEAD = /^\{"t":"MESSAGE_CREATE","s":(\d+),("op":0,"d":\{"type":0,)?/;
// A quote inside a JSON string is escaped, so this can only be the end of a key. Without its own
// opening quote, of which a frame is full, it is found three times as fast.
const CONTENT = /content":"/g;
const STRING = /"(?:[^"\\]|\\.)*"/y;

/** Whether a text is worth parsing its frame for. */
export type Wants = (text: string, frame: string) => boolean;

/**
 * The sequence number of a frame that is a message which nobody wants. A reply also holds the text
 * of the message that it replies to, so every text must be unwanted. For any other frame, or one
 * laid out in an unforeseen way, returns nothing, and the caller parses it in full.
 */
export function skipUnwantedChat(
  frame: string,
  wanted: Wants,
): number | undefined {
  const head = HEAD.exec(frame);
  if (!head) return;
  let sequence: number | undefined;
  CONTENT.lastIndex = head[0].length;
  while (CONTENT.test(frame)) {
    const text = stringAt(frame, CONTENT.lastIndex);
    if (text === undefined || wanted(text, frame)) return;
    sequence = Number(head[1]);
    if (head[2]) break;
  }
  return sequence;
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

/** The server of a frame's message. A reply names it twice. */
export function serverOf(frame: string): string | undefined {
  return /guild_id":"(\d+)"/.exec(frame)?.[1];
}
