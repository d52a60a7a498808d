/**
 * Parses a command's arguments from the text after its trigger (the words that call the command). A
 * command's `layout` lists what to expect there, in order: parameters, and literal text such as the
 * "and" of "<user1> and <user2>".
 */
import {
  type Command,
  type Parameter,
  parametersOf,
  type Value,
  type Values,
} from "../model/command.ts";
import type { Directory } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { APOSTROPHES } from "../text/fold.ts";
import { idsIn, TOKEN, USER } from "../text/markup.ts";
import { readQuoted, unescapeQuotes } from "../text/quotes.ts";
import { walk } from "../text/trie.ts";
import { faultOfNumber, inRange, readValue } from "./values.ts";

/** Why the arguments were rejected. `mistake` is the key of the error message to show the user. */
export interface Mistake {
  mistake: "incomplete" | "missing" | "badValue" | "tooLarge" | "ambiguousNumber" | "tooMany";
  parameter?: Parameter;
}

/** The text taken for one argument, and the text that remains to be parsed. */
type Taken = [word: string, rest: string];

/** Matches one word of a list without the comma that separates it from the next: "a" in "a, b". */
const LISTED_WORD = /^\S+?(?=,\s+\S|,<[@#]|\s|$)/;
const LEADING_TOKEN = new RegExp(`^${TOKEN.source}`);

export function parseArguments(
  { layout, strict, addressable }: Pick<Command, "layout" | "strict" | "addressable">,
  text: string,
  say: Say,
  directory?: Directory,
): Values | Mistake {
  const values: Values = new Map();
  let rest = text;
  /**
   * The error from the first parameter that rejected the text now in `rest`. If no later parameter
   * takes that text either, this error is more useful than "too many arguments".
   */
  let declined: Mistake | undefined;
  for (const [i, part] of layout.entries()) {
    if (typeof part === "string") {
      const found = part.trim() ? findLiteral(part, rest, 0) : { start: 0, end: 0 };
      if (found?.start !== 0) return { mistake: "incomplete" };
      rest = rest.slice(found.end).trimStart();
      continue;
    }
    const given: Value[] = [];
    let fault: Mistake["mistake"] | undefined;
    while (rest && (part.many || !given.length)) {
      const [word, left] = take(part, rest, layout[i + 1]) ?? [];
      const value = word === undefined ? undefined : readValue(part, word, say, directory);
      if (value === undefined || left === undefined) {
        fault = faultOfNumber(part, word ?? "");
        // "1,000" could be a thousand or one, but it was clearly meant for this parameter. Report
        // it even if the parameter is optional, or it would be passed on to the next one.
        if (fault === "ambiguousNumber") return { mistake: fault, parameter: part };
        declined ??= { mistake: fault ?? "badValue", parameter: part };
        break;
      }
      if (!inRange(part, value)) return { mistake: "badValue", parameter: part };
      given.push(value);
      rest = left.trimStart();
      if (part.many) rest = rest.replace(/^,(?:\s+|(?=<[@#]))/, "");
      declined = undefined;
    }
    if (!given.length && part.default !== undefined) given.push(part.default);
    if (!given.length && !part.optional) {
      return fault ? { mistake: fault, parameter: part } : missingValue(part, rest);
    }
    values.set(part, given);
  }
  if (!rest || !strict || addressable && !rest.replace(USER, "").trim()) return values;
  return declined ?? { mistake: "tooMany" };
}

/**
 * Returns the IDs of the users who are mentioned in `text` but not as arguments, like Ann in
 * "!rules @Ann". The command's answer is addressed to them.
 */
export function leftOverUsers(command: Command, text: string, values: Values | Mistake): string[] {
  if (!command.addressable || "mistake" in values) return [];
  const given = command.ignoreExtra
    ? []
    : [...values].flatMap(([{ type }, all]) => type === "user" ? all : idsIn(all.join(), USER));
  return idsIn(text, USER).filter((id) => !given.includes(id));
}

/**
 * Parses arguments that arrive as a separate text for each parameter, as a slash command's do. A
 * "word" parameter takes its whole text, so a value with spaces needs no quotes.
 */
export function parseEach(
  command: Command,
  textOf: (parameter: Parameter) => string,
  say: Say,
  directory?: Directory,
): Values | Mistake {
  const values: Values = new Map();
  for (const parameter of parametersOf(command)) {
    const whole = parameter.type === "word" && !parameter.many;
    const part: Parameter = whole ? { ...parameter, type: "text" } : parameter;
    const parsed = parseArguments(
      { layout: [part], strict: true },
      textOf(parameter).trim(),
      say,
      directory,
    );
    if ("mistake" in parsed) return parsed;
    values.set(parameter, parsed.get(part) ?? []);
  }
  return values;
}

function missingValue(parameter: Parameter, rest: string): Mistake {
  if (parameter.type === "phrase") return { mistake: "incomplete" };
  return { mistake: rest && parameter.type !== "mention" ? "badValue" : "missing", parameter };
}

function take(
  { type, choiceIndex, many, optional }: Parameter,
  text: string,
  next?: string | Parameter,
): Taken | undefined {
  const upTo = (end?: number): Taken | undefined =>
    end ? [text.slice(0, end).trimEnd(), text.slice(end)] : undefined;
  if (type === "mention") return takeMention(text);
  // Accept "#123" as the integer 123. The exception is an optional or repeated parameter with more
  // of the layout after it, where "#123" may be meant for a later parameter.
  if (type === "integer" && !(next && (optional || many))) {
    text = text.replace(/^[#＃](?=\p{Nd})/u, "");
  }
  if (type === "text" || type === "phrase" && next === undefined) return [text, ""];
  if (type === "phrase") {
    const literal = typeof next === "string" && next.trim();
    return upTo(
      literal
        ? findLiteral(next, text, 1)?.start
        : (LEADING_TOKEN.exec(text) ?? /^\S+/.exec(text))?.[0].length,
    );
  }
  // Look for the longest of the parameter's choices first, so that a choice of several words, such
  // as "dark blue", can be typed without quotes.
  const choice = choiceIndex &&
    walk(choiceIndex, text).findLast(([, end]) => /^(?:,?\s|$)/.test(text.slice(end, end + 2)));
  if (choice) return upTo(choice[1]);
  const quoted = readQuoted(text);
  if (quoted) return [quoted.word, quoted.rest];
  const token = type === "word" ? undefined : LEADING_TOKEN.exec(text);
  const [word] = token ?? (many ? LISTED_WORD : /^\S+/).exec(text) ?? [""];
  return [unescapeQuotes(word), text.slice(word.length)];
}

function takeMention(text: string): Taken | undefined {
  const [found] = text.matchAll(USER);
  if (!found) return;
  const before = text.slice(0, found.index);
  const after = text.slice(found.index + found[0].length);
  return [found[0], (before + (before.endsWith(" ") ? after.replace(/^ /, "") : after)).trim()];
}

/**
 * Finds a layout's literal text in `text`, at or after the position `from`. Letter case, spacing,
 * the kind of apostrophe and the encoding of accents may differ, as they do between keyboards. A
 * literal with spaces around it must stand alone: " and " doesn't match in "rock-and-roll".
 */
function findLiteral(
  literal: string,
  text: string,
  from: number,
): { start: number; end: number } | undefined {
  const forms = ["NFC", "NFD"].map((form) =>
    literal.trim().normalize(form).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replace(/\s+/g, "\\s+").replace(new RegExp(`[${APOSTROPHES}]`, "g"), `[${APOSTROPHES}]`)
  );
  const before = /^\s/.test(literal) ? "(?<![^\\s>])" : "";
  const after = /\s$/.test(literal) ? "(?![^\\s<])" : "";
  const pattern = new RegExp(`${TOKEN.source}|${before}(${forms.join("|")})${after}`, "giu");
  for (const { index, 1: found } of text.matchAll(pattern)) {
    if (found && index >= from) return { start: index, end: index + found.length };
  }
}
