/**
 * Parses a single argument as its parameter's type (a number, a choice, a user and so on), and
 * prints such a value for use in an answer.
 */
import type { Parameter, Value } from "../model/command.ts";
import type { Directory } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { fold, tidy } from "../text/fold.ts";
import { ID, MENTION } from "../text/markup.ts";
import { walk } from "../text/trie.ts";

export const MARKS: Partial<Record<Parameter["type"], string>> = {
  user: "@",
  role: "@&",
  channel: "#",
};
const NUMBERS = { integer: /^[+-]?\d+$/, number: /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i };
/** Matches a comma used as a decimal point, since many languages write 2,5 for 2.5. */
const DECIMAL_COMMA = /(?<=\d),(?=\d+$)/;
/**
 * Matches a number whose commas may separate thousands. Such a number is ambiguous: "1,000" is a
 * thousand in English, but one in German.
 */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+$/;
const YES = "true t yes y on 1 enable".split(" ");
const NO = "false f no n off 0 disable".split(" ");

/** Parses `word` as the parameter's type. Returns undefined if it is not a valid value. */
export function readValue(
  { type, choiceIndex, many }: Parameter,
  word: string,
  say: Say,
  directory?: Directory,
): Value | undefined {
  switch (type) {
    case "integer":
    case "number": {
      const typed = withPlainDigits(word);
      // Read a comma as a decimal point, except where it may separate thousands, or in a list,
      // where "2,5" may be two values.
      const digits = many || THOUSANDS.test(typed) ? typed : typed.replace(DECIMAL_COMMA, ".");
      return NUMBERS[type].test(digits) && isExact(digits) ? Number(digits) : undefined;
    }
    case "boolean":
      return [true, false].find((value) =>
        [fold(say(`${value}`)), ...value ? YES : NO].includes(fold(word))
      );
    case "choice": {
      const alike = walk(choiceIndex ?? { label: "" }, word).filter(([, end]) =>
        end === word.length
      );
      return (alike.find(([choice]) => choice === word) ?? alike[0])?.[0];
    }
    case "user":
    case "role":
    case "channel": {
      if (ID.test(word)) return word;
      const [[whole, mark, id] = []] = word.matchAll(MENTION);
      if (whole === word && mark === MARKS[type]) return id;
      // Roles and channels can also be given by name, but users can't. Looking up a user by name
      // would need a privileged gateway intent, or a request to Discord for each call.
      return type === "user" ? undefined : directory?.idOf?.(MARKS[type]!, word);
    }
    default:
      return word;
  }
}

/**
 * For a word that `readValue` rejected, returns a more helpful reason than "must be a number", or
 * undefined if there is no better reason.
 */
export function faultOfNumber(
  { type, many, max }: Parameter,
  word: string,
): "tooLarge" | "ambiguousNumber" | undefined {
  if (type !== "integer" && type !== "number") return;
  const digits = withPlainDigits(word);
  if (type === "number" && !many && THOUSANDS.test(digits)) return "ambiguousNumber";
  const isTooLarge = NUMBERS[type].test(digits) && Number(digits) > Number.MAX_SAFE_INTEGER;
  if (isTooLarge && max === undefined) return "tooLarge";
}

const isExact = (digits: string): boolean => Math.abs(Number(digits)) <= Number.MAX_SAFE_INTEGER;

const withPlainDigits = (word: string): string =>
  tidy(word).replace(/^[−–]/, "-").replace(/[^\P{Nd}0-9]/gu, digitOf);

/**
 * Converts a digit of any script to ASCII, such as "٣" to "3". Unicode keeps each script's digits
 * in order from 0 to 9, so the value follows from the distance to the start of the run of digits.
 */
function digitOf(digit: string): string {
  const code = digit.codePointAt(0)!;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return `${(code - first) % 10}`;
}

export function inRange({ min = -Infinity, max = Infinity }: Parameter, value: Value): boolean {
  return typeof value !== "number" || min <= value && value <= max;
}

export function printValue({ type }: Parameter, value: Value, say: Say): string {
  if (typeof value === "boolean") return say(`${value}`);
  return MARKS[type] ? `<${MARKS[type]}${value}>` : `${value}`;
}
