/**
 * Turns front matter (the settings at the top of a Markdown command) as people type it into the
 * YAML that they meant, for example by putting quotes around `@Mods`. No line is added or removed,
 * so that later errors point at the right line of the file.
 */
import { curlyQuotesReader, readCurlyQuotes, withPlainSpaces } from "./phones.ts";

/**
 * Splits a line into three parts, each of which may be empty: the indent with any list dashes, the
 * key with its colon, and the value.
 */
const ENTRY = /^( *(?:- +)*)((?:(?:[\w.-]+|"[^"]*"|'[^']*') *:(?: +|$))?)(.*)$/s;
/** What may stand after a key whose value is on the lines below it: an anchor, a comment. */
const NO_VALUE = /^(?:&\S+ *)?(?:#.*)?$/;
/**
 * Matches a value whose first character is reserved in YAML, such as `@Mods` or `!help`, and which
 * therefore needs quotes. YAML's standard tags, such as `!!str`, don't match and keep their
 * meaning.
 */
const RESERVED = /^(?!!!(?:str|int|float|bool|seq|map)\b)[!@%`]/;
/**
 * Matches unquoted text with a colon, like `Error: no such file`, which YAML would take for a key
 * and its value.
 */
const HAS_COLON = /^(?!["'[{|>&*#]).*:(?: |$)/;
/**
 * Matches text like `**Bold** words` or `[WIP] Rules`, whose start YAML would take for a reference
 * to an anchor or for a list.
 */
const MARKDOWN = /^\*\*|^\[[^[\]{"']*\] *[^\s#,\]}]/;
/**
 * Matches what is already valid YAML inside brackets: a string in straight quotes, an anchor such
 * as `&a`, or one character of punctuation or white space.
 */
const SYNTAX = /^(?:"(?:[^"\\]|\\[^])*"|'[^']*'|&[^\s,[\]{}]+|[\s,:[\]{}])/;
/**
 * Matches a comment inside brackets. A # with no space after it starts a comment only if no closing
 * bracket follows on that line, so `[#general]` is a list with a channel's name in it.
 */
const COMMENT = /^#(?:[ \t].*|[^\]}\n]{0,1000}(?=\n|$))/;
const PLAIN_ITEM = /^.(?:(?! #)[^,[\]{}\n])*/s;

export function normalize(matter: string): string {
  // YAML would stop reading at a line of dots.
  const lines = matter.replace(/^\.\.\.(?: +#.*| *)$/gm, "").split("\n");
  const entries: string[] = [];
  for (let at = 0; at < lines.length;) {
    const line = withPlainSpaces(lines[at++]).replace(/^([\w.-]+:)(?=\S)/, "$1 ");
    const [, lead, key, value] = ENTRY.exec(line)!;
    const isEntry = key !== "" || lead.includes("-");
    if (NO_VALUE.test(value.trimEnd()) || !isEntry && !/^[[{"'|>]/.test(value)) {
      entries.push(line);
      continue;
    }
    // Collect the rest of the value: the following lines that are indented further than its key, or
    // than its dash if it is a list item with no key.
    let indent = key ? lead.length : lead.lastIndexOf("-");
    if (!isEntry) indent = lead.length - 1;
    const whole = [value];
    for (; at < lines.length; at++) {
      const next = lines[at].search(/[^ ]/) > indent ? lines[at] : withPlainSpaces(lines[at]);
      if (next.trim() && next.search(/[^ ]/) <= indent) break;
      whole.push(next);
    }
    entries.push(lead + key + normalizeValue(whole));
  }
  return entries.join("\n");
}

function normalizeValue([first, ...more]: string[]): string {
  const curly = readCurlyQuotes(first);
  if (curly && /^\s*$|^ +#/.test(curly.rest) && !more.join("").trim()) {
    return [JSON.stringify(curly.inside), ...more].join("\n");
  }
  const [beforeComment] = first.split(" #");
  if ([RESERVED, HAS_COLON, MARKDOWN].some((sign) => sign.test(beforeComment))) {
    // Quote the value so that YAML reads it as text. Only a # with a space after it is cut off as a
    // comment, so the "#5" of "Error: see #5" stays in the text.
    return [JSON.stringify(first.split(/ #(?: |$)/)[0].trimEnd()), ...more].join("\n");
  }
  const value = [first, ...more].join("\n");
  return /^[[{]/.test(value) ? normalizeBrackets(value) : value;
}

/** Reads `{roles:[@Mods, “Staff”]}` as `{roles: ["@Mods", "Staff"]}`. */
function normalizeBrackets(value: string): string {
  const open: string[] = [];
  const readQuotes = curlyQuotesReader();
  let expectsKey = false;
  let done = "";
  let rest = value;
  do {
    const curly = readQuotes(rest);
    const [syntax] = SYNTAX.exec(rest) ?? COMMENT.exec(rest) ?? [];
    const [key] = expectsKey && /^[\w.-]+:/.exec(rest) || [];
    const [item] = syntax || key ? [""] : PLAIN_ITEM.exec(rest)!;
    if (curly && /^\s{0,1000}[,:\]}]/.test(curly.rest)) {
      done += JSON.stringify(curly.inside);
      rest = curly.rest;
    } else if (syntax) {
      done += syntax === "\u00a0" ? " " : syntax;
      rest = rest.slice(syntax.length);
    } else if (key) {
      rest = rest.slice(key.length);
      done += rest.startsWith(" ") ? key : `${key} `;
    } else {
      done += RESERVED.test(item) || item[0] === "#" ? JSON.stringify(item.trimEnd()) : item;
      rest = rest.slice(item.length);
    }
    if (syntax === "[" || syntax === "{") open.push(syntax);
    if (syntax === "]" || syntax === "}") open.pop();
    if (syntax && /^[\s#]/.test(syntax)) continue;
    expectsKey = open.at(-1) === "{" && (syntax === "{" || syntax === ",");
  } while (rest && open.length);
  return done + rest;
}
