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

export const alphabetical = (a: string, b: string): number =>
  (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
/** Made on first use: it loads megabytes of tables. */
let collator: Intl.Collator | undefined;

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
