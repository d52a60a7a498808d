/** Finds where a text plainly holds a setting. All other text is only text. */
import { CODE, linesBefore, unescape } from "../text/markup.ts";
import { CHECK_KEYS } from "./checks.ts";

export interface Found {
  /** The number of lines above it. */
  lines: number;
  quote: string;
  /** The names in another bot's `{require:…}`. */
  required?: string;
}

/** In the letter case of a setting: a form has "Roles:", and front matter "roles:". */
const CHECK = `(?:${CHECK_KEYS.join("|")})`;
/** After `checks:`, "role" is as plain as "roles". */
const CHECK_OR_ONE = CHECK.replaceAll("s|", "s?|");
const KEY = `(?:[ \\t]{1,40}(?:- )?)?(?:checks|${CHECK}) ?:`;
const DASHES = "^ {0,3}(?:[—–-]{2,40}|[—–](?= ?$))";
/** A slash command makes one line of all. */
const AFTER_DASHES = String.raw`(?:${DASHES} ?\n|^--- )`;
/** Dashes also underline a heading. Only what looks like YAML and nothing else counts below those. */
const NO_HEADING = String.raw`(?:(?<!^[^#:\n]{1,200}\n${DASHES} ?\n)|(?=[ \t]|\w+: *(?:\[|true)))`;

const SETTINGS = [
  // checks: {roles: [Mods]}, anywhere
  new RegExp(
    String.raw`checks["”]? ?:\s{0,40}\{[\s"“]{0,40}${CHECK_OR_ONE}["”]? ?:\s{0,40}\S`,
    "i",
  ),
  // checks: at the start of a line, and then a check with its value
  new RegExp(String.raw`^[ \t]{0,40}checks ?:\s{0,40}(?:- )?${CHECK_OR_ONE} ?:\s{0,40}\S`, "m"),
  // Front matter that has come apart: a check below a line of dashes, or above one
  new RegExp(String.raw`(?<=${AFTER_DASHES})${NO_HEADING}${KEY}|^${KEY}.*(?=\n${DASHES} ?$)`, "m"),
  // Another bot's {require:Mods}
  /\{require(?:\([^(){}]*\))?:([^{}]*)\}/i,
];

/** Blanks out code, and keeps its lines. Two apostrophes typed as backticks, lines apart, are none. */
function proseOf(text: string): string {
  const blank = (code: string): string =>
    code[1] !== "`" && code.includes("\n") ? code : code.split("\n").fill("…").join("\n");
  return unescape(text.replace(CODE, blank));
}

function foundAt(prose: string, index: number): Found {
  const [quote] = prose.slice(index, index + 60).trim().split("\n");
  return { lines: linesBefore(prose, index), quote: quote.toWellFormed() };
}

/** The first line that holds a restriction, if any does. */
export function doubtsInText(text: string): Found[] {
  if (!text.includes(":")) return [];
  const prose = proseOf(text);
  const [match] = SETTINGS.flatMap((pattern) => [pattern.exec(prose)].filter((found) => !!found));
  return match ? [{ ...foundAt(prose, match.index), required: match[1] }] : [];
}

/** A comment in front matter that has swallowed the line below it, as in "# oldchecks:". */
export function checksInComment(matter: string): Found[] {
  const match = /#[^#\n]*[^\s#]checks:/.exec(matter);
  return match ? [foundAt(matter, match.index)] : [];
}

const NAME = String.raw`category:+ *["“']?((?:(?! --)[^\n"”'#,}])+)`;
const KEY_LINES = String.raw`(?:\w{1,20}:.*\n){0,10}`;
const CATEGORY = {
  matter: new RegExp(String.raw`(?<!\w |^ {0,40}# ?)${NAME}`, "gm"),
  // Among keys that are next to a line of dashes
  body: new RegExp(
    String.raw`(?=category:)(?:(?<=${AFTER_DASHES}${KEY_LINES})|^(?=${KEY_LINES}${DASHES}))${NAME}`,
    "gm",
  ),
};

/** Each "category: Staff" that stands as a setting. */
export function categoriesIn(text: string, part: "matter" | "body"): (Found & { name: string })[] {
  if (!text.includes("category:")) return [];
  const prose = proseOf(text);
  return prose.matchAll(CATEGORY[part]).take(20).toArray()
    .map(({ 1: name, index }) => ({ ...foundAt(prose, index), name: name.trim() }));
}
