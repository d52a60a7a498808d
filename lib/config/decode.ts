/** Reads a text file however an editor saved it: UTF-8, UTF-16 or Windows-1252, BOM or not. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // These files start with an ASCII character, so UTF-16 without a BOM shows in a zero byte.
  if (first === 0xff && second === 0xfe || first && second === 0) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if (first === 0xfe && second === 0xff || first === 0) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
