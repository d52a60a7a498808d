/** Fits a sheet to Discord's messages, in its style. */
import type { Row, Sheet } from "../model/sheet.ts";
import { split } from "../text/pages.ts";
import { bodyText, type Layout, STYLES } from "./styles.ts";

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;

const FOOTER_LIMIT = 200;
const MANY_PAGES = 100;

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
  const parts = divide(sheet, lengthOf, room);
  // Laying out thousands of rows would hold up other messages, so then only one page is laid out.
  const all = (parts.length > MANY_PAGES ? parts : [{ blocks: sheet, length: Infinity }])
    .flatMap(({ blocks, length }) =>
      length <= room
        ? [() => textOf(blocks)]
        : split(textOf(blocks), room).map((text) => () => text)
    );
  const whole = all.length <= 2 * SENT_WHOLE ? split(textOf(sheet), limit) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { texts: whole, page: 1, pages: 1 };
  }
  const pages = all.length;
  const page = Math.min(wanted ?? 1, pages);
  const next = page < pages ? `\n${askFor(page + 1, pages)}` : "";
  const [footer] = split(say("page", { page, pages }) + next, FOOTER_LIMIT);
  const texts = split(all[page - 1](), room);
  return { texts: texts.with(-1, `${texts.at(-1)}\n${footer}`), page, pages };
}

/** Starts a new part at each row that would not fit. Paragraphs stay together, however long. */
function divide(
  sheet: Sheet["body"],
  lengthOf: (row: Row) => number,
  room: number,
): { blocks: Sheet["body"]; length: number }[] {
  const parts = [{ blocks: [] as Sheet["body"], length: 0 }];
  for (const item of sheet.flat()) {
    const isRow = typeof item !== "string";
    // A style adds a few characters to each line of a paragraph, and around the list after it.
    const length = isRow ? lengthOf(item) : item.length + 2 * item.split("\n").length + 9;
    let part = parts[parts.length - 1];
    const afterRow = Array.isArray(part.blocks.at(-1));
    if ((isRow || afterRow) && part.length + length > room) {
      parts.push(part = { blocks: [], length: 9 });
    }
    part.length += length;
    const last = part.blocks.at(-1);
    if (isRow && Array.isArray(last)) last.push(item);
    else part.blocks.push(isRow ? [item] : item);
  }
  return parts;
}
