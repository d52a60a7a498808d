/** Fits a sheet to Discord's messages, in its style. */
import type { Row, Sheet } from "../model/sheet.ts";
import { split } from "../text/pages.ts";
import { bodyText, type Layout, STYLES } from "./styles.ts";

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;

const FOOTER_LIMIT = 200;
const LONG = 100_000;

const isRow = (item: string | Row): item is Row => typeof item !== "string";

export interface Rendered {
  /** One for each message. */
  texts: string[];
  page: number;
  pages: number;
}

/** Help that is sent whole is its own only page. */
export function render({ title, body }: Sheet, layout: Layout): Rendered {
  const { style, say, wanted, askFor } = layout;
  const { rows, frame = String, limit, lengthOf } = STYLES[style];
  const room = limit - FOOTER_LIMIT - 1;
  const textOf = (blocks: Sheet["body"]): string =>
    frame(bodyText(blocks, (list) => rows(list, layout)));
  const sheet = [`**${title}**`, ...body];
  // Laying out thousands of rows would hold up other messages. So the pages of such a list are
  // found from its rows' lengths, and one whose escapes overflow it is two messages.
  const length = body.flat().reduce((sum, item) => sum + (isRow(item) ? lengthOf(item) : 0), 0);
  const text = length > LONG ? undefined : textOf(sheet);
  const all = text ? split(text, room) : divide(sheet, lengthOf, room);
  const whole = text && all.length <= 2 * SENT_WHOLE ? split(text, limit) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { texts: whole, page: 1, pages: 1 };
  }
  const pages = all.length;
  const page = Math.min(wanted ?? 1, pages);
  const next = page < pages ? `\n${askFor(page + 1, pages)}` : "";
  const [footer] = split(say("page", { page, pages }) + next, FOOTER_LIMIT);
  const shown = all[page - 1];
  const texts = typeof shown === "string" ? [shown] : split(textOf(shown), room);
  return { texts: texts.with(-1, `${texts.at(-1)}\n${footer}`), page, pages };
}

function divide(
  sheet: Sheet["body"],
  lengthOf: (row: Row) => number,
  room: number,
): Sheet["body"][] {
  const pages: Sheet["body"][] = [];
  let used = Infinity;
  for (const item of sheet.flat()) {
    const length = isRow(item) ? lengthOf(item) : item.length + 3;
    if (used + length > 0.9 * room) {
      pages.push([]);
      used = 0;
    }
    used += length;
    const page = pages[pages.length - 1];
    const last = page.at(-1);
    if (isRow(item) && Array.isArray(last)) last.push(item);
    else page.push(isRow(item) ? [item] : item);
  }
  return pages;
}
