/**
 * Finds settings, such as `checks: {roles: [Mods]}`, that were written in the text of a command's
 * answer. There they do nothing, so a command that was meant to be restricted is open to everyone.
 *
 * Don't add more patterns: a pattern that catches more mistakes also switches off some answers that
 * are meant to be public. If a mistake is missed, the owner can still see who may run the command
 * in the snapshots and in the log.
 */
import { CODE, ID, linesBefore, unescape } from "../text/markup.ts";
import { CHECK_KEYS } from "./checks.ts";
import { frontMatter } from "./definitions.ts";
import { LIMITS } from "./limits.ts";
import { isRealValue } from "./real-value.ts";

/** A restriction that stands where it does nothing. */
export interface Found {
  /** How many lines of the searched text are above it. */
  lines: number;
  quote: string;
  /** The names in another bot's `{require:…}`. */
  required?: string;
  /** The name after `category:`. This is a restriction only if that category has checks. */
  category?: string;
}

/** Matches a line of dashes such as `---`, even if a phone has made longer dashes of the hyphens. */
const DASHES = /^ {0,3}(?:[—–-]{2,40}|[—–]) ?$/;
const REQUIRE = /\{require(?:\([^(){}]*\))?:([^{}]*)\}/i;
/**
 * A check's name, and then a colon or the end of its brackets or line, so that the sentence "Daily
 * checks: roles, channels and bans" is text. After `checks:`, a singular such as "role" counts too.
 */
const CHECK = String.raw`(?:${CHECK_KEYS.join("|").replace(/s\b/g, "s?")})["”]? ?(?:[:\]}]|$)`;
const CHECKS_IN_BRACES = new RegExp(
  String.raw`checks["”]? ?:\s{0,40}[[{][\s[{"“]{0,40}${CHECK}`,
  "im",
);
const CHECKS_IN_YAML = new RegExp(
  String.raw`checks ?:\s{0,40}${CHECK}|^[ \t]{0,40}checks ?:\s{0,40}- ${CHECK}`,
  "m",
);
const CHECKS_ALONE = /^[ \t]{0,40}checks ?:[ \t]{0,40}$/m;
/** Captures a line's list marker (with its indent), its key, and all that follows the colon. */
const SETTING = /^(?:([ \t]{0,40}- )|[ \t]{0,40})(\w+) ?:(.*)/;
/** How much of the text after a key is read as its value, so that a long answer is quick to scan. */
const VALUE = { lines: 8, characters: 1000 };
const MOST_CATEGORIES = 40;

// A text that is too long is refused anyway, and scanning megabytes would take a lot of memory.
// The limit is in characters, and a character such as an emoji counts twice in `length`.
const isWorthScanning = (text: string): boolean =>
  text.length <= 2 * LIMITS.response && text.includes(":");

/**
 * Returns the first restriction in an answer's text, and the lines that name a category. Set
 * `isBelowFrontMatter` for a body that follows front matter: its first line is then the empty
 * remainder of the closing `---` line, and counts as a line of dashes.
 */
export function restrictionsInText(text: string, { isBelowFrontMatter = false } = {}): Found[] {
  if (!isWorthScanning(text)) return [];
  // A text that is all one code block may be a source that was copied with its backticks. It may
  // also be another program's settings, so only what is unmistakably ours counts in it.
  const isBlock = /^```(?:(?!```)[^])*```$/.test(text.trim());
  const prose = proseOf(isBlock ? text.replace(/```(?:\w*(?=\n))?/g, "") : text);
  const patterns = [CHECKS_IN_BRACES, CHECKS_IN_YAML, ...isBlock ? [] : [REQUIRE, CHECKS_ALONE]];
  const checks = patterns.flatMap((pattern): Found[] => {
    const match = pattern.exec(prose);
    if (!match) return [];
    const { index, 1: required } = match;
    return [{ lines: linesBefore(prose, index), quote: quoted(prose.slice(index)), required }];
  });

  const lines = prose.split("\n");
  if (isBelowFrontMatter) lines[0] = "---";
  const categories: Found[] = [];
  for (const [at, line] of lines.entries()) {
    // If front matter is pasted into a slash command, Discord joins its lines: `--- roles: A ---`.
    const isJoined = line.startsWith("--- ");
    const [, item, key, rest] = SETTING.exec(isJoined ? line.slice(4).split(" --")[0] : line) ?? [];
    if (key !== "category" && !CHECK_KEYS.includes(key)) continue;
    const touchesDashes = isJoined || DASHES.test(lines[at - 1]) || DASHES.test(lines[at + 1]);
    // A list item is text, unless it is the indented end of front matter that has come apart.
    if (item && !(item !== "- " && touchesDashes)) continue;
    const found = { lines: at, quote: quoted(line) };
    if (key === "category") {
      categories.push({ ...found, category: categoryIn(rest.replace(/^ *\[(.*)\]/, "$1")) });
    } else if (!isBlock && !checks.length) {
      const value = [rest, ...lines.slice(at + 1, at + 1 + VALUE.lines)].join("\n");
      const isName = touchesDashes && /^(?:roles|channels)$/.test(key) && isSeveralWords(rest);
      if (isName || hasRealValue(key, value.slice(0, VALUE.characters))) checks.push(found);
    }
  }
  return [...checks.slice(0, 1), ...categories.slice(0, MOST_CATEGORIES)];
}

/** The start of a restriction, without the answer that may follow it on the same line. */
const quoted = (text: string): string =>
  text.slice(0, 60).trim().split(/\n|(?<=\})(?![\]}])| --/, 1)[0].toWellFormed();

const isSeveralWords = (value: string): boolean => /\S\s+\S/.test(value) && !value.includes("://");

/** `text` is all that follows the check's colon. */
function hasRealValue(check: string, text: string): boolean {
  if (check === "any") return new RegExp(String.raw`^[\s[{"“-]*${CHECK}`).test(text);
  const bare = (name: string): string => name.trim().replace(/^["'“‘]|["'”’]$/g, "");
  // `[a, b]` with nothing after it but a comment, or else the first item of a list below the key.
  const list = /^ *\[([^[\]]*)\] *(?:#.*)?(?:\n|$)/.exec(text)?.[1].split(",") ??
    /^ *\n *- +(.+)/.exec(text)?.slice(1);
  if (list) return isRealValue(check, list.map(bare).filter(Boolean));
  const word = bare(text.split(/\n|(?<=\S) +#/, 1)[0]);
  // An ID names a role or a channel, unlike the number in "roles: 5".
  return isRealValue(check, ID.test(word) ? [word] : word);
}

const COMMON_SETTING = /(?:^|[-—] )(?:checks|hidden|cooldown|category):(?: |$)/;

/**
 * Returns the index of a text's first line that looks like front matter of any kind: its opening
 * line if that is a setting and `---` follows, or else a line with one of the commonest settings.
 */
export function straySettingIn(text: string): number | undefined {
  if (!isWorthScanning(text)) return;
  const lines = proseOf(text).split("\n");
  const first = lines.findIndex((line) => line.trim());
  const opening = lines[first].trimStart();
  const [, key = ""] = /^(\w+):/.exec(opening) ?? [];
  if (Object.hasOwn(frontMatter.shape, key) && lines.includes("---")) return first;
  const at = lines.with(first, opening).findIndex((line) => COMMON_SETTING.test(line));
  return at < 0 ? undefined : at;
}

/**
 * Replaces code spans and code blocks with "…", so that examples in them aren't taken for settings,
 * and removes the escapes that editor programs add, such as a backslash at the end of each line.
 * Line breaks are kept, so that line numbers stay right.
 */
function proseOf(text: string): string {
  // Some keyboards type an apostrophe as a backtick. So two single backticks on different lines,
  // as in "It`s" and "don`t", are not taken for the ends of a piece of code.
  const blank = (code: string): string =>
    code[1] !== "`" && code.includes("\n") ? code : code.split("\n").fill("…").join("\n");
  return unescape(text.replace(CODE, blank).replace(/&#x20;|\\$/gm, " "));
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
    return [{ lines: at, quote: quoted(`category:${value}`), category: categoryIn(value) }];
  }).slice(0, MOST_CATEGORIES);
}

/**
 * Finds a `checks:` that a lost line break has joined to the comment above it. For example, "# old"
 * and "checks: …" become "# oldchecks: …", which YAML ignores.
 */
export function checksInComment(matter: string): Found[] {
  return matter.split("\n").flatMap((line, at): Found[] => {
    const [quote] = /#[^#]*[^\s#]checks:.{0,40}/.exec(line) ?? [];
    return quote ? [{ lines: at, quote: quote.trim().toWellFormed() }] : [];
  }).slice(0, 1);
}
