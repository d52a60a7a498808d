/**
 * Chooses where to cut a long Markdown text into pages (separate messages), so that a cut doesn't
 * break a link, a mention or formatting. pages.ts builds the pages.
 */
import { characters } from "./fold.ts";
import { LINE_MARKER, TOKEN } from "./markup.ts";
import { isQuote, type Span } from "./spans.ts";

/** A range of the text that should not be cut. Cutting exactly at `start` or `end` is fine. */
export interface Zone {
  start: number;
  end: number;
  /**
   * Set on a range that only looks better on one page, and may be cut if necessary: a block of
   * several lines, such as a code block or a list item, or a heading with the start of its text.
   * Cutting any other zone would change what the text shows.
   */
  kind?: "block" | "heading";
}

/** Matches a heading, or a few in a row, up to the first character of the text below. */
const HEADING = /^(?:(?:> )?#{1,3} .{1,200}\n(?:>? *\n){0,5}){1,5}(?!(?:> )?#{1,3} )[> *-]*./gm;
/** Matches a line together with the indented lines below it, such as a long list item. */
const ITEM = /^.+(?:\n(?:> )? +\S.*)+/gm;
const FALSE_MARKER = new RegExp(String.raw`(?<=\S) {1,9}${LINE_MARKER.source}`, "g");
/** How many characters past a page's end to read, so as to see all of an emoji that crosses it. */
const LOOKAHEAD = 64;

/** Returns the language of a code block ("js" if it starts with "```js"), or "" if it has none. */
export function languageOf(text: string, { start }: Span): string {
  return /^```([\w+#.-]{1,20})\n/.exec(text.slice(start, start + 24))?.[1] ?? "";
}

/**
 * Returns zones that tie a span's opening mark (such as "**") to the first character inside it, and
 * its closing mark to the last. A cut there would leave an empty pair like "****" on one page.
 */
function edgesOf(text: string, span: Span): Zone[] {
  const { start, end, mark } = span;
  let [first, last] = [start + mark.length + languageOf(text, span).length, end - mark.length - 1];
  while (first < end && /[\s>]/.test(text[first])) first++;
  while (last > first && /[\s>]/.test(text[last])) last--;
  return [{ start, end: first + 1 }, ...isQuote(span) ? [] : [{ start: last, end }]];
}

/**
 * Finds all the ranges of a text that should not be cut, sorted by their start. A range longer than
 * `limit` is left out, because it can't fit on one page anyway.
 */
export function zonesOf(text: string, spans: Span[], limit: number): Zone[] {
  const matches = (pattern: RegExp): Zone[] =>
    Array.from(text.matchAll(pattern), ({ 0: { length }, index }) => ({
      start: index,
      end: index + length,
    }));
  const marked = spans.filter(({ mark }) => mark);
  const blocks = marked.filter(({ start, end }) => text.slice(start, end).includes("\n"));
  return [
    ...[...blocks, ...matches(ITEM)].map(({ start, end }) => ({
      start,
      end,
      kind: "block" as const,
    })),
    ...matches(HEADING).map((zone) => ({ ...zone, kind: "heading" as const })),
    ...marked.flatMap((span) => edgesOf(text, span)),
    ...spans.filter(({ mark }) => !mark),
    ...matches(TOKEN),
    // Don't cut just before the dash in "a - b": at the start of a page it would become a bullet.
    ...matches(FALSE_MARKER).map(({ start, end }) => ({ start: start - 1, end })),
  ].filter(({ start, end }) => end - start <= limit).sort((a, b) => a.start - b.start);
}

/**
 * Returns where to end a page that starts at the index `at` and may end no later than `most`. It
 * prefers a line break, then a space, then any boundary between characters. It first tries all
 * three with every zone kept whole. If a heading and the block below it don't fit on one page, it
 * parts those two. Cutting inside a block is the last resort.
 */
export function cut(
  text: string,
  { at, most, zones }: { at: number; most: number; zones: Zone[] },
): number {
  const page = text.slice(at, most + LOOKAHEAD);
  // Moves back to the start of the visible character at `place`. If one character has so many
  // accents that it fills the page, cut between its code points, but never in a surrogate pair.
  const betweenCharacters = (place: number): number =>
    place > 0 && characters(page).containing(place)?.index ||
    (page.codePointAt(place - 1)! > 0xffff ? place - 1 : place);
  const back = (place: number, separator: string): number =>
    at + (separator ? page.lastIndexOf(separator, place - at) : betweenCharacters(place - at));

  // A block that starts the page and doesn't fit on it has to be cut in any case.
  const wanted = zones.filter(({ start, kind }) => kind !== "block" || start > at);
  // Each round allows cutting one more kind of zone.
  for (const mayCut of [[], ["heading"], ["heading", "block"]]) {
    const kept = wanted.filter(({ kind }) => !kind || !mayCut.includes(kind));
    for (const separator of ["\n", " ", ""]) {
      let place = back(most, separator);
      for (const { start, end } of kept.toReversed()) {
        if (start < place && place < end) place = back(start, separator);
      }
      if (place > at) return place;
    }
  }
  return back(most, "");
}
