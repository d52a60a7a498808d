/**
 * Finds restrictions, such as `checks: {roles: [Mods]}`, that were written in the text of a
 * command's answer. There they do nothing, so everyone could run the command.
 *
 * Don't add more patterns: a pattern that catches more mistakes also switches off some answers that
 * are meant to be public. If a mistake is missed, the owner can still see who may run the command
 * in the snapshots and in the log.
 */
import { CODE, unescape } from "../text/markup.ts";
import { classify, type Line, type SettingLine } from "./lines.ts";

/** A line of text that looks like a misplaced setting. */
export interface Found {
  /** An error switches the command off. With a warning, it goes on answering. */
  level: "error" | "warning";
  /** How many lines of the searched text are above this line. */
  lines: number;
  quote: string;
  /** The names in another bot's `{require:…}`. */
  required?: string;
  /**
   * The category's name, for a line such as `category: Staff`. Such a line is a broken restriction
   * only if that category has checks.
   */
  category?: string;
}

const MOST_FOUND = 40;

/**
 * Returns the lines of a text that look like settings, errors first. Set `isBelowFrontMatter` for a
 * body that follows front matter: its first line is then the empty remainder of the closing `---`
 * line, and counts as a line of dashes.
 */
export function settingsInText(text: string, { isBelowFrontMatter = false } = {}): Found[] {
  if (!text.includes(":")) return [];
  // An answer that is all one code block may be an example, so it gets a warning at most.
  const isBlock = /^```(?:(?!```)[^])*```$/.test(text.trim());
  const texts = proseOf(isBlock ? text.replace(/```(?:\w*(?=\n))?/g, "") : text).split("\n");
  const lines = texts.map((_, at) => classify(texts, at));
  if (isBelowFrontMatter) lines[0] = { kind: "dashes" };

  function isBelowDashes({ kind, isIndented, value }: SettingLine, at: number): boolean {
    if (lines[at - 1]?.kind !== "dashes") return false;
    // A value that starts with "[" or "true" is almost certainly YAML, and not ordinary text.
    if (/^(?:\[|true\b)/.test(value)) return true;
    // Two kinds of dashes are often followed by ordinary text such as "roles: ask": the `---` that
    // closes front matter, and dashes that underline a heading. After the former, only `category:`
    // or an indented check counts as a setting. After the latter, nothing more does.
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
    // An indented `category:`, or one with a list, gets only a warning. Such a command answers on
    // release 1.1.0, and an upgrade must not switch it off.
    const level = line.isIndented || line.value.startsWith("[") ? "warning" : found.level;
    return [{ ...found, level, category: categoryIn(line.value.replace(/^\[(.*)\]/, "$1")) }];
  }

  const found = lines.flatMap(judge).map((each): Found =>
    isBlock ? { ...each, level: "warning" } : each
  );
  const { error = [], warning = [] } = Object.groupBy(found, ({ level }) => level);
  return [...error, ...warning].slice(0, MOST_FOUND);
}

/**
 * Replaces code spans and code blocks with "…", so that examples in them aren't taken for settings,
 * and removes Markdown escapes. Line breaks are kept, so that line numbers stay right.
 */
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

/**
 * Finds each `category:` in front matter, even where a lost line break has joined it to the line
 * above, as in `title: Doorcategory: Staff`.
 */
export function categoriesInMatter(matter: string): Found[] {
  return proseOf(matter).split("\n").flatMap((line, at): Found[] => {
    const [, before, value] = /^(.*?)category:(.*)/.exec(line) ?? [];
    const isProse = /\w $|^ *# ?$/.test(before);
    if (value === undefined || isProse || !categoryIn(value)) return [];
    return [{ level: "error", lines: at, quote: line.trim(), category: categoryIn(value) }];
  }).slice(0, MOST_FOUND);
}

/**
 * Finds a `checks:` that a lost line break has joined to the comment above it. For example, "# old"
 * and "checks: …" become "# oldchecks: …", which YAML ignores.
 */
export function checksInComment(matter: string): Found[] {
  return matter.split("\n").flatMap((line, at): Found[] => {
    const [quote] = /#[^#]*[^\s#]checks:.{0,40}/.exec(line) ?? [];
    return quote ? [{ level: "error", lines: at, quote: quote.trim().toWellFormed() }] : [];
  }).slice(0, 1);
}
