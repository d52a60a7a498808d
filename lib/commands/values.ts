/** One value of a parameter: how it is read from a word, and how it is printed. */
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
/** Many languages write 2,5 for 2.5. */
const DECIMAL_COMMA = /(?<=\d),(?=\d+$)/;
/** "1,000" is a thousand in English, and one in German. */
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+$/;
const YES = "true t yes y on 1 enable".split(" ");
const NO = "false f no n off 0 disable".split(" ");

/** Nothing, if the word is not of the parameter's type. */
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
      // In a list, "2,5" may be two values.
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
      // Finding a user by name would take a privileged intent, or a request for each call.
      return type === "user" ? undefined : directory?.idOf?.(MARKS[type]!, word);
    }
    default:
      return word;
  }
}

/** For a word that `readValue` didn't take: a more helpful reason than "must be a number", if any. */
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

/** Unicode keeps the digits of each script in a run from 0 to 9. */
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
