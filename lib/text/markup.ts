/**
 * Patterns that match Discord's message markup (mentions, links, code and so on), and functions
 * that escape or remove it.
 */

/** Builds a pattern that matches numbers with as many digits as `limit` and no greater than it. */
function atMost(limit: string): string {
  const lower = [...limit].flatMap((digit, i) =>
    digit === "0" ? [] : `${limit.slice(0, i)}[0-${Number(digit) - 1}]\\d{${limit.length - i - 1}}`
  );
  return [...lower, limit].join("|");
}

/**
 * Matches a valid Discord ID, which never starts with 0 or exceeds 2^63 - 1. The pattern has to be
 * exact, because Discord rejects a whole message if its allowed mentions include an invalid ID.
 */
const SNOWFLAKE = `(?!0)(\\d{1,18}|${atMost(`${2n ** 63n - 1n}`)})`;
export const USER = new RegExp(`<@!?${SNOWFLAKE}>`, "g");
export const ROLE = new RegExp(`<@&${SNOWFLAKE}>`, "g");
/** Matches a text that is only an ID. Fewer than 15 digits are taken as a number or a name. */
export const ID = new RegExp(`^(?=\\d{15})${SNOWFLAKE}$`);
/** Matches a mention of a user, role or channel. Captures its "@", "@&" or "#", and the ID. */
export const MENTION = new RegExp(`<(@&|@|#)!?${SNOWFLAKE}>`, "g");
export const EVERYONE = /@(?:everyone|here)/g;
/** One of the up to three words in the mention of a slash command, such as </tag add:123>. */
const SLASH_WORD = String.raw`[^\s<>:*|~\x60\\[\]]{1,32}`;
/** A mention, custom emoji or timestamp: text that Discord shows as one thing. */
export const TOKEN = new RegExp(
  String.raw`<(?:@[!&]?|#|a?:\w{1,32}:|t:|/${SLASH_WORD}(?: ${SLASH_WORD}){0,2}:)\d{1,20}(?::\w)?>`,
  "g",
);

/** Matches what turns a line into a list item, heading, subtext or quote, like "- " or "## ". */
export const LINE_MARKER = /(?:[*-]|\d{1,9}\.|#{1,3}|-#|>|>>>) /;
/** Matches a code block or inline code. A code block that is never closed runs to the end. */
export const CODE = /```[^]*?(?:```|$)|``[^]+?``|`[^`]+`/g;
/**
 * Matches a URL. It may contain a pair of parentheses, as in ".../Mercury_(planet)", but an
 * unpaired parenthesis ends it.
 */
export const LINK = /https?:\/\/(?:[^\s<>()|`]|\([^\s<>()]*\))+/g;
/** Removes the angle brackets that people put around a link to hide its preview in Discord. */
export const withBareLinks = (text: string): string =>
  text.replace(/<(https?:\/\/[^\s<>]+)>/gi, "$1");
export const MASKED_LINK = /\[([^[\]]{1,500})\]\(<?https?:\/\/(?:[^\s<>()]|\([^\s<>()]*\))+>?\)/g;
const CODE_OR_ESCAPE = new RegExp(String.raw`\\[^]|${CODE.source}`, "g");

export const linesBefore = (text: string, at: number): number =>
  text.slice(0, at).split("\n").length - 1;

/**
 * Blanks out code blocks and inline code, inside which Discord doesn't show mentions or emoji. Line
 * breaks are kept, so line numbers in the result match those in the original.
 */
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
    // Break up a masked link, [text](url), by escaping the "(" between its two halves. Escaping
    // anything else wouldn't work, because Discord ignores backslashes inside such a link.
    String.raw`(?<=\])\(|^\((?=\s*<?https?:)`,
  ].join("|"),
  "g",
);

/**
 * Escapes Markdown, so that Discord shows the text as it was written. URLs, mentions, custom emoji
 * and timestamps are left as they are. Inside a URL, a backslash would be visible.
 */
export function escape(text: string): string {
  return text.replace(SPECIAL, (special, kept?: string) => kept ?? `\\${special}`);
}

/** Removes Markdown's escaping backslashes, for places where Discord would show them literally. */
export function unescape(text: string): string {
  return text.replace(/\\([^\p{L}\p{N}\s])/gu, "$1");
}

/**
 * Mentions a user and adds their ID, for records such as who last changed a command. The ID is
 * needed because a Discord client shows a user whom it doesn't know as "@unknown-user".
 */
export const mentionWithId = (id: string): string => `<@${id}> (${id})`;

/** Returns the IDs that a text mentions. Pass the pattern `USER` or `ROLE` as `mention`. */
export function idsIn(text: string, mention: RegExp): string[] {
  return Array.from(text.matchAll(mention), ([, id]) => id);
}

/**
 * Replaces control characters with visible codes such as "\u001b", so that a text which is printed
 * to a terminal or a log can't move the cursor, start a new line or change the text's direction.
 */
export function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, asCharacterCode);
}

/** Writes a character as its code, such as \u200b. */
export const asCharacterCode = (sign: string): string =>
  `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
