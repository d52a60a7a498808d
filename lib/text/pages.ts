/** Splits text into pages that Discord accepts and that each render on their own. */
import { TOKEN } from "./markup.ts";

export const MESSAGE_LIMIT = 2000;

const FENCE = /```(?:[\w+#-]{1,20}(?=\n))?|^>>> /gm;
const CLOSER = "\n> ```";
const ONLY_MARKERS = /^[\s>]*(?:```[\w+#-]{0,20}\s*)?$/;
/** How far past a page's end to look, so that a mention or emoji which straddles it is seen. */
const LOOKAHEAD = 64;

export function split(text: string, limit: number = MESSAGE_LIMIT): string[] {
  const pages: string[] = [];
  let opener = "";
  for (let at = 0; at < text.length;) {
    if (opener.length + text.length - at <= limit) {
      pages.push(opener + text.slice(at));
      break;
    }
    const room = limit - opener.length - CLOSER.length;
    const end = at + cut(text.slice(at, at + room + LOOKAHEAD), room);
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
    // Discord trims messages, and would show an empty quoted line at the end as ">".
    pages.push((page.endsWith("\n> ") ? page.slice(0, -3) : page) + closer);
  }
  return pages.filter((page) => page.trim());
}

/** Where to end a page of at most `room`: at a line, else a word, else between characters. */
function cut(text: string, room: number): number {
  for (const separator of "\n ") {
    let end = text.lastIndexOf(separator, room);
    if (end < 0) continue;
    const opening = /\n(?:> )?```[\w+#-]{0,20}$/.exec(text.slice(0, end));
    if (opening && openAtEnd(text.slice(0, end)).fence) end = opening.index;
    if (end > 0 && !ONLY_MARKERS.test(text.slice(0, end))) return end;
  }
  // One character with more accents than fit a page can only be cut between code points.
  const end = new Intl.Segmenter().segment(text).containing(room)?.index ||
    (text.codePointAt(room - 1)! > 0xffff ? room - 1 : room);
  for (const { index, 0: token } of text.matchAll(new RegExp(`${TOKEN.source}|\`{3}`, "g"))) {
    if (index > 0 && index < end && index + token.length > end) return index;
  }
  return end;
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
