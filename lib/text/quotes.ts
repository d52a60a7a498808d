/** Words in quotes, of any language. */

/** Languages and phones pair these in every order, so any of a family closes any other. */
const FAMILIES = `"“”„‟＂ '‘’‚‛ «» ‹› 「」 『』 《》 〈〉 ｢｣ ﹁﹂ ﹃﹄ 〝〞〟 ⹂`.split(" ");

const unescaped = (text: string, quotes: string): string =>
  text.replace(/\\(?=(.))/g, (backslash, next: string) => quotes.includes(next) ? "" : backslash);

/** A word outside quotes, in which `\"` is a quote too, except at its start. */
export const unescapeQuotes = (word: string): string =>
  word.slice(0, 1) + unescaped(word.slice(1), FAMILIES.join(""));

/** The quoted word that a text starts with, and what follows it. Inside, `\"` is a quote. */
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
  // In "C:\", the escaped quote closes the word, since no later one does.
  let escaped: number | undefined;
  for (let at = 1; at < text.length; at++) {
    if (closes(at)) return closedAt(at);
    // The search stops at the next opening quote, or many of them would take quadratic time.
    if (isQuote(at + 1) && /^\s.\S/.test(text.slice(at, at + 3))) break;
    if (text[at] === "\\" && isQuote(at + 1) && closes(++at)) escaped ??= at;
  }
  return escaped ? closedAt(escaped) : undefined;
}
