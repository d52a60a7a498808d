/** Splits text into pages that Discord accepts, and on which it means what it did as a whole. */
import { cut, languageOf, type Zone, zonesOf } from "./cuts.ts";
import { LINE_MARKER } from "./markup.ts";
import { isCode, isQuote, type Span, spansOf } from "./spans.ts";

export const MESSAGE_LIMIT = 2000;

/** What is open at a cut. One page closes it, and the next opens it again. */
interface Open {
  /** The outermost first. */
  spans: Span[];
  /** What starts each line: "> " inside such a quote. */
  margin: string;
  /** The innermost span, if that is a code block. */
  fence?: { language: string; indent: string };
}

const STARTS_BLOCK = new RegExp(`^ *${LINE_MARKER.source}`);
/** The bullet of a list item's first line, or the indent of a later line. */
const ITEM_INDENT = /^(?:> |>>> )?( {0,8}(?:(?:[*-]|\d{1,3}\.) )?)/;
const NO_WIDTH = "\u200b";

export function split(text: string, limit: number = MESSAGE_LIMIT): string[] {
  if (text.length <= limit) return text.trim() ? [text] : [];
  const spans = spansOf(text);
  const spansIn = slidingOver(spans.filter(({ mark }) => mark));
  const zonesIn = slidingOver(zonesOf(text, spans, limit));
  const pages: string[] = [];
  let before: Open = { spans: [], margin: "" };
  for (let at = 0; at < text.length;) {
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
  /** What the page before has left open. */
  before: Open;
  startsLine: boolean;
  /** The spans and the zones that may reach into this page. */
  near: Span[];
  zones: Zone[];
}

/**
 * The longest page that starts there and fits, with where it ends in the text and what is open
 * there. Marks such as ** that a page must reopen and close take room too, so the first cut may give
 * too long a page. Then the cut before it is tried.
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

/** Gives the stretches that reach into each page in turn, without a look at all the others. */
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
  // A list item ends at a line that is not indented, and a closer there would be outside it.
  const indent = " ".repeat(ITEM_INDENT.exec(line)![1].length);
  return { spans, margin, fence: { language: languageOf(text, block), indent } };
}

/** A mark must not run into a sign like its own, and a single * must touch what it marks. */
function gap({ mark }: Span, beside = ""): string {
  return beside === mark[0] || beside === "\\" || mark === "*" && !beside.trim() ? NO_WIDTH : "";
}

function reopen(body: string, { spans, margin, fence }: Open, startsLine: boolean): string {
  const inner = spans.at(-1);
  // A quote, a list item or a heading counts only at the start of a line.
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
  // Discord trims messages, and would show an empty quoted line at the end as ">".
  const body = page.replace(/(?:\n> )+$/, "");
  if (!marks) return body;
  return body.trimEnd() + gap(marked[0], body.trimEnd().at(-1)) + marks;
}

/** Discord trims a message. If that moves a bullet to the margin, its siblings move with it. */
function outdent(page: string): string {
  if (!STARTS_BLOCK.test(page)) return page;
  let indent = Infinity;
  return page.replace(/^ *(?=\S)/gm, ({ length }) => {
    indent = Math.min(indent, length);
    return " ".repeat(length - indent);
  });
}
