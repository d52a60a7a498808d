/** Fits a sheet to Discord's messages, in its style. */
import type { Sheet } from "../model/sheet.ts";
import { split } from "../text/pages.ts";
import { bodyText, type Layout, STYLES } from "./styles.ts";

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;

const FOOTER_LIMIT = 200;

export interface Rendered {
  /** One for each message. */
  texts: string[];
  page: number;
  pages: number;
}

/** Help that is sent whole is its own only page. */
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
