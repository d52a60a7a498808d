/** Classifies each line of an answer's text, to find settings that have slipped into it. */
import { ID } from "../text/markup.ts";
import { CHECK_KEYS } from "./checks.ts";
import { isRealValue } from "./real-value.ts";

/** `roles: [Mods]` or `category: Staff` at the start of a line. */
export interface SettingLine {
  kind: "check" | "category";
  /** All that follows the colon on this line. */
  value: string;
  isIndented: boolean;
  /** Whether it is a Markdown list's item, `- roles: Mods`, or has a space before its colon. */
  mayBeProse: boolean;
  /** Whether dashes start this same line: `--- roles: Mods ---`. A slash command joins lines so. */
  hasOwnDashes: boolean;
}

export type Line =
  | { kind: "blank" | "dashes" | "text" }
  /** `checks:` and then a check with a real value, or another bot's `{require:Mods}`. */
  | { kind: "restriction"; column: number; required?: string }
  | SettingLine;

/** Phones turn some of the hyphens into longer dashes. */
const DASHES = /^ {0,3}(?:[—–-]{2,40}|[—–]) ?$/;
const REQUIRE = /\{require(?:\([^(){}]*\))?:([^{}]*)\}/i;
/** These two patterns end where the first check starts. */
const CHECKS_IN_BRACES = /checks["”]? ?:\s{0,40}\{[\s"“]{0,40}/gi;
const CHECKS_AT_START = /^[ \t]{0,40}checks ?:\s{0,40}(?:- )?/;
/** How many characters after a key are read as its value. The limit keeps a long text quick. */
const LONGEST_VALUE = 1000;

/** `below` is the text of the next few lines, where a value may go on. */
export function classify(line: string, below: string): Line {
  if (!line.trim()) return { kind: "blank" };
  if (DASHES.test(line)) return { kind: "dashes" };
  if (!line.includes(":")) return { kind: "text" };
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

/** For the text after `checks:`, where "role" is as clear as "roles". */
function startsWithCheck(text: string, letters?: "any case"): boolean {
  const [, key = "", rest = ""] = /^(\w+)["”]? ?:([^]*)/.exec(text) ?? [];
  const even = (name: string): string => letters ? name.toLowerCase() : name;
  const check = CHECK_KEYS.find((name) => [even(key), `${even(key)}s`].includes(even(name)));
  // In braces, the value ends at the next comma or brace that is outside a list.
  const value = rest.replace(/^( *\[[^[\]]*\]|[^,{}[\n]*)\s*[,}][^]*/, "$1");
  return check !== undefined && hasRealValue(check, value);
}

/** A key counts only in the letter case of a setting, because a form has "Roles:". */
function asSetting(line: string, below: string): SettingLine | undefined {
  const hasOwnDashes = line.startsWith("--- ");
  const own = hasOwnDashes ? line.slice(4).split(" --")[0] : line;
  const [, indent, bullet, key, gap, rest] = /^([ \t]{0,40})(- )?(\w+)( ?):(.*)/.exec(own) ?? [];
  const isIndented = Boolean(indent);
  const mayBeProse = Boolean(gap || bullet && !isIndented);
  const setting = { value: rest?.trim(), isIndented, mayBeProse, hasOwnDashes };
  if (key === "category") return { kind: "category", ...setting };
  const isCheck = CHECK_KEYS.includes(key) &&
    hasRealValue(key, `${rest}\n${below}`.slice(0, LONGEST_VALUE));
  return isCheck ? { kind: "check", ...setting } : undefined;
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
