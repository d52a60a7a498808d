/** Discord's message markup. */

export const USER = /<@!?(\d{1,20})>/g;
export const ROLE = /<@&(\d{1,20})>/g;
/** An ID on its own. Shorter digits are a number, or a name. */
export const ID = /^\d{15,20}$/;
export const EVERYONE = /@(?:everyone|here)/g;
/** A mention, custom emoji or timestamp: text that Discord shows as one thing. */
export const TOKEN = /<(?:@[!&]?|#|a?:\w{1,32}:|t:)\d{1,20}(?::\w)?>/g;

const SPECIAL = new RegExp(
  String.raw`(${TOKEN.source}|https?://\S+)|[\\*_~|\x60]|\](?=\()|^[#>-]|(?<=^\d{1,9})\.(?= )`,
  "g",
);

/** Makes text show as it was written. A backslash would show inside a link, so links are kept. */
export function escape(text: string): string {
  return text.replace(SPECIAL, (special, kept?: string) => kept ?? `\\${special}`);
}

/** Text as Discord shows it, for places where it reads no backslashes. */
export function unescape(text: string): string {
  return text.replace(/\\([^\p{L}\p{N}\s])/gu, "$1");
}

/** The IDs that `USER` or `ROLE` finds in a text. */
export function idsIn(text: string, mention: RegExp): string[] {
  return Array.from(text.matchAll(mention), ([, id]) => id);
}
