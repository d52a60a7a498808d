/** Recognizes ordinary chat in a gateway frame without parsing it, which is most of the work. */

const HEAD = /^\{(?=[^{]*"t":"MESSAGE_CREATE")[^{]*"s":(\d+),/;
// A quote inside a JSON string is escaped, so this can't start in the middle of someone's text.
const CONTENT = /"content":"([^"\\]*(?:\\.[^"\\]*)*)"/g;

/**
 * The sequence number of a frame that is a message which nobody wants. A frame also holds the text
 * of any message that it replies to, so every text must be unwanted. For any other frame, or one
 * laid out in an unforeseen way, returns nothing, and the caller parses it in full.
 */
export function skipUnwantedChat(
  frame: string,
  wanted: (text: string) => boolean,
): number | undefined {
  const head = HEAD.exec(frame);
  if (!head) return;
  let sequence: number | undefined;
  CONTENT.lastIndex = 0;
  for (let found; (found = CONTENT.exec(frame));) {
    if (wanted(found[1].includes("\\") ? JSON.parse(`"${found[1]}"`) : found[1])) return;
    sequence = Number(head[1]);
  }
  return sequence;
}
