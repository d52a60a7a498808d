/** Handles the punctuation that people add after a command as if it were a sentence: "!rules?" */

/**
 * The punctuation that may end a command. Other files put this string in a regular expression's
 * character class without escaping it, so don't add a character that is special there, like "]".
 */
export const CLOSING = "?!.,…？！。，";

export function withoutClosing(text: string): string {
  let end = text.length;
  while (end && CLOSING.includes(text[end - 1])) end--;
  return text.slice(0, end);
}
