/** Placeholders: `%s`, `%a`, `%u`, `%u0` and `%{name}`. A doubled `%` keeps one as text. */

const PLACEHOLDER = /%(%?)(s|a|u\d*|\{[\p{L}\p{N}_-]{1,32}\})/gu;

/** Where `%u` is the only user placeholder, the digits in `%u2` are text. */
function slotIn(written: string, has: (slot: string) => boolean): string | undefined {
  return has(written) ? written : has(written[0]) ? written[0] : undefined;
}

/** Fills in one pass, so that a value is never itself expanded. Unfilled placeholders stay. */
export function fill(template: string, values: ReadonlyMap<string, string>): string {
  return template.replace(PLACEHOLDER, (whole, escaped: string, written: string) => {
    const slot = slotIn(written, (slot) => values.has(slot));
    if (escaped) return `%${written}`;
    return slot ? values.get(slot) + written.slice(slot.length) : whole;
  });
}

/** The placeholders in a template that none of `slots` fills, each once, less the `%`. */
export function unfilled(template: string, slots: ReadonlySet<string>): string[] {
  const left = new Set<string>();
  for (const [, escaped, written] of template.matchAll(PLACEHOLDER)) {
    if (!escaped && !slotIn(written, (slot) => slots.has(slot))) left.add(written);
  }
  return [...left];
}
