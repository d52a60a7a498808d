/** Reads a colour that is written as a name, in hex or as a number. */
import colors from "color-name";

const DISCORDS = new Map([["blurple", 0x5865f2], ["greyple", 0x99aab5]]);

/**
 * Converts a colour such as "#ff8800", "orange", "DARK_GREEN" or a decimal number to its RGB
 * number. Returns undefined if the text is in none of these forms.
 */
export function readColor(written: string | number): number | undefined {
  const name = `${written}`.toLowerCase().replace(/\s|(?<=[a-z])[_-](?=[a-z])/g, "");
  if (DISCORDS.has(name)) return DISCORDS.get(name)!;
  if (Object.hasOwn(colors, name)) {
    const [red, green, blue] = colors[name as keyof typeof colors];
    return red << 16 | green << 8 | blue;
  }
  // Digits alone are a decimal number, except six digits that start with 0, such as "008000".
  // Nobody writes a decimal number that way, so those are read as hex below.
  if (/^(?!0\d{5}$)\d+$/.test(name)) return Number(name);
  const [, hex] = /^(?:#|0x)?([\da-f]{6}|[\da-f]{3})$/.exec(name) ?? [];
  if (!hex) return;
  return parseInt(hex.length === 3 ? hex.replace(/./g, "$&$&") : hex, 16);
}
