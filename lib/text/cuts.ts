/** Where a page of text may end. */
import { characters } from "./fold.ts";
import { LINE_MARKER, TOKEN } from "./markup.ts";
import { isQuote, type Span } from "./spans.ts";

/** A stretch that no cut should fall in. Its two ends are fair. */
export interface Zone {
  start: number;
  end: number;
  /** A block is only nicer whole. A cut in any other zone changes what the text says. */
  isBlock?: boolean;
}

/** A line with the indented lines below it, such as a list item. */
const ITEM = /^.+(?:\n(?:> )? +\S.*)+/gm;
const FALSE_MARKER = new RegExp(String.raw`(?<=\S) {1,9}${LINE_MARKER.source}`, "g");
/** How far past a page's end to look, so that an emoji which straddles it is seen. */
const LOOKAHEAD = 64;

/** The "js" of a code block that starts "```js". */
export function languageOf(text: string, { start }: Span): string {
  return /^```([\w+#.-]{1,20})\n/.exec(text.slice(start, start + 24))?.[1] ?? "";
}

/** A mark stays with the first and the last character that it marks, so no page has an empty pair. */
function edgesOf(text: string, span: Span): Zone[] {
  const { start, end, mark } = span;
  let [first, last] = [start + mark.length + languageOf(text, span).length, end - mark.length - 1];
  while (first < end && /[\s>]/.test(text[first])) first++;
  while (last > first && /[\s>]/.test(text[last])) last--;
  return [{ start, end: first + 1 }, ...isQuote(span) ? [] : [{ start: last, end }]];
}

/** The zones of a text, in the order in which they start. A zone that fits no page is left out. */
export function zonesOf(text: string, spans: Span[], limit: number): Zone[] {
  const matches = (pattern: RegExp): Zone[] =>
    Array.from(text.matchAll(pattern), ({ 0: { length }, index }) => ({
      start: index,
      end: index + length,
    }));
  const marked = spans.filter(({ mark }) => mark);
  const blocks = marked.filter(({ start, end }) => text.slice(start, end).includes("\n"));
  return [
    ...[...blocks, ...matches(ITEM)].map(({ start, end }) => ({ start, end, isBlock: true })),
    ...marked.flatMap((span) => edgesOf(text, span)),
    ...spans.filter(({ mark }) => !mark),
    ...matches(TOKEN),
    // At the start of a page, the dash in "a - b" would be a bullet.
    ...matches(FALSE_MARKER).map(({ start, end }) => ({ start: start - 1, end })),
  ].filter(({ start, end }) => end - start <= limit).sort((a, b) => a.start - b.start);
}

/**
 * Where to end a page that starts `at` and may reach to `most`: between blocks if it can, and at a
 * line, else a word, else between characters.
 */
export function cut(
  text: string,
  { at, most, zones }: { at: number; most: number; zones: Zone[] },
): number {
  const page = text.slice(at, most + LOOKAHEAD);
  // One character with more accents than fit a page can only be cut between code points.
  const betweenCharacters = (place: number): number =>
    place > 0 && characters(page).containing(place)?.index ||
    (page.codePointAt(place - 1)! > 0xffff ? place - 1 : place);
  const back = (place: number, separator: string): number =>
    at + (separator ? page.lastIndexOf(separator, place - at) : betweenCharacters(place - at));

  for (const keepsBlocks of [true, false]) {
    const kept = zones.filter(({ start, isBlock }) => !isBlock || keepsBlocks && start > at);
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
