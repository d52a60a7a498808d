/** The signs that people type at the end of a command as they would in a sentence: "!rules?" */

/** None of these has a special meaning between the brackets of a regular expression. */
export const CLOSING = "?!.,…？！。，";

/** Also drops spaces, since French has one before a question mark. */
export function withoutClosing(text: string): string {
  let end = text.length;
  while (end && (text[end - 1] === " " || CLOSING.includes(text[end - 1]))) end--;
  return text.slice(0, end);
}
