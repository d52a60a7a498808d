/**
 * Recognizes the characters that phone keyboards type in place of hyphens, straight quotes and
 * spaces, so that a command's YAML front matter can be written on a phone.
 */

/**
 * Matches a `---` line after autocorrect: an iPhone turns three hyphens into "—-", and other
 * keyboards turn them into "–-".
 */
export const PHONE_DASHES = /^(?:[—–]-|-[—–])[ \t]*$/m;

/**
 * The typographic quotes that may open a value, grouped by style. The value is closed by any quote
 * of the same group, or by a straight quote.
 */
const CURLY_QUOTES = ["“”„‟", "‘’‚‛", "«»", "‹›", "「」", "『』"];

type Quoted = { inside: string; rest: string } | undefined;

/**
 * Returns a function like `readCurlyQuotes`, for a caller that walks through one text and passes in
 * the remaining part each time. The function remembers how far it has searched for a closing quote.
 * Otherwise, in a list whose items open quotes and never close them, it would scan the rest of the
 * line again for every item.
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

/**
 * If the text starts with a curly quote that is closed on the same line, returns the text between
 * the quotes and the text after them. Otherwise returns undefined.
 */
export const readCurlyQuotes = (text: string): Quoted => curlyQuotesReader()(text);

/**
 * Replaces the tabs and no-break spaces before a line's value with ordinary spaces, because YAML
 * accepts neither as indentation. The value itself is left alone.
 */
export function withPlainSpaces(line: string): string {
  const asIndent = (spaces: string): string =>
    spaces.replaceAll("\t", "  ").replaceAll("\u00a0", " ");
  const [indent] = /^[\t\u00a0]+ *|^[ \u00a0]*/.exec(line)!;
  const [start] = /^(?:-[ \t\u00a0]+)?(?:[\w.-]+:[ \t\u00a0]+)?/.exec(line.slice(indent.length))!;
  return asIndent(indent) + start.replace(/\s/g, " ") + line.slice(indent.length + start.length);
}
