/** Finds the stretches of a text that Discord's Markdown treats as one. */
import { CODE, LINK, MASKED_LINK, TOKEN } from "./markup.ts";

export interface Span {
  start: number;
  end: number;
  /** What stands at both ends, such as "**" or "```". Empty for a link, mention or escape. */
  mark: string;
}

const PIECES = new RegExp(
  String
    .raw`\\[^\w\s]|\\_|${CODE.source}|${MASKED_LINK.source}|<${LINK.source}>|${LINK.source}(?<![*_~])|${TOKEN.source}|\|\||~~|\*{1,3}|_{1,3}`,
  "g",
);
const WORD = /[\p{L}\p{N}]/u;
/** Marks that are open at once. More are stray ones. */
const DEPTH = 8;

/** In the order in which they start. A mark that is never closed is plain text, and is left out. */
export function spansOf(text: string): Span[] {
  const spans: Span[] = [];
  const open: Span[] = [];

  function readMarks(run: string, index: number): void {
    const [before = " ", after = " "] = [text[index - 1], text[index + run.length]];
    for (let at = index; at < index + run.length;) {
      const left = run.slice(at - index);
      const depth = open.findLastIndex(({ mark }) =>
        left === mark || left.length === 3 && left.startsWith(mark)
      );
      const mark = open[depth]?.mark ?? left.slice(0, 2);
      // A single * hugs its words, and a single _ stands outside them.
      const outside = (inner: string, outer: string): boolean =>
        mark === "*" ? /\S/.test(inner) : mark !== "_" || !WORD.test(outer);
      if (depth >= 0 && outside(before, after)) {
        open[depth].end = at + mark.length;
        open.length = depth;
      } else if (depth < 0 && outside(after, before) && open.length < DEPTH) {
        open.push({ start: at, end: 0, mark });
        spans.push(open[open.length - 1]);
      }
      at += mark.length;
    }
  }

  for (const { 0: piece, index } of text.matchAll(PIECES)) {
    if ("*_~|".includes(piece[0])) readMarks(piece, index);
    else spans.push({ start: index, end: index + piece.length, mark: /^`{0,3}/.exec(piece)![0] });
  }
  return spans.filter(({ end }) => end);
}
