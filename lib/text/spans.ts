/**
 * Finds the spans of a text: the ranges that Discord's Markdown treats as a unit, such as bold
 * text, a code block, a quote, a link or a mention.
 */
import { LINK, MASKED_LINK, TOKEN } from "./markup.ts";

export interface Span {
  start: number;
  end: number;
  /**
   * The span's delimiter, such as "**" or "```", which appears at both of its ends. A quote has its
   * "> " or ">>> " only at the start. Empty for a link, a mention or a backslash escape.
   */
  mark: string;
}

export const isQuote = ({ mark }: Span): boolean => mark[0] === ">";
export const isCode = ({ mark }: Span): boolean => mark[0] === "`";

/**
 * In these patterns, a group named `mark` holds the span's mark. All of a long help can be one code
 * block or quote, so those are matched a `run` of characters at a time. The engine would otherwise
 * remember a way back for every character, which is slow and can overflow its stack.
 */
const PIECES = [
  /(?<mark>```)[^](?:(?=(?<run>[^`]{1,999}))\k<run>|`)*?```/,
  /(?<mark>``)[^]*?[^`]``(?!`)/,
  /(?<mark>`)[^]*?[^`]`(?!`)/,
  /(?<mark>\|\|)[^]+?\|\|/,
  /(?<mark>~~)[^]+?~~/,
  /(?<mark>\*\*)(?:\\[^]|[^\\])+?\*\*(?!\*)/,
  /(?<mark>__)(?:\\[^]|[^\\])+?__(?!_)/,
  // Italics. A single * counts only with no space just inside it, so "a * b * c" is plain text. A
  // single _ counts only at the edge of a word, so "snake_case_name" is plain text too.
  /(?<mark>\*)(?=\S)(?:\*\*|\\[^]|[^*\\])+?(?<=\S)\*(?!\*)/,
  /(?<![\p{L}\p{N}_])(?<mark>_)(?:__|\\[^]|[^_\\])+?_(?![\p{L}\p{N}_])/u,
  /\\[^\p{L}\p{N}\s]/u,
  new RegExp(`${MASKED_LINK.source}|<${LINK.source}>|${LINK.source}|${TOKEN.source}`),
];
const QUOTE_TO_END = /(?<=^|\n)(?<mark>>>> )[^]*/;
const QUOTED_LINES = /(?<=^|\n)(?<mark>> )(?:(?=(?<run>[^\n]{1,999}))\k<run>|\n> )*/;

const anyOf = (patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "gu");
const IN_QUOTE = anyOf(PIECES);
const ANYWHERE_ELSE = anyOf([QUOTE_TO_END, QUOTED_LINES, ...PIECES]);
/** How deep to look for nested spans. Marks nested deeper than this are taken as stray text. */
const DEPTH = 6;

/**
 * Gives all the spans of a text, sorted by their start. Like Discord, it takes the span that starts
 * first, and only then looks inside it: `text` is then the part at `from`, within the spans
 * `around`. A mark that is never closed is plain text, and gives no span.
 */
export function* spansOf(text: string, from = 0, around: Span[] = []): Generator<Span> {
  const pieces = around.some(isQuote) ? IN_QUOTE : ANYWHERE_ELSE;
  for (const { 0: piece, index, groups } of text.matchAll(pieces)) {
    const [start, mark] = [from + index, groups?.mark ?? ""];
    const span = { start, end: start + piece.length, mark };
    yield span;
    if (!mark || isCode(span) || around.length >= DEPTH) continue;
    const inside = piece.slice(mark.length, isQuote(span) ? undefined : -mark.length);
    yield* spansOf(inside, start + mark.length, [...around, span]);
  }
}
