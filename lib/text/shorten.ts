/** Shortens text to fit Discord's limits for slash commands, buttons and menus. */

/**
 * Discord's limits. `commands` is the number of slash commands, and `list` the number of options,
 * choices or menu entries. The rest are lengths: `name` of a name, `text` of a description or a
 * choice, and `total` of all the texts of one slash command together.
 */
export const MOST = { commands: 100, name: 32, text: 100, list: 25, total: 8000 };

/**
 * Puts the text on one line and cuts it to `limit`, ending in `mark` if it was cut. The length is
 * counted in UTF-16 units, so the result fits whether Discord counts those or code points.
 */
export function clip(text: string, limit: number, mark = "…"): string {
  const line = text.toWellFormed().replace(/\s+/g, " ").trim();
  if (line.length <= limit) return line;
  return line.slice(0, limit - mark.length).replace(/[\ud800-\udbff]$/, "") + mark;
}

/**
 * Like `clip`, but a text that is cut ends in a hash of the whole text. Two long texts with the
 * same start then still differ, so the original can be identified from its shortened form.
 */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return clip(text, limit);
  return clip(text, limit, `…#${hash(text)}`);
}

/** A short, non-cryptographic hash (32-bit FNV-1a), written as up to 7 letters and digits. */
export function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(36);
}

/** For a text that `shorten` has cut, returns the part before the hash. Otherwise undefined. */
export function stemOf(text: string): string | undefined {
  return /^(.*)…#\w{1,7}$/.exec(text)?.[1];
}
