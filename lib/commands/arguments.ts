/** Reads a command's arguments from the text after its trigger. */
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

/** Why the arguments can't be used, as the key of the message that says so. */
export interface Mistake {
  mistake: "incomplete" | "missing" | "badValue" | "tooLarge" | "ambiguousNumber" | "tooMany";
  parameter?: Parameter;
}

/** A word and the text that is left. */
type Taken = [word: string, rest: string];

/** In a list, a comma before the next value is not part of this value. */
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
  /** About the first parameter that would not take what is now left. */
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
        // Even an optional parameter was meant here, so the next one must not get "1,000".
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

/** The users whom a call mentions besides its arguments. Its answer is addressed to them. */
export function leftOverUsers(command: Command, text: string, values: Values | Mistake): string[] {
  if (!command.addressable || "mistake" in values) return [];
  const given = command.ignoreExtra
    ? []
    : [...values].flatMap(([{ type }, all]) => type === "user" ? all : idsIn(all.join(), USER));
  return idsIn(text, USER).filter((id) => !given.includes(id));
}

/** Reads arguments that come apart, as a slash command's do. Words then need no quotes. */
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
  // "#123" is a number, unless the next parameter may be meant to get it.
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
  // A choice of several words needs no quotes.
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

/** Finds literal text as phones type it. A spaced " and " is not the one in "rock-and-roll". */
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
