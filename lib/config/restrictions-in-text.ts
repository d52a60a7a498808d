/**
 * Finds settings, such as `checks: {roles: [Mods]}`, that were written in the text of a command's
 * answer. There they do nothing, so a command that was meant to be restricted is open to everyone.
 *
 * Don't add more patterns: a pattern that catches more mistakes also switches off some answers that
 * are meant to be public. If a mistake is missed, the owner can still see who may run the command
 * in the snapshots and in the log.
 */
import { CODE, unescape } from "../text/markup.ts";
import { frontMatter } from "./definitions.ts";
import { LIMITS } from "./limits.ts";
import { classify, type SettingLine } from "./lines.ts";

/** A line of text that looks like a misplaced setting. */
export interface Found {
  /** An error switches the command off. With a warning, it goes on answering. */
  level: "error" | "warning";
  /** How many lines of the searched text are above this line. */
  lines: number;
  quote: string;
  /** The names in another bot's `{require:…}`. */
  required?: string;
  /** The category's name, for a line such as `category: Staff`. */
  category?: string;
}

export interface Misplaced {
  /** The most serious of the lines that look like a check. */
  restriction?: Found;
  /**
   * The lines that name a category, errors first. Such a line is a misplaced restriction only if
   * that category has checks, which the caller has to find out.
   */
  categories: Found[];
  /**
   * How many lines are above the first one that looks like front matter of any kind, such as
   * `hidden: true`. That alone is worth a warning, but never switches a command off.
   */
  frontMatterAt?: number;
}

const MOST_FOUND = 40;
const MOST_KEYS_IN_A_ROW = 10;
const STARTS_WITH_KEY = /^\w{1,20}:/;
const PLAIN_HEADING = /^[^#:]{1,200}$/;
const COMMON_SETTING = /(?:^|[-—] )(?:checks|hidden|cooldown|category):(?: |$)/;

/**
 * Returns the settings that are misplaced in an answer's text, and how serious each is. Set
 * `isBelowFrontMatter` for a body that follows front matter: its first line is then the empty
 * remainder of the closing `---` line, and counts as a line of dashes.
 */
export function settingsInText(text: string, { isBelowFrontMatter = false } = {}): Misplaced {
  // A text that is too long is refused anyway, and scanning megabytes would take a lot of memory.
  // The limit is in characters, and a character such as an emoji counts twice in `length`.
  if (text.length > 2 * LIMITS.response || !text.includes(":")) return { categories: [] };
  // An answer that is all one code block may be an example, so it gets a warning at most.
  const isBlock = /^```(?:(?!```)[^])*```$/.test(text.trim());
  const texts = proseOf(isBlock ? text.replace(/```(?:\w*(?=\n))?/g, "") : text).split("\n");
  const lines = texts.map((_, at) => classify(texts, at));
  if (isBelowFrontMatter) lines[0] = { kind: "dashes" };

  const isDashes = (at: number): boolean => lines[at]?.kind === "dashes";

  function isBelowDashes({ kind, isIndented, value }: SettingLine, at: number): boolean {
    if (!isDashes(at - 1)) return false;
    // A value that starts with "[" or "true" is almost certainly YAML, and not ordinary text.
    if (/^(?:\[|true\b)/.test(value)) return true;
    // Two kinds of dashes are often followed by ordinary text such as "roles: ask": the `---` that
    // closes front matter, and dashes that underline a heading. After the former, only `category:`
    // or an indented check counts as a setting. After the latter, nothing more does.
    if (isBelowFrontMatter && at === 1) return kind === "category" || isIndented;
    const underlinesHeading = at > 1 && lines[at - 2].kind !== "blank";
    return !underlinesHeading;
  }

  /** Whether the line has dashes beside it that suggest front matter which has come apart. */
  const touchesDashes = (line: SettingLine, at: number): boolean =>
    line.hasOwnDashes || isBelowDashes(line, at) || isDashes(at + 1);

  /**
   * Whether this line and those below it are all `key: value`, up to a line of dashes. Front matter
   * looks like that when it has lost its opening dashes. A value that takes several lines ends the
   * search: such a text answers on releases 1.1.0 and 1.2.0, and an upgrade must not silence it.
   */
  function leadsToDashes(at: number): boolean {
    const count = texts.slice(at, at + MOST_KEYS_IN_A_ROW + 1)
      .findIndex((line) => !STARTS_WITH_KEY.test(line));
    return count > 0 && isDashes(at + count);
  }

  /**
   * Decides whether a line that may be a check or ordinary text, such as `roles: ask me`, gets a
   * warning. It does if dashes beside it suggest that it has slipped out of front matter.
   *
   * This accepts more lines than `touchesDashes` does, because a warning switches nothing off.
   * Don't make it accept fewer: release 1.1.0 switched commands off for such lines, and they now
   * answer everyone. The warning is how an owner who upgrades from there finds out.
   */
  function isNearDashes(line: SettingLine, at: number): boolean {
    if (touchesDashes(line, at)) return true;
    if (!isDashes(at - 1)) return false;
    // Straight below front matter, only the checks that take names can have a value of several
    // words.
    if (isBelowFrontMatter && at === 1) return /^(?:roles|channels|permissions):/.test(texts[at]);
    // Here the dashes have text just above them, and may only underline it as a heading:
    //
    //     Who can help
    //     ---
    //     roles: ask me
    //
    // That gets no warning. But it is more likely front matter if this line is indented, if its
    // value starts with "true", or if the text above the dashes has a "#" or a ":", or is very
    // long.
    return line.isIndented || line.value.startsWith("true") || !PLAIN_HEADING.test(texts[at - 2]);
  }

  function levelOf(line: SettingLine, at: number): Found["level"] | undefined {
    switch (line.kind) {
      case "check":
        return !line.mayBeProse && touchesDashes(line, at) ? "error" : "warning";
      case "possible check":
        return isNearDashes(line, at) ? "warning" : undefined;
      case "category":
        // An indented `category:`, or one with a list, gets only a warning. Such a command answers
        // on release 1.1.0, and an upgrade must not switch it off.
        if (line.mayBeProse || line.isIndented || line.value.startsWith("[")) return "warning";
        return touchesDashes(line, at) || leadsToDashes(at) ? "error" : "warning";
    }
  }

  const found = lines.flatMap((line, at): Found[] => {
    const quoteFrom = (column: number): string =>
      texts[at].slice(column, column + 60).trim().toWellFormed();
    if (line.kind === "restriction") {
      const { column, required } = line;
      return [{ level: "error", lines: at, quote: quoteFrom(column), required }];
    }
    if (!("value" in line)) return [];
    const level = levelOf(line, at);
    const category = line.kind === "category"
      ? categoryIn(line.value.replace(/^\[(.*)\]/, "$1"))
      : undefined;
    return level ? [{ level, lines: at, quote: quoteFrom(0), category }] : [];
  }).map((each): Found => isBlock ? { ...each, level: "warning" } : each);
  const { error = [], warning = [] } = Object.groupBy(found, ({ level }) => level);
  const worstFirst = [...error, ...warning];
  return {
    restriction: worstFirst.find(({ category }) => category === undefined),
    categories: worstFirst.filter(({ category }) => category).slice(0, MOST_FOUND),
    frontMatterAt: isBlock ? undefined : findFrontMatter(texts),
  };
}

/**
 * Returns the index of the first line that looks like front matter: the text's first line if it is
 * a setting and `---` follows, or else any line with one of the commonest settings.
 */
function findFrontMatter(texts: string[]): number | undefined {
  const first = texts.findIndex((line) => line.trim());
  const opening = texts[first].trimStart();
  const [, key = ""] = /^(\w+):/.exec(opening) ?? [];
  if (Object.hasOwn(frontMatter.shape, key) && texts.includes("---")) return first;
  const at = texts.with(first, opening).findIndex((line) => COMMON_SETTING.test(line));
  return at < 0 ? undefined : at;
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
