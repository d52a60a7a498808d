/** Fits a sheet to Discord's messages, in its style. */
import type { Reply } from "../model/message.ts";
import type { Row, Sheet } from "../model/sheet.ts";
import { escape } from "../text/markup.ts";
import { split } from "../text/pages.ts";
import { bodyText, type Layout, STYLES } from "./styles.ts";

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;

const FOOTER_LIMIT = 200;

/** A list of more rows or characters than this is never laid out whole. */
const LONG = { rows: 2000, characters: 100_000 };

export interface Rendered {
  replies: Reply[];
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
  const repliesOf = (texts: string[]): Reply[] =>
    texts.map((text) => ({ text, embed: style === "embed" }));
  function withFooter(textsOf: (page: number) => string[], pages: number): Rendered {
    const page = Math.min(wanted ?? 1, pages);
    const next = page < pages
      ? `\n${say("nextPage", { request: escape(askFor(page + 1, pages)) })}`
      : "";
    const texts = textsOf(page);
    texts[texts.length - 1] += `\n${split(say("page", { page, pages }) + next, FOOTER_LIMIT)[0]}`;
    return { replies: repliesOf(texts), page, pages };
  }

  const blocks = [`**${title}**`, ...body];
  const items = blocks.flat();
  const lengths = items.map((item) =>
    typeof item === "string"
      ? item.length + 3
      : lengthOf(...item.lengths ?? [item.name.length, item.about.length])
  );
  const inRows = lengths.reduce(
    (sum, length, i) => typeof items[i] === "string" ? sum : sum + length,
    0,
  );
  if (items.length > LONG.rows || inRows > LONG.characters) {
    // Escapes make a row longer than its estimate. A page that still overflows is two messages.
    const starts = pageStarts(lengths, room * 0.9);
    return withFooter(
      (page) =>
        split(textOf(asBlocks(items.slice(starts[page - 1], starts[page]))), room).slice(
          0,
          SENT_WHOLE,
        ),
      starts.length,
    );
  }
  const text = textOf(blocks);
  const whole = text.length <= SENT_WHOLE * limit ? split(text, limit) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { replies: repliesOf(whole), page: 1, pages: 1 };
  }
  const texts = split(text, room);
  return withFooter((page) => [texts[page - 1]], texts.length);
}

function pageStarts(lengths: number[], room: number): number[] {
  const starts = [0];
  let used = 0;
  for (const [i, length] of lengths.entries()) {
    if (used > 0 && used + length > room) {
      starts.push(i);
      used = 0;
    }
    used += length;
  }
  return starts;
}

/** Joins rows that follow each other into lists again. */
function asBlocks(items: (string | Row)[]): Sheet["body"] {
  const blocks: Sheet["body"] = [];
  for (const item of items) {
    const last = blocks.at(-1);
    if (typeof item !== "string" && Array.isArray(last)) last.push(item);
    else blocks.push(typeof item === "string" ? item : [item]);
  }
  return blocks;
}
