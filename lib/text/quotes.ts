/**
 * Reads an argument that is written in quotes, with the quotation marks of any language. A "word"
 * here is one argument, which may contain spaces if it is quoted.
 */

/**
 * Groups of related quotation marks. Any mark closes a quote opened by any mark of the same group,
 * because languages and phone keyboards pair them in different ways, as in “this” and „this“.
 */
const FAMILIES = `"“”„‟＂ '‘’‚‛ «» ‹› 「」 『』 《》 〈〉 ｢｣ ﹁﹂ ﹃﹄ 〝〞〟 ⹂`.split(" ");

const unescaped = (text: string, quotes: string): string =>
  text.replace(/\\(?=(.))/g, (backslash, next: string) => quotes.includes(next) ? "" : backslash);

/**
 * In a word that is not in quotes, turns an escaped quotation mark such as `\"` into a plain one. A
 * backslash that is the word's first character is left alone.
 */
export const unescapeQuotes = (word: string): string =>
  word.slice(0, 1) + unescaped(word.slice(1), FAMILIES.join(""));

/**
 * If the text starts with a quoted word, returns that word without its quotes, and the rest of the
 * text. Otherwise returns undefined. Inside the quotes, `\"` stands for a literal quotation mark.
 */
export function readQuoted(text: string): { word: string; rest: string } | undefined {
  const family = FAMILIES.find((quotes) => text && quotes.includes(text[0]));
  if (!family) return;
  const isQuote = (at: number): boolean => at < text.length && family.includes(text[at]);
  const closes = (at: number): boolean =>
    isQuote(at) && /^(?:,?\s|$)/.test(text.slice(at + 1, at + 3));
  const closedAt = (at: number): { word: string; rest: string } => ({
    word: unescaped(text.slice(1, at), family),
    rest: text.slice(at + 1),
  });
  // The position of the first escaped quote that could close the word. It is used if no real
  // closing quote follows, so that "C:\" is read as a word that ends in a backslash.
  let escaped: number | undefined;
  for (let at = 1; at < text.length; at++) {
    if (closes(at)) return closedAt(at);
    // Stop at the next opening quote. Otherwise each of many unclosed quotes would cause a scan to
    // the end of the text, which takes quadratic time.
    if (isQuote(at + 1) && /^\s.\S/.test(text.slice(at, at + 3))) break;
    if (text[at] === "\\" && isQuote(at + 1) && closes(++at)) escaped ??= at;
  }
  return escaped ? closedAt(escaped) : undefined;
}
