/** The signs that people type at the end of a command as they would in a sentence: "!rules?" */

/** None of these has a special meaning between the brackets of a regular expression. */
export const CLOSING = "?!.,…？！。，";

export function withoutClosing(text: string): string {
  let end = text.length;
  while (end && CLOSING.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
