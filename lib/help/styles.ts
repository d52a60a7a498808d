/** How help looks: a sheet in, the messages that show it out. */
import type { Reply } from "../model/message.ts";
import { plainLine } from "../model/phrases.ts";
import type { Say } from "../model/sentences.ts";
import type { Row, Sheet, StyleName } from "../model/sheet.ts";
import { escape, USER } from "../text/markup.ts";
import { MESSAGE_LIMIT, split } from "../text/pages.ts";
import { displayWidth } from "../text/plain.ts";

interface Style {
  rows(rows: Row[], layout: Layout): string;
  frame?(text: string): string;
  limit: number;
}

const bullets = (mark: string) => (rows: Row[]): string =>
  rows.map(({ name, usage = name, about }) =>
    `- ${mark}${escape(usage)}${mark}${about && ` - ${about.trim().replace(/\s*[\r\n]\s*/g, " ")}`}`
  ).join("\n");

const STYLES: Record<StyleName, Style> = {
  quote: {
    rows: bullets(""),
    frame: (text) => `> ${text.replaceAll("\n", "\n> ")}`,
    limit: MESSAGE_LIMIT,
  },
  table: { rows: table, limit: MESSAGE_LIMIT },
  minimal: { rows: names, limit: MESSAGE_LIMIT },
  // All of it goes in the description, so an embed's other limits are never near.
  embed: { rows: bullets("**"), limit: 4096 },
};

/** A longer usage sticks out, so that one of them doesn't push every line off a phone's screen. */
const COLUMN_LIMIT = 40;

/** A code block shows a mention as its ID and a backslash as itself, and three backticks end it. */
function table(rows: Row[], { botName, say }: Layout): string {
  const usages = rows.map(({ name, usage = name }) =>
    usage.replace(new RegExp(`^${USER.source}`), () => `@${botName}`)
  );
  const widths = usages.map(displayWidth);
  const column = widths.reduce(
    (most, width) => width > COLUMN_LIMIT ? most : Math.max(most, width),
    0,
  );
  const lines = rows.map(({ about }, i) =>
    `${usages[i]}${" ".repeat(Math.max(column - widths[i], 0))}  ${plainLine(about, say)}`.trimEnd()
  );
  return `\`\`\`\n${lines.join("\n").replace(/``(?=`)/g, "``\u200b")}\n\`\`\``;
}

/** A few to a line, since a page ends at a line if it can, and so not inside a name. */
function names(rows: Row[]): string {
  const alike = Map.groupBy(rows, ({ name }) => name);
  return rows.map(({ name, usage = name }, i) => {
    const shown = alike.get(name)!.length > 1 ? usage : name;
    return `${i % 5 ? " · " : "\n"}${escape(shown)}`;
  }).join("").slice(1);
}

/** A sheet's body as text, with its lists as `rows` lays them out. */
export function bodyText(body: Sheet["body"], rows: (rows: Row[]) => string = bullets("")): string {
  return body.flatMap((block) =>
    typeof block === "string" ? block : block.length ? rows(block) : []
  )
    .join("\n");
}

/** Help of more messages than this comes a page at a time. */
const SENT_WHOLE = 3;
const FOOTER_LIMIT = 200;

export interface Layout {
  style: StyleName;
  botName: string;
  say: Say;
  /** The page that was asked for. */
  wanted?: number;
  /** What to type for another page. */
  askFor(page: number, pages: number): string;
}

/** Help that is sent whole is its own only page. */
export function render(
  { title, body }: Sheet,
  layout: Layout,
): { replies: Reply[]; page: number; pages: number } {
  const { style, say, wanted, askFor } = layout;
  const { rows, frame = String, limit } = STYLES[style];
  const embed = style === "embed";
  const text = frame(bodyText([`**${title}**`, ...body], (list) => rows(list, layout)));
  const whole = text.length <= SENT_WHOLE * limit ? split(text, limit) : [];
  if (whole.length && whole.length <= (wanted ? 1 : SENT_WHOLE)) {
    return { replies: whole.map((text) => ({ text, embed })), page: 1, pages: 1 };
  }
  const texts = split(text, limit - FOOTER_LIMIT - 1);
  const pages = texts.length;
  const page = Math.min(wanted ?? 1, pages);
  const next = page < pages
    ? `\n${say("nextPage", { request: escape(askFor(page + 1, pages)) })}`
    : "";
  const footer = split(say("page", { page, pages }) + next, FOOTER_LIMIT)[0];
  return { replies: [{ text: `${texts[page - 1]}\n${footer}`, embed }], page, pages };
}
