/** Decodes the bytes of a text file, such as the config, whose encoding is not known. */

export interface Decoded {
  text: string;
  /**
   * The index at which the text first looks wrongly decoded. Set only if the file is not valid
   * UTF-8 and was read as Windows-1252, but seems to be in some other encoding.
   */
  garbledAt?: number;
}

/**
 * Matches signs that Windows-1252 was the wrong guess: four non-ASCII characters in a row, which is
 * unlikely in a Western language, or what misread UTF-8 looks like, such as "Ã¼" for "ü".
 */
const GARBLED = /[^ -~\s]{4}|[ÃÂ][\u00a0-¿]|â€/;

/** Reads a text file however an editor saved it: UTF-8, UTF-16 or Windows-1252, BOM or not. */
export function decode(bytes: Uint8Array): Decoded {
  const [first, second] = bytes;
  // The bot's files start with an ASCII character, which in UTF-16 has one zero byte. So even
  // without a byte order mark (BOM), a zero in the first two bytes reveals UTF-16 and its byte
  // order.
  if (first === 0xff && second === 0xfe || first && second === 0) {
    return { text: new TextDecoder("utf-16le").decode(bytes) };
  }
  if (first === 0xfe && second === 0xff || first === 0) {
    return { text: new TextDecoder("utf-16be").decode(bytes) };
  }
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    const text = new TextDecoder("windows-1252").decode(bytes);
    return { text, garbledAt: GARBLED.exec(text)?.index };
  }
}
