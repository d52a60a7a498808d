/**
 * Normalizes text for comparison, so that a command matches however a keyboard or phone typed it.
 * To "fold" a text is to remove differences in letter case, spacing, styles of apostrophe and so
 * on. Also has helpers for sorting, and for stepping through a text character by character.
 */

/** Invisible characters that keyboards add, such as text direction marks and zero-width spaces. */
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

/** Like `trim`, but also removes the invisible characters in `UNSEEN` from both ends. */
export const trimUnseen = (text: string): string => SEEN.exec(text)?.[0] ?? "";

const spaced = (text: string): string => text.replace(/\s{2,}|[^\S ]/g, " ");

/**
 * Normalizes everything except letter case. Runs of whitespace become one space, and curly quotes,
 * apostrophes and full-width characters become ASCII. Invisible characters and emoji skin tones are
 * removed. Accents are kept, but always encoded in the same way (NFD).
 */
export function tidy(text: string): string {
  if (PLAIN.test(text)) return spaced(text);
  return spaced(text.replace(DROPPED, ""))
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(APOSTROPHE, "'").replace(/[“”„]/g, '"')
    // Keep at most 30 combining marks in a row: `normalize` takes quadratic time on a long run.
    .replace(/(\p{M}{30})\p{M}+/gu, "$1").normalize("NFD");
}

/**
 * Like `tidy`, but also removes differences in letter case. "Don’t" and "DON'T" give the same
 * result, as do "ß" and "SS", and "İ" and "i".
 */
export function fold(text: string): string {
  if (PLAIN.test(text)) return spaced(text).toLowerCase();
  return tidy(text).toUpperCase().toLowerCase().replaceAll("ς", "σ").replace(/i\u0307+/g, "i");
}

export const alphabetical = (a: string, b: string): number =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
/** Created on first use, because a collator loads megabytes of tables. */
let collator: Intl.Collator | undefined;

/**
 * Splits text into what a reader sees as single characters (grapheme clusters), such as "é" or a
 * family emoji, each of which may consist of several code points.
 */
export const characters = (text: string): Intl.Segments =>
  (segmenter ??= new Intl.Segmenter()).segment(text);
let segmenter: Intl.Segmenter | undefined;

/**
 * Returns the "cluster" that starts at the index `at`: either a run of whitespace, or one character
 * together with its accents, emoji modifiers and any emoji joined to it.
 */
export function clusterAt(text: string, at: number): string {
  CLUSTER.lastIndex = at;
  return CLUSTER.exec(text)?.[0] ?? "";
}

const ASCII = Array.from({ length: 127 }, (_, code) => fold(String.fromCharCode(code)));

/**
 * A fast path that folds the single ASCII character at the index `at`. Returns undefined if the
 * character is not ASCII, or if it may form a cluster with the next one (an accent, or more
 * whitespace). The caller must then use `clusterAt` and `fold`.
 */
export function foldPlain(text: string, at: number): string | undefined {
  const next = text.charCodeAt(at + 1);
  const folded = ASCII[text.charCodeAt(at)];
  return next > 126 || folded === " " && next <= 32 ? undefined : folded;
}
