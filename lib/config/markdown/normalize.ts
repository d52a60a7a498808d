/** Turns front matter as people type it into the YAML that they meant. Lines keep their numbers. */
import { curlyQuotesReader, readCurlyQuotes, withPlainSpaces } from "./phones.ts";

/** An indent with any dashes of a list, a key, and a value. Each may be empty. */
const ENTRY = /^( *(?:- +)*)((?:(?:[\w.-]+|"[^"]*"|'[^']*') *:(?: +|$))?)(.*)$/s;
/** What may stand after a key whose value is on the lines below it: an anchor, a comment. */
const NO_VALUE = /^(?:&\S+ *)?(?:#.*)?$/;
/** A first sign that YAML keeps for itself, as in @Mods. Its own tags, such as !!str, stay. */
const RESERVED = /^(?!!!(?:str|int|float|bool|seq|map)\b)[!@%`]/;
/** "Error: no such file" */
const HAS_COLON = /^(?!["'[{|>&*#]).*:(?: |$)/;
/** "**Bold** words", "[WIP] Rules" */
const MARKDOWN = /^\*\*|^\[[^[\]{"']*\] *[^\s#,\]}]/;
/** Inside brackets: a text in straight quotes, an anchor, or a sign that stands alone. */
const SYNTAX = /^(?:"(?:[^"\\]|\\[^])*"|'[^']*'|&[^\s,[\]{}]+|[\s,:[\]{}])/;
/** "#general" is an item where its list closes on the same line. */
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
    // A value goes on in the lines that are indented further than its key, or its dash.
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
    // Once the value is in quotes, "#5" can stay in it, and only "# " starts a comment.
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
