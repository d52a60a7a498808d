import colors from "color-name";

/** "#ff8800", "orange" or a number, as a number. NaN if it is none of these. */
export function readColor(written: string | number): number {
  const name = `${written}`.toLowerCase().replace(/\s/g, "");
  if (Object.hasOwn(colors, name)) {
    const [red, green, blue] = colors[name as keyof typeof colors];
    return red << 16 | green << 8 | blue;
  }
  // Nobody writes a decimal number as 008000.
  if (/^(?!0\d{5}$)\d+$/.test(name)) return Number(name);
  const [, hex] = /^(?:#|0x)?([\da-f]{6}|[\da-f]{3})$/.exec(name) ?? [];
  return parseInt(hex?.length === 3 ? hex.replace(/./g, "$&$&") : hex, 16);
}
