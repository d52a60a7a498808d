/**
 * Splits a long Markdown text into pages that each fit in a Discord message. Formatting survives
 * the split: if a cut falls inside bold text or a code block, one page closes it and the next
 * reopens it. A "span" is such a formatted range, and its "mark" is the delimiter, such as "**".
 */
import { cut, languageOf, type Zone, zonesOf } from "./cuts.ts";
import { LINE_MARKER } from "./markup.ts";
import { isCode, isQuote, type Span, spansOf } from "./spans.ts";
import { atOnce, mapInSteps, type Steps } from "./steps.ts";

export const MESSAGE_LIMIT = 2000;

/** The formatting in effect at a cut. The page before must close it, and the next reopen it. */
interface Open {
  /** The spans that contain the cut, with the outermost first. */
  spans: Span[];
  /** The text that each line must start with: "> " inside a "> " quote, and otherwise "". */
  margin: string;
  /** Set if the cut is inside a code block: its language, and the indent of its closing "```". */
  fence?: { language: string; indent: string };
}

const STARTS_BLOCK = new RegExp(`^ *${LINE_MARKER.source}`);
/** Captures what precedes a list item's text: its bullet, or on a later line its indent. */
const ITEM_INDENT = /^(?:> |>>> )?( {0,8}(?:(?:[*-]|\d{1,3}\.) )?)/;
const NO_WIDTH = "\u200b";

export const split = (text: string, limit: number = MESSAGE_LIMIT): string[] =>
  atOnce(splitInSteps(text, limit));

export function* splitInSteps(text: string, limit: number): Steps<string[]> {
  if (text.length <= limit) return text.trim() ? [text] : [];
  const spans = yield* mapInSteps(spansOf(text), (span) => span);
  const spansIn = slidingOver(spans.filter(({ mark }) => mark));
  const zonesIn = slidingOver(zonesOf(text, spans, limit));
  const pages: string[] = [];
  let before: Open = { spans: [], margin: "" };
  for (let at = 0; at < text.length;) {
    yield;
    const [near, zones] = [spansIn(at, at + limit), zonesIn(at, at + limit)];
    const startsLine = text[at - 1] === "\n";
    if (startsLine && text.startsWith(before.margin, at)) at += before.margin.length;
    const { page, end, after } = fitPage(text, { at, before, startsLine, near, zones }, limit);
    if (text.slice(at, end).replaceAll("\n> ", "").trim()) pages.push(at ? outdent(page) : page);
    at = /[\n ]/.test(text[end]) ? end + 1 : end;
    before = after;
  }
  return pages;
}

interface PageStart {
  at: number;
  /** The formatting that was still open at the end of the previous page. */
  before: Open;
  startsLine: boolean;
  /** The spans, and the zones (ranges that should not be cut), that may overlap this page. */
  near: Span[];
  zones: Zone[];
}

/**
 * Builds the longest page that starts at `at` and fits in `limit`. Also returns where in the text
 * it ends, and which formatting is open there. The marks that a page must reopen and close take
 * room too, so the first cut may give too long a page. Earlier cuts are then tried until it fits.
 */
function fitPage(
  text: string,
  { at, before, startsLine, near, zones }: PageStart,
  limit: number,
): { page: string; end: number; after: Open } {
  let most = Math.min(text.length, at + limit);
  while (true) {
    const end = most === text.length ? most : cut(text, { at, most, zones });
    const after = openAt(text, end, near);
    const page = close(reopen(text.slice(at, end), before, startsLine), after);
    if (page.length <= limit || end - at <= 2) return { page, end, after };
    most = end - 1;
  }
}

/**
 * Returns a function that gives the ranges in `sorted` which may overlap a page. It must be called
 * for the pages in order: it remembers its position, to avoid scanning every range for every page.
 */
function slidingOver<T extends Zone>(sorted: T[]): (from: number, to: number) => T[] {
  let near: T[] = [];
  let next = 0;
  return (from, to) => {
    while (sorted[next]?.start <= to + 2) near.push(sorted[next++]);
    return near = near.filter(({ end }) => end > from);
  };
}

function openAt(text: string, place: number, near: Span[]): Open {
  const spans = near.filter(({ start, end }) => start < place && place < end);
  const margin = spans.some(({ mark }) => mark === "> ") ? "> " : "";
  const block = spans.find(({ mark }) => mark === "```");
  if (!block) return { spans, margin };
  const line = text.slice(text.lastIndexOf("\n", block.start) + 1, block.start);
  // If the code block is in a list item, indent its closing "```" to match. An unindented line
  // would end the list item, and the "```" would then be outside it.
  const indent = " ".repeat(ITEM_INDENT.exec(line)![1].length);
  return { spans, margin, fence: { language: languageOf(text, block), indent } };
}

/**
 * Returns a zero-width space if one is needed between a span's mark and the character `beside` it,
 * and otherwise "". Without it, the mark would merge with the same character ("**" and "*") or be
 * escaped by a backslash, and a single "*" next to whitespace would not count as italics.
 */
function gap({ mark }: Span, beside = ""): string {
  return beside === mark[0] || beside === "\\" || mark === "*" && !beside.trim() ? NO_WIDTH : "";
}

function reopen(body: string, { spans, margin, fence }: Open, startsLine: boolean): string {
  const inner = spans.at(-1);
  // Discord recognizes a quote, a list item or a heading only at the start of a line. So if one of
  // them would come straight after a reopened mark, a line break is put in between.
  const marks = spans.map((span, i) => i && isQuote(span) ? `\n${span.mark}` : span.mark).join("");
  if (!inner || isQuote(inner)) return marks + body;
  if (fence) return `${marks}${fence.language}\n${margin}${body}`;
  const isBlock = startsLine && !isCode(inner) && STARTS_BLOCK.test(body);
  const inside = isBlock ? `\n${margin}${body}` : body;
  return marks + gap(inner, inside[0]) + inside;
}

function close(page: string, { spans, margin, fence }: Open): string {
  const marked = spans.filter((span) => !isQuote(span)).reverse();
  const marks = marked.map(({ mark }) => mark).join("");
  if (fence) return `${page}\n${margin}${fence.indent}${marks}`;
  // Drop empty quoted lines at the end. Discord trims the last "> " to ">", and would show that.
  const body = page.replace(/(?:\n> )+$/, "");
  if (!marks) return body;
  return body.trimEnd() + gap(marked[0], body.trimEnd().at(-1)) + marks;
}

/**
 * Discord strips the whitespace at the start of a message. If a page starts with an indented list
 * item, only that item would lose its indent, and its siblings would look nested under it. So this
 * removes the indent from the following lines as well.
 */
function outdent(page: string): string {
  if (!STARTS_BLOCK.test(page)) return page;
  let indent = Infinity;
  return page.replace(/^ *(?=\S)/gm, ({ length }) => {
    indent = Math.min(indent, length);
    return " ".repeat(length - indent);
  });
}
