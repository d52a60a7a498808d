/**
 * Finds restrictions that stand in an answer's text, where they do nothing. These rules are final:
 * each pattern that was added to catch more also silenced some public answers. What they miss shows
 * in the snapshots and in the log.
 */
import { CODE, unescape } from "../text/markup.ts";
import { classify, type Line, type SettingLine } from "./lines.ts";

export interface Found {
  /** An error switches the command off. With a warning, it goes on answering. */
  level: "error" | "warning";
  /** The number of lines above it. */
  lines: number;
  quote: string;
  /** The names in another bot's `{require:…}`. */
  required?: string;
  /** Set for a line such as `category: Staff`. It matters only if that category has checks. */
  category?: string;
}

/** How many of the following lines a setting's value may take up. */
const LINES_OF_VALUE = 8;
const MOST_FOUND = 40;

/** With `isBelowFrontMatter`, the text starts with the rest of the line that closes front matter. */
export function settingsInText(text: string, { isBelowFrontMatter = false } = {}): Found[] {
  if (!text.includes(":")) return [];
  // An answer that is all one code block may be an example, so it gets a warning at most.
  const isBlock = /^```(?:(?!```)[^])*```$/.test(text.trim());
  const texts = proseOf(isBlock ? text.replace(/```(?:\w*(?=\n))?/g, "") : text).split("\n");
  const lines = texts.map((line, at) =>
    classify(line, texts.slice(at + 1, at + 1 + LINES_OF_VALUE).join("\n"))
  );
  if (isBelowFrontMatter) lines[0] = { kind: "dashes" };

  function isBelowDashes({ kind, isIndented, value }: SettingLine, at: number): boolean {
    if (lines[at - 1]?.kind !== "dashes") return false;
    if (/^(?:\[|true\b)/.test(value)) return true; // Hardly anything but YAML is written so.
    // An answer may well start with a line such as "roles: ask", and so may the text below a heading.
    if (isBelowFrontMatter && at === 1) return kind === "category" || isIndented;
    const underlinesHeading = at > 1 && lines[at - 2].kind !== "blank";
    return !underlinesHeading;
  }

  function levelOf(line: SettingLine, at: number): Found["level"] {
    if (line.mayBeProse) return "warning";
    const isAboveDashes = lines[at + 1]?.kind === "dashes";
    return line.hasOwnDashes || isBelowDashes(line, at) || isAboveDashes ? "error" : "warning";
  }

  function judge(line: Line, at: number): Found[] {
    const quoteFrom = (column: number): string =>
      texts[at].slice(column, column + 60).trim().toWellFormed();
    if (line.kind === "restriction") {
      const { column, required } = line;
      return [{ level: "error", lines: at, quote: quoteFrom(column), required }];
    }
    if (line.kind !== "check" && line.kind !== "category") return [];
    const found = { level: levelOf(line, at), lines: at, quote: quoteFrom(0) };
    if (line.kind === "check") return [found];
    // An indented `category:`, or one with a list, answered in release 1.1.0 and must not go silent.
    const level = line.isIndented || line.value.startsWith("[") ? "warning" : found.level;
    return [{ ...found, level, category: categoryIn(line.value.replace(/^\[(.*)\]/, "$1")) }];
  }

  const found = lines.flatMap(judge).map((each): Found =>
    isBlock ? { ...each, level: "warning" } : each
  );
  const { error = [], warning = [] } = Object.groupBy(found, ({ level }) => level);
  return [...error, ...warning].slice(0, MOST_FOUND);
}

/** The text with its code blanked out. Every line keeps its number. */
function proseOf(text: string): string {
  // Some keyboards type an apostrophe as a backtick. So two single backticks on different lines,
  // as in "It`s" and "don`t", are not taken for the ends of a piece of code.
  const blank = (code: string): string =>
    code[1] !== "`" && code.includes("\n") ? code : code.split("\n").fill("…").join("\n");
  return unescape(text.replace(CODE, blank));
}

/** The name in what follows `category:`, without its quotes or a comment. */
const categoryIn = (value: string): string =>
  /^:* *["“']?([^"”'#,}]*)/.exec(value)![1].split(" --")[0].trim();

/** Each `category:` in front matter, also one that a slip has joined to the line above it. */
export function categoriesInMatter(matter: string): Found[] {
  return proseOf(matter).split("\n").flatMap((line, at): Found[] => {
    const [, before, value] = /^(.*?)category:(.*)/.exec(line) ?? [];
    const isProse = /\w $|^ *# ?$/.test(before);
    if (value === undefined || isProse || !categoryIn(value)) return [];
    return [{ level: "error", lines: at, quote: line.trim(), category: categoryIn(value) }];
  }).slice(0, MOST_FOUND);
}

/** A comment in front matter that a slip has joined to the line below it: "# oldchecks:". */
export function checksInComment(matter: string): Found[] {
  return matter.split("\n").flatMap((line, at): Found[] => {
    const [quote] = /#[^#]*[^\s#]checks:.{0,40}/.exec(line) ?? [];
    return quote ? [{ level: "error", lines: at, quote: quote.trim().toWellFormed() }] : [];
  }).slice(0, 1);
}
