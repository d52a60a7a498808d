/** Reduces text to what stays the same however a phone types it. */

/** Marks of direction and the like, which keyboards add unseen. */
const UNSEEN = String.raw`\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069`;
const CLUSTER = new RegExp(
  String
    .raw`[\s${UNSEEN}]+|[^](?:[\p{M}\p{Emoji_Modifier}${UNSEEN}]|\u200d\p{Extended_Pictographic})*`,
  "uy",
);
const SEEN = new RegExp(String.raw`[^\s${UNSEEN}](?:[^]*[^\s${UNSEEN}])?`);
const DROPPED = new RegExp(
  String.raw`[${UNSEEN}\ufe0f]|\p{Emoji_Modifier}(?<=\p{Emoji_Modifier_Base}\ufe0f?.)`,
  "gu",
);
const PLAIN = /^[ -_a-~]*$/;
export const APOSTROPHES = "'‘’ʼ´`′";
const APOSTROPHE = new RegExp(`[${APOSTROPHES}]`, "g");

/** Like `trim`, but also drops unseen marks. */
export const trimUnseen = (text: string): string => SEEN.exec(text)?.[0] ?? "";

const spaced = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, " ");

/** Evens out spaces, apostrophes, accents, full width and skin tones, but keeps letter case. */
export function tidy(text: string): string {
  if (PLAIN.test(text)) return spaced(text);
  return spaced(text.replace(DROPPED, ""))
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(APOSTROPHE, "'").replace(/[“”„]/g, '"')
    // Normalizing a long run of combining marks takes quadratic time.
    .replace(/(\p{M}{30})\p{M}+/gu, "$1").normalize("NFD");
}

/** `tidy`, in one letter case: "Don’t" and "DON'T" fold alike, as do "ß" and "SS", and "İ" and "i". */
export function fold(text: string): string {
  if (PLAIN.test(text)) return spaced(text).toLowerCase();
  return tidy(text).toUpperCase().toLowerCase().replaceAll("ς", "σ").replace(/i\u0307+/g, "i");
}

export const alphabetical = (a: string, b: string): number =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
/** Made on first use: it loads megabytes of tables. */
let collator: Intl.Collator | undefined;

/** What a reader takes for single characters, such as "é" or a family's emoji. */
export const characters = (text: string): Intl.Segments =>
  (segmenter ??= new Intl.Segmenter()).segment(text);
let segmenter: Intl.Segmenter | undefined;

/** The run of spaces, or the character with its accents, that starts at `at`. */
export function clusterAt(text: string, at: number): string {
  CLUSTER.lastIndex = at;
  return CLUSTER.exec(text)?.[0] ?? "";
}

const ASCII = Array.from({ length: 127 }, (_, code) => fold(String.fromCharCode(code)));

/** The fast way to fold the character at `at`, where it is ASCII and a cluster on its own. */
export function foldPlain(text: string, at: number): string | undefined {
  const next = text.charCodeAt(at + 1);
  const folded = ASCII[text.charCodeAt(at)];
  return next > 126 || folded === " " && next <= 32 ? undefined : folded;
}
