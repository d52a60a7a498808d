/** Discord's message markup. */

/** A pattern for the numbers of 19 digits that are at most `limit`. */
function atMost(limit: string): string {
  const lower = [...limit].flatMap((digit, i) =>
    digit === "0" ? [] : `${limit.slice(0, i)}[0-${Number(digit) - 1}]\\d{${limit.length - i - 1}}`
  );
  return [...lower, limit].join("|");
}

/** No ID starts with 0 or is above 2^63 - 1. Discord refuses a message that allows one a ping. */
const SNOWFLAKE = `(?!0)(\\d{1,18}|${atMost(`${2n ** 63n - 1n}`)})`;
export const USER = new RegExp(`<@!?${SNOWFLAKE}>`, "g");
export const ROLE = new RegExp(`<@&${SNOWFLAKE}>`, "g");
/** An ID on its own. Shorter digits are a number, or a name. */
export const ID = new RegExp(`^(?=\\d{15})${SNOWFLAKE}$`);
/** A user, role or channel: its mark, and its ID. */
export const MENTION = new RegExp(`<(@&|@|#)!?${SNOWFLAKE}>`, "g");
export const EVERYONE = /@(?:everyone|here)/g;
/** One of the up to three words in the mention of a slash command, such as </tag add:123>. */
const SLASH_WORD = String.raw`[^\s<>:*|~\x60\\[\]]{1,32}`;
/** A mention, custom emoji or timestamp: text that Discord shows as one thing. */
export const TOKEN = new RegExp(
  String.raw`<(?:@[!&]?|#|a?:\w{1,32}:|t:|/${SLASH_WORD}(?: ${SLASH_WORD}){0,2}:)\d{1,20}(?::\w)?>`,
  "g",
);

/** What makes a line a list item, a heading or a quote. */
export const LINE_MARKER = /(?:[*-]|\d{1,9}\.|#{1,3}|-#|>|>>>) /;
/** A code block, which if never closed runs to the end, or inline code. */
export const CODE = /```[^]*?(?:```|$)|``[^]+?``|`[^`]+`/g;
/** A web address. A bracket ends it, unless the address opened that bracket. */
export const LINK = /https?:\/\/(?:[^\s<>()|`]|\([^\s<>()]*\))+/g;
export const MASKED_LINK = /\[([^[\]]{1,500})\]\(<?https?:\/\/(?:[^\s<>()]|\([^\s<>()]*\))+>?\)/g;
const CODE_OR_ESCAPE = new RegExp(String.raw`\\[^]|${CODE.source}`, "g");

export const linesBefore = (text: string, at: number): number =>
  text.slice(0, at).split("\n").length - 1;

/** The text in which Discord finds mentions and emoji. Its lines keep their numbers. */
export function withoutCode(text: string): string {
  return text.replace(
    CODE_OR_ESCAPE,
    (found) => found[0] === "`" ? found.replace(/.+/g, " ") : found,
  );
}

const SPECIAL = new RegExp(
  [
    String.raw`(${TOKEN.source}|https?://(?:(?!\]\()\S)+)`,
    String.raw`[\\*_~|\x60]|^[#>-]|(?<=^\d{1,9})\.(?= )`,
    // Discord reads no escapes inside a masked link, so only a backslash between its halves breaks it.
    String.raw`(?<=\])\(|^\((?=\s*<?https?:)`,
  ].join("|"),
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

/** A user in a record. A client shows a mention of someone it doesn't know as "@unknown-user". */
export const mentionWithId = (id: string): string => `<@${id}> (${id})`;

/** The IDs that `USER` or `ROLE` finds in a text. */
export function idsIn(text: string, mention: RegExp): string[] {
  return Array.from(text.matchAll(mention), ([, id]) => id);
}

/** Text for a terminal or a log, in which a control character shows as its code and does nothing. */
export function withoutControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
