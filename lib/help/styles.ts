/**
 * Defines the styles of help (quote, table, minimal and embed). Each lays out a list of rows, such
 * as commands and their descriptions, in its own way.
 */
import stringWidth from "string-width";
import { EMBED_LIMITS } from "../model/embed.ts";
import { plainLine } from "../model/phrases.ts";
import type { Say } from "../model/sentences.ts";
import type { Row, Sheet, StyleName } from "../model/sheet.ts";
import { escape, USER } from "../text/markup.ts";
import { MESSAGE_LIMIT, split } from "../text/pages.ts";
import { mapInSteps, type Steps } from "../text/steps.ts";

interface Style {
  rows(rows: Row[], layout: Layout): Steps<string>;
  frame?(text: string): string;
  limit: number;
}

const oneLine = (text: string): string =>
  text.split(/[\r\n]+/).map((line) => line.trim()).filter(Boolean).join(" ");

/**
 * A list shows at most this many characters of a description. The command's own help page shows all
 * of it.
 */
const ABOUT_LIMIT = 1000;

function abridged(about: string): string {
  const line = oneLine(about.slice(0, 2 * ABOUT_LIMIT));
  return line.length > ABOUT_LIMIT ? `${split(line, ABOUT_LIMIT - 1)[0]}…` : line;
}

function* bullets(rows: Row[], mark = ""): Steps<string> {
  const line = ({ name, usage = name, about }: Row): string =>
    `- ${mark}${escape(usage)}${mark}${about && ` - ${abridged(about)}`}`;
  return (yield* mapInSteps(rows, line)).join("\n");
}

export const STYLES: Record<StyleName, Style> = {
  quote: {
    rows: (rows) => bullets(rows),
    frame: (text) => `> ${text.replaceAll("\n", "\n> ")}`,
    limit: MESSAGE_LIMIT,
  },
  table: { rows: table, limit: MESSAGE_LIMIT },
  minimal: { rows: names, limit: MESSAGE_LIMIT },
  // The whole page goes in the embed's description, so only the description's limit matters.
  embed: { rows: (rows) => bullets(rows, "**"), limit: EMBED_LIMITS.description },
};

/**
 * The widest that a table's first column gets. A longer usage text overflows in its own row, so
 * that it doesn't push the descriptions of all the other rows off a phone's screen.
 */
const COLUMN_LIMIT = 40;

/**
 * Lays rows out as two columns in a code block. Discord renders nothing inside one, so a mention of
 * the bot is written as "@name" and Markdown escapes are removed. Runs of three backticks are
 * broken up, because they would end the block.
 */
function* table(rows: Row[], { botName, say }: Layout): Steps<string> {
  const usages = rows.map(({ name, usage = name }) =>
    usage.replace(new RegExp(`^${USER.source}`), () => `@${botName}`)
  );
  const widths = yield* mapInSteps(usages, (usage) => stringWidth(usage));
  const column = widths.reduce(
    (most, width) => width > COLUMN_LIMIT ? most : Math.max(most, width),
    0,
  );
  const lines = yield* mapInSteps(rows, ({ about }, i) => {
    const padding = " ".repeat(Math.max(column - widths[i], 0));
    return `${usages[i]}${padding}  ${plainLine(abridged(about), say)}`.trimEnd();
  });
  return `\`\`\`\n${lines.join("\n").replace(/``(?=`)/g, "``\u200b")}\n\`\`\``;
}

/**
 * Lists only the commands' names, five to a line. Long help is split at a line break where
 * possible, so short lines keep a page from ending in the middle of a name.
 */
function* names(rows: Row[]): Steps<string> {
  const alike = Map.groupBy(rows, ({ name }) => name);
  const parts = yield* mapInSteps(rows, ({ name, usage = name }, i) => {
    const shown = alike.get(name)!.length > 1 ? usage : name;
    return `${i % 5 ? " · " : "\n"}${escape(shown)}`;
  });
  return parts.join("").slice(1);
}

/** Joins the body of a help page into one text, using `rows` to lay out each list in it. */
export function* bodyText(
  body: Sheet["body"],
  rows: (rows: Row[]) => Steps<string> = bullets,
): Steps<string> {
  const parts: string[] = [];
  for (const block of body) {
    if (typeof block === "string") parts.push(block);
    else if (block.length) parts.push(yield* rows(block));
  }
  return parts.join("\n");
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
