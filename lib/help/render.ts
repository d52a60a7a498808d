/**
 * Turns a `Sheet` (the title and body of a help page) into message texts in the configured style,
 * and divides long help into numbered pages.
 */
import { isDeepStrictEqual } from "node:util";
import type { Say } from "../model/sentences.ts";
import type { Sheet } from "../model/sheet.ts";
import { split, splitInSteps } from "../text/pages.ts";
import type { Steps } from "../text/steps.ts";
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
 * The pages of the long sheet that was laid out last, so that turning a page doesn't lay out all
 * the rows again. They are used only for a sheet that is equal in every row, so nobody gets rows
 * that were meant for someone else. The key is `say`, since each load of the config makes its own.
 */
const lastLong = new WeakMap<Say, { sheet: Sheet; all: string[] }>();

/**
 * Renders the page that `layout.wanted` asks for, or the first. Help that is short enough to send
 * all at once counts as page 1 of 1, even if it takes several messages.
 */
export function* render(sheet: Sheet, layout: Layout): Steps<Rendered> {
  const { style, say, wanted } = layout;
  const last = lastLong.get(say);
  if (last && isDeepStrictEqual(last.sheet, sheet)) return pageOf(last.all, layout);
  const { rows, frame = String, limit } = STYLES[style];
  const body = [`**${sheet.title}**`, ...sheet.body];
  const text = frame(yield* bodyText(body, (list) => rows(list, layout)));
  const isLong = text.length > SENT_WHOLE * limit;
  const whole = isLong ? [] : split(text, limit);
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { texts: whole, page: 1, pages: 1 };
  }
  const all = yield* splitInSteps(text, limit - FOOTER_LIMIT - 1);
  if (isLong) lastLong.set(say, { sheet, all });
  return pageOf(all, layout);
}

function pageOf(all: string[], { say, wanted, askFor }: Layout): Rendered {
  const pages = all.length;
  const page = Math.min(wanted ?? 1, pages);
  const next = page < pages ? `\n${askFor(page + 1, pages)}` : "";
  const [footer] = split(say("page", { page, pages }) + next, FOOTER_LIMIT);
  return { texts: [`${all[page - 1]}\n${footer}`], page, pages };
}
