export const endsInWord = (text: string): boolean => /[\p{L}\p{N}]$/u.test(text);

/** "!" and "ping" are "!ping", but "bot" and "ping" would read as one word. */
export function withPrefix(prefix: string, name: string): string {
  return endsInWord(prefix) ? `${prefix} ${name}` : prefix + name;
}
