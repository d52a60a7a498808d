/**
 * Converts Markdown to plain text, for places where Discord doesn't render Markdown, such as code
 * blocks and the descriptions of slash commands.
 */
import { formatTime } from "./date.ts";
import { MENTION } from "./markup.ts";
import { isQuote, spansOf } from "./spans.ts";

/**
 * Removes formatting: "**See** [the rules](https://a.b)" becomes "See the rules". `nameOf` supplies
 * the name to show for a mention, given its kind ("@", "@&" or "#") and its ID.
 */
export function plainText(markdown: string, nameOf: (mark: string, id: string) => string): string {
  const edits: [start: number, end: number, text: string][] = [];
  for (const { start, end, mark } of spansOf(markdown).filter((span) => !isQuote(span))) {
    if (mark) edits.push([start, start + mark.length, ""], [end - mark.length, end, ""]);
    else edits.push([start, end, shown(markdown.slice(start, end), nameOf)]);
  }
  let at = 0;
  const parts = edits.sort(([a], [b]) => a - b).map(([start, end, text]) => {
    const kept = markdown.slice(at, start);
    at = end;
    return kept + text;
  });
  return parts.join("") + markdown.slice(at);
}

function shown(piece: string, nameOf: (mark: string, id: string) => string): string {
  if (piece[0] === "\\") return piece.slice(1);
  if (piece[0] === "[") return plainText(piece.slice(1, piece.indexOf("]")), nameOf);
  const [, seconds] = /^<t:(\d{1,12})\b/.exec(piece) ?? [];
  if (seconds) return formatTime(Number(seconds) * 1000);
  return piece.replace(MENTION, (_, mark: string, id: string) => mark[0] + nameOf(mark, id))
    .replace(/^<a?(:\w+:)\d+>$|^<(http.*)>$/, "$1$2");
}
