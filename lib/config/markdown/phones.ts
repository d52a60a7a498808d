/** What phones type in place of dashes, straight quotes and spaces. */

/** An iPhone makes "—-" of three hyphens, and other keyboards "–-". */
export const PHONE_DASHES = /^(?:[—–]-|-[—–])[ \t]*$/m;

/** By language, the quotes that may open a value. Any of them, or a straight one, closes it. */
const CURLY_QUOTES = ["“”„‟", "‘’‚‛", "«»", "‹›", "「」", "『』"];

type Quoted = { inside: string; rest: string } | undefined;

/**
 * Makes a `readCurlyQuotes` for ever shorter ends of one text. It goes on from where its last search
 * ended, or a list of quotes that never close would be searched once for each item.
 */
export function curlyQuotesReader(): (text: string) => Quoted {
  const unsearched = new Map<string, number>();
  return (text) => {
    const kind = CURLY_QUOTES.find((quotes) => text && quotes.includes(text[0]));
    if (!kind) return;
    const closers = kind + (kind.includes("’") ? "'" : '"');
    const closes = (at: number): boolean =>
      closers.includes(text[at]) && !/^['’]\p{L}/u.test(text.slice(at, at + 2));
    let at = Math.max(text.length - (unsearched.get(kind) ?? Infinity), 1);
    while (at < text.length && text[at] !== "\n" && !closes(at)) at++;
    unsearched.set(kind, text.length - at);
    if (closes(at)) return { inside: text.slice(1, at).trim(), rest: text.slice(at + 1) };
  };
}

/** What stands between the curly quotes that a text starts with, and the text after them. */
export const readCurlyQuotes = (text: string): Quoted => curlyQuotesReader()(text);

/** Makes plain spaces of the tabs and no-break spaces before a line's value. */
export function withPlainSpaces(line: string): string {
  const asIndent = (spaces: string): string =>
    spaces.replaceAll("\t", "  ").replaceAll("\u00a0", " ");
  const [indent] = /^[\t\u00a0]+ *|^[ \u00a0]*/.exec(line)!;
  const [start] = /^(?:-[ \t\u00a0]+)?(?:[\w.-]+:[ \t\u00a0]+)?/.exec(line.slice(indent.length))!;
  return asIndent(indent) + start.replace(/\s/g, " ") + line.slice(indent.length + start.length);
}
