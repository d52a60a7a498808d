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
const YES = "true t yes y on 1 enable".split(" ");
const NO = "false f no n off 0 disable".split(" ");

/** Nothing, if the word is not of the parameter's type. */
export function readValue(
  { type, choiceIndex }: Parameter,
  word: string,
  say: Say,
  directory?: Directory,
): Value | undefined {
  switch (type) {
    case "integer":
    case "number": {
      const digits = tidy(word).replace(/^[−–]/, "-").replace(/[^\P{Nd}0-9]/gu, digitOf);
      const exact = Math.abs(Number(digits)) <= Number.MAX_SAFE_INTEGER;
      return NUMBERS[type].test(digits) && exact ? Number(digits) : undefined;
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
