/** How help looks: each style lays out a list of rows in its own way. */
import { EMBED_LIMITS } from "../model/embed.ts";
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

const oneLine = (text: string): string =>
  text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean).join(" ");

/** A list shows this much of a description. The command's own page has all of it. */
const ABOUT_LIMIT = 1000;

function abridged(about: string): string {
  const line = oneLine(about.slice(0, 2 * ABOUT_LIMIT));
  return line.length > ABOUT_LIMIT ? `${split(line, ABOUT_LIMIT - 1)[0]}…` : line;
}

const bullets = (mark: string) => (rows: Row[]): string =>
  rows.map(({ name, usage = name, about }) =>
    `- ${mark}${escape(usage)}${mark}${about && ` - ${abridged(about)}`}`
  ).join("\n");

export const STYLES: Record<StyleName, Style> = {
  quote: {
    rows: bullets(""),
    frame: (text) => `> ${text.replaceAll("\n", "\n> ")}`,
    limit: MESSAGE_LIMIT,
  },
  table: { rows: table, limit: MESSAGE_LIMIT },
  minimal: { rows: names, limit: MESSAGE_LIMIT },
  // All of it goes in the description, so an embed's other limits are never near.
  embed: { rows: bullets("**"), limit: EMBED_LIMITS.description },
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
    `${usages[i]}${" ".repeat(Math.max(column - widths[i], 0))}  ${plainLine(abridged(about), say)}`
      .trimEnd()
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

export interface Layout {
  style: StyleName;
  botName: string;
  say: Say;
  /** The page that was asked for. */
  wanted?: number;
  /** A sentence that says what to type for another page. */
  askFor(page: number, pages: number): string;
}
