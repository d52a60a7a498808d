/** One value of a parameter: how it is read from a word, and how it is printed. */
import type { Parameter, Value } from "../model/command.ts";
import type { Say } from "../model/sentences.ts";
import { fold } from "../text/fold.ts";
import { ID, MENTION } from "../text/markup.ts";

const MARKS: Partial<Record<Parameter["type"], string>> = { user: "@", role: "@&", channel: "#" };
const NUMBERS = { integer: /^[+-]?\d+$/, number: /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i };
const YES = "true yes y on 1 enable".split(" ");
const NO = "false no n off 0 disable".split(" ");

/** Nothing, if the word is not of the parameter's type. */
export function readValue({ type, choices }: Parameter, word: string, say: Say): Value | undefined {
  switch (type) {
    case "integer":
    case "number": {
      const digits = word.replace(/^[−–]/, "-");
      const exact = Math.abs(+digits) <= Number.MAX_SAFE_INTEGER;
      return NUMBERS[type].test(digits) && exact ? +digits : undefined;
    }
    case "boolean":
      return [true, false].find((value) =>
        [fold(say(`${value}`)), ...value ? YES : NO].includes(fold(word))
      );
    case "choice":
      return choices?.includes(word) ? word : choices?.find((each) => fold(each) === fold(word));
    case "user":
    case "role":
    case "channel": {
      if (ID.test(word)) return word;
      const [[whole, mark, id] = []] = word.matchAll(MENTION);
      return whole === word && mark === MARKS[type] ? id : undefined;
    }
    default:
      return word;
  }
}

export function inRange({ min = -Infinity, max = Infinity }: Parameter, value: Value): boolean {
  return typeof value !== "number" || min <= value && value <= max;
}

export function printValue({ type }: Parameter, value: Value, say: Say): string {
  if (typeof value === "boolean") return say(`${value}`);
  return MARKS[type] ? `<${MARKS[type]}${value}>` : `${value}`;
}
