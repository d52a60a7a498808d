/**
 * Classifies the lines of a command's answer, to find settings that were written there by mistake.
 * restrictions-in-text.ts then decides how serious each find is.
 *
 * A "check" is a condition on who may run a command, such as `roles: [Mods]`. A "real value" is a
 * value that makes the line look like a check and not like prose: `[Mods]` is one, but `5` is not.
 */
import { ID } from "../text/markup.ts";
import { CHECK_KEYS } from "./checks.ts";
import { isRealValue } from "./real-value.ts";

/**
 * A line that starts with a check that has a real value, like `roles: [Mods]`, or with `category:`.
 * A "possible check" has any other value, or none. It may be meant as a check, like
 * `roles: Server Staff`, but looks no different from text such as `roles: ask anyone`.
 */
export interface SettingLine {
  kind: "check" | "possible check" | "category";
  /** All that follows the colon on this line. */
  value: string;
  isIndented: boolean;
  /**
   * Whether the line looks more like ordinary text than YAML: it is an unindented list item, such
   * as `- roles: Mods`, or has a space before its colon.
   */
  mayBeProse: boolean;
  /**
   * Whether the line starts with dashes, as in `--- roles: Mods ---`. Front matter looks like this
   * when it is pasted into a slash command, because Discord joins the lines.
   */
  hasOwnDashes: boolean;
}

export type Line =
  | { kind: "blank" | "dashes" | "text" }
  /**
   * An unmistakable restriction: `checks:` followed by the name of a check, or another bot's
   * `{require:Mods}`. In the second case, `required` is the text after the colon.
   */
  | { kind: "restriction"; column: number; required?: string }
  | SettingLine;

/**
 * Matches a line of dashes such as `---`, even if a phone has turned hyphens into longer dashes.
 */
const DASHES = /^ {0,3}(?:[—–-]{2,40}|[—–]) ?$/;
const REQUIRE = /\{require(?:\([^(){}]*\))?:([^{}]*)\}/i;
/**
 * This pattern and the next match `checks:` and the punctuation after it, up to the name of the
 * first check.
 */
const CHECKS_IN_BRACES = /checks["”]? ?:\s{0,40}\{[\s"“]{0,40}/gi;
const CHECKS_AT_START = /^[ \t]{0,40}checks ?:\s{0,40}(?:- )?/;
/**
 * At most this many characters after a key are read as its value, so that a long answer is quick to
 * scan.
 */
const LONGEST_VALUE = 1000;

/** How many of the following lines a setting's value may take up. */
const LINES_OF_VALUE = 8;

/**
 * Classifies `lines[at]`. It also reads the next few lines, where a setting's value may continue.
 */
export function classify(lines: string[], at: number): Line {
  const line = lines[at];
  if (!line.trim()) return { kind: "blank" };
  if (DASHES.test(line)) return { kind: "dashes" };
  if (!line.includes(":")) return { kind: "text" };
  const below = lines.slice(at + 1, at + 1 + LINES_OF_VALUE).join("\n");
  return asRestriction(line, below) ?? asSetting(line, below) ?? { kind: "text" };
}

function asRestriction(line: string, below: string): Line | undefined {
  const text = `${line}\n${below}`;
  const other = REQUIRE.exec(text);
  if (other && other.index < line.length) {
    return { kind: "restriction", column: other.index, required: other[1] };
  }
  const after = ({ index, 0: found }: RegExpExecArray): string =>
    text.slice(index + found.length, index + found.length + LONGEST_VALUE);
  const inBraces = text.matchAll(CHECKS_IN_BRACES)
    .find((match) => match.index < line.length && startsWithCheck(after(match), "any case"));
  if (inBraces) return { kind: "restriction", column: inBraces.index };
  const atStart = CHECKS_AT_START.exec(text);
  if (atStart && startsWithCheck(after(atStart))) return { kind: "restriction", column: 0 };
}

/**
 * Whether the text that follows `checks:` starts with a check's name and any value. A singular such
 * as "role" counts too, because `checks:` has already shown that a restriction was meant.
 */
function startsWithCheck(text: string, letters?: "any case"): boolean {
  const [, key = ""] = /^(\w+)["”]? ?:\s{0,40}\S/.exec(text) ?? [];
  const even = (name: string): string => letters ? name.toLowerCase() : name;
  return CHECK_KEYS.some((name) => [even(key), `${even(key)}s`].includes(even(name)));
}

/**
 * Recognizes a line that starts with a check or with `category:`. The key's letter case must match
 * exactly, because an answer that is a form to fill in may well have a line such as "Roles: tank".
 */
function asSetting(line: string, below: string): SettingLine | undefined {
  const hasOwnDashes = line.startsWith("--- ");
  const own = hasOwnDashes ? line.slice(4).split(" --")[0] : line;
  const [, indent, bullet, key, gap, rest] = /^([ \t]{0,40})(- )?(\w+)( ?):(.*)/.exec(own) ?? [];
  const isIndented = Boolean(indent);
  const isListItem = Boolean(bullet) && !isIndented;
  const mayBeProse = Boolean(gap) || isListItem;
  const setting = { value: rest?.trim(), isIndented, mayBeProse, hasOwnDashes };
  if (key === "category") return { kind: "category", ...setting };
  const isCheck = CHECK_KEYS.includes(key);
  if (isCheck && hasRealValue(key, `${rest}\n${below}`.slice(0, LONGEST_VALUE))) {
    return { kind: "check", ...setting };
  }
  if ((isCheck || key === "checks") && !isListItem) return { kind: "possible check", ...setting };
}

/** `text` is all that follows the check's colon. */
function hasRealValue(check: string, text: string): boolean {
  if (check === "any") return startsWithCheck(text.replace(/^[\s[{"“-]*/, ""));
  const bare = (name: string): string => name.trim().replace(/^["'“‘]|["'”’]$/g, "");
  // `[a, b]` with nothing after it but a comment, or else the first item of a list below the key.
  const list = /^ *\[([^[\]]*)\] *(?:#.*)?(?:\n|$)/.exec(text)?.[1].split(",") ??
    /^ *\n *- +(.+)/.exec(text)?.slice(1);
  if (list) return isRealValue(check, list.map(bare).filter(Boolean));
  const word = bare(text.split(/\n|(?<=\S) +#/, 1)[0]);
  // An ID names a role or a channel, unlike the number in "roles: 5".
  return isRealValue(check, ID.test(word) ? [word] : word);
}
