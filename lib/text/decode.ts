export interface Decoded {
  text: string;
  /** Where the text looks misread: the file is in a code page, and not Windows-1252. */
  garbledAt?: number;
}

/** Western text has no runs of accents, nor the "Ã¼" that UTF-8 makes in Windows-1252. */
const GARBLED = /[^ -~\s]{4}|[ÃÂ][\u00a0-¿]|â€/;

/** Reads a text file however an editor saved it: UTF-8, UTF-16 or Windows-1252, BOM or not. */
export function decode(bytes: Uint8Array): Decoded {
  const [first, second] = bytes;
  // These files start with an ASCII character, so UTF-16 without a BOM shows in a zero byte.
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
