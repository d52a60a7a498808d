/** Reduces text to what stays the same however a phone types it. */

// Bounded, because normalizing a long run of combining marks takes quadratic time.
const CLUSTER = /\s+|[^]\p{M}{0,30}/uy;
const PLAIN = /^[ -_a-~]*$/;
export const APOSTROPHES = "'‘’ʼ´`′";
const APOSTROPHE = new RegExp(`[${APOSTROPHES}]`, "g");

/** Evens out spaces, apostrophes, accents and emoji variation selectors, but keeps letter case. */
export function tidy(text: string): string {
  const spaced = text.replace(/\s+/g, " ");
  if (PLAIN.test(spaced)) return spaced;
  return spaced.replace(APOSTROPHE, "'").replace(/[“”„]/g, '"').replace(/\ufe0f/g, "")
    .replace(/[^]\p{M}{0,30}/gu, (cluster) => cluster.normalize("NFD"));
}

/** `tidy`, in one letter case: "Don’t" and "DON'T" fold alike, as do "Straße" and "STRASSE". */
export function fold(text: string): string {
  return tidy(text).toUpperCase().toLowerCase().replaceAll("ς", "σ");
}

/** The run of spaces, or the character with its accents, that starts at `at`. */
export function clusterAt(text: string, at: number): string {
  CLUSTER.lastIndex = at;
  return CLUSTER.exec(text)?.[0] ?? "";
}
