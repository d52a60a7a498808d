/**
 * Turns a `Sheet` (the title and body of a help page) into message texts in the configured style,
 * and divides long help into numbered pages.
 */
import type { Sheet } from "../model/sheet.ts";
import { split } from "../text/pages.ts";
import { bodyText, type Layout, STYLES } from "./styles.ts";

/** Help that fits in this many messages is sent all at once. Longer help is sent page by page. */
const SENT_WHOLE = 3;

const FOOTER_LIMIT = 200;

interface Rendered {
  /** The text of each message to send. */
  texts: string[];
  page: number;
  pages: number;
}

/**
 * Renders the page that `layout.wanted` asks for, or the first. Help that is short enough to send
 * all at once counts as page 1 of 1, even if it takes several messages.
 */
export function render({ title, body }: Sheet, layout: Layout): Rendered {
  const { style, say, wanted, askFor } = layout;
  const { rows, frame = String, limit } = STYLES[style];
  const text = frame(bodyText([`**${title}**`, ...body], (list) => rows(list, layout)));
  const whole = text.length <= SENT_WHOLE * limit ? split(text, limit) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { texts: whole, page: 1, pages: 1 };
  }
  const all = split(text, limit - FOOTER_LIMIT - 1);
  const pages = all.length;
  const page = Math.min(wanted ?? 1, pages);
  const next = page < pages ? `\n${askFor(page + 1, pages)}` : "";
  const [footer] = split(say("page", { page, pages }) + next, FOOTER_LIMIT);
  return { texts: [`${all[page - 1]}\n${footer}`], page, pages };
}
