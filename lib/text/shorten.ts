/** Fits text into the short fields of slash commands and components. */

/** Discord's limits. `text` is for a description or a choice, and `total` for all of a command's. */
export const MOST = { commands: 100, name: 32, text: 100, list: 25, total: 8000 };

/** One line of at most `limit` UTF-16 units, which is within the limit however Discord counts. */
export function clip(text: string, limit: number, mark = "…"): string {
  const line = text.toWellFormed().replace(/\s+/g, " ").trim();
  if (line.length <= limit) return line;
  return line.slice(0, limit - mark.length).replace(/[\ud800-\udbff]$/, "") + mark;
}

/** Like `clip`, but texts that start alike stay apart, so that the whole can be found again. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return clip(text, limit);
  return clip(text, limit, `…#${hash(text)}`);
}

/** Up to 7 letters and digits that tell a text from others. */
export function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(36);
}

/** What a shortened text starts with. Nothing, if the text is whole. */
export function stemOf(text: string): string | undefined {
  return /^(.*)…#\w{1,7}$/.exec(text)?.[1];
}
