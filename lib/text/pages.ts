/** Splits text into pages that Discord accepts and that each render on their own. */
import { characters } from "./fold.ts";
import { TOKEN } from "./markup.ts";
import { type Span, spansOf } from "./spans.ts";

export const MESSAGE_LIMIT = 2000;

const FENCE = /```(?:[\w+#-]{1,20}(?=\n))?|^>>> /gm;
const CLOSER = "\n> ```";
const LEAD = /^\s*(?:> )?(?:[-*] |#{1,3} |-# )?/;
const ONLY_MARKERS = /^[\s>]*(?:```[\w+#-]{0,20}\s*)?$/;
/** How far past a page's end to look, so that an emoji which straddles it is seen. */
const LOOKAHEAD = 64;

export function split(text: string, limit: number = MESSAGE_LIMIT): string[] {
  if (text.length <= limit) return text.trim() ? [text] : [];
  const pages: string[] = [];
  const spans = spansOf(text).filter(({ mark }) => mark !== "```");
  /** The spans that reach into this page, and the first that doesn't yet. */
  let near: Span[] = [];
  let next = 0;
  let opener = "";
  for (let at = 0; at < text.length;) {
    if (opener.length + text.length - at <= limit) {
      pages.push(opener + text.slice(at));
      break;
    }
    near = near.filter(({ end }) => end > at);
    while (spans[next]?.start < at + limit) near.push(spans[next++]);
    const openAt = (place: number): string[] =>
      near.filter(({ start, end, mark }) => mark && start < place && place < end).map(({ mark }) =>
        mark
      );
    let room = limit - opener.length - CLOSER.length;
    let end = cut(text, { at, room, spans: near });
    while (end - at + openAt(end).join("").length > limit - opener.length - CLOSER.length) {
      end = cut(text, { at, room: --room, spans: near });
    }
    const marks = openAt(end);
    const page = opener + text.slice(at, end);
    const { fence, quoted } = openAtEnd(page);
    const quote = page.startsWith("> ", page.lastIndexOf("\n") + 1) ? "> " : "";
    const closer = fence && `\n${quote}\`\`\``;
    // A block that was about to end anyway is not opened again, empty, on the next page.
    const ended = fence && text.startsWith(closer, end);
    at = end + (ended ? closer.length : 0);
    opener = (quoted ? ">>> " : "") + (fence && !ended ? `${quote}${fence}\n` : "") +
      (text[at] === "\n" ? "" : quote);
    if (text[at] === "\n" || text[at] === " ") at++;
    // Marks go inside a line's quote, bullet or heading, and * must touch its word.
    const lead = marks.length ? LEAD.exec(text.slice(at, at + 12))![0] : "";
    opener += lead + marks.join("");
    at += lead.length;
    // Discord trims messages, and would show an empty quoted line at the end as ">".
    const body = page.endsWith("\n> ") ? page.slice(0, -3) : page;
    pages.push(
      (marks.length && !fence ? body.trimEnd() : body) + closer + marks.toReversed().join(""),
    );
  }
  return pages.filter((page) => page.trim());
}

/** Where to end the page that starts `at`: at a line, else a word, else between characters. */
function cut(
  whole: string,
  { at, room, spans }: { at: number; room: number; spans: Span[] },
): number {
  const text = whole.slice(at, at + room + LOOKAHEAD);
  /** Moves a place back out of a link or a mention, or from beside a mark. */
  function safe(place: number): number {
    for (let i = spans.length - 1; i >= 0; i--) {
      const span = spans[i];
      const [start, end, { length }] = [span.start - at, span.end - at, span.mark];
      if (place <= start || place >= end) continue;
      if (!length && start > 0 && end - start <= room || length && place <= start + length) {
        place = start;
      } else if (length && place >= end - length) return safe(before(end - length));
    }
    return place;
  }
  // One character with more accents than fit a page can only be cut between code points.
  const boundary = (place: number): number =>
    place > 0 && characters(text).containing(place)?.index ||
    (text.codePointAt(place - 1)! > 0xffff ? place - 1 : place);
  const before = (place: number): number => boundary(place - 1);

  for (const separator of "\n ") {
    let end = text.lastIndexOf(separator, room);
    while (end > 0 && safe(end) !== end) end = text.lastIndexOf(separator, safe(end));
    if (end < 0) continue;
    const opening = /\n(?:> )?```[\w+#-]{0,20}$/.exec(text.slice(0, end));
    if (opening && openAtEnd(text.slice(0, end)).fence) end = opening.index;
    if (end > 0 && !ONLY_MARKERS.test(text.slice(0, end))) return at + end;
  }
  const last = boundary(room);
  const end = Math.max(safe(last), 0) || last;
  for (const { index, 0: token } of text.matchAll(new RegExp(`${TOKEN.source}|\`{3}`, "g"))) {
    if (index > 0 && index < end && index + token.length > end) return at + index;
  }
  return at + end;
}

/** The code fence that is still open at the end of a page, and whether a `>>>` quote is. */
function openAtEnd(page: string): { fence: string; quoted: boolean } {
  let fence = "";
  let quoted = false;
  for (const [marker] of page.matchAll(FENCE)) {
    if (marker === ">>> ") quoted ||= !fence;
    else fence = fence ? "" : marker;
  }
  return { fence, quoted };
}
