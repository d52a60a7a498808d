/** Finds the stretches of a text that Discord's Markdown treats as one. */
import { LINK, MASKED_LINK, TOKEN } from "./markup.ts";

export interface Span {
  start: number;
  end: number;
  /**
   * What stands at both ends, such as "**" or "```", or at the start of a quote: "> " or ">>> ".
   * Empty for a link, a mention or an escape.
   */
  mark: string;
}

export const isQuote = ({ mark }: Span): boolean => mark[0] === ">";
export const isCode = ({ mark }: Span): boolean => mark[0] === "`";

/** In these patterns, a group named `mark` holds the span's mark. */
const PIECES = [
  /(?<mark>```)[^]+?```/,
  /(?<mark>``)[^]*?[^`]``(?!`)/,
  /(?<mark>`)[^]*?[^`]`(?!`)/,
  /(?<mark>\|\|)[^]+?\|\|/,
  /(?<mark>~~)[^]+?~~/,
  /(?<mark>\*\*)(?:\\[^]|[^\\])+?\*\*(?!\*)/,
  /(?<mark>__)(?:\\[^]|[^\\])+?__(?!_)/,
  // A single * hugs its words, and a single _ stands outside them.
  /(?<mark>\*)(?=\S)(?:\*\*|\\[^]|[^*\\])+?(?<=\S)\*(?!\*)/,
  /(?<![\p{L}\p{N}_])(?<mark>_)(?:__|\\[^]|[^_\\])+?_(?![\p{L}\p{N}_])/u,
  /\\[^\p{L}\p{N}\s]/u,
  new RegExp(`${MASKED_LINK.source}|<${LINK.source}>|${LINK.source}|${TOKEN.source}`),
];
const QUOTES = [/(?<=^|\n)(?<mark>>>> )[^]*/, /(?<=^|\n)(?<mark>> )[^\n]*(?:\n> [^\n]*)*/];

const anyOf = (patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "gu");
const IN_QUOTE = anyOf(PIECES);
const ANYWHERE_ELSE = anyOf([...QUOTES, ...PIECES]);
/** Marks that are open at once. More are stray ones. */
const DEPTH = 6;

/**
 * In the order in which they start. As Discord does, this takes the span that starts first, and only
 * then looks inside it. A mark that is never closed is plain text, and is left out.
 */
export function spansOf(text: string): Span[] {
  const spans: Span[] = [];

  function read(from: number, to: number, around: Span[]): void {
    const pieces = around.some(isQuote) ? IN_QUOTE : ANYWHERE_ELSE;
    for (const { 0: piece, index, groups } of text.slice(from, to).matchAll(pieces)) {
      const [start, mark] = [from + index, groups?.mark ?? ""];
      const span = { start, end: start + piece.length, mark };
      spans.push(span);
      if (!mark || isCode(span) || around.length >= DEPTH) continue;
      read(start + mark.length, span.end - (isQuote(span) ? 0 : mark.length), [...around, span]);
    }
  }

  read(0, text.length, []);
  return spans;
}
