/** Reads what followed a prefix and is no command. */
import { OTHER_BOTS } from "../model/other-bots.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";

/** Its folded words, and a test for the names that could be meant. */
export interface Typed {
  typed: string;
  /** Less any closing "?". */
  key: string;
  /** The "rules" of another bot's "tag rules". */
  named?: string;
  isNear(key: string): boolean;
}

export const withoutClosing = (text: string): string =>
  text.replace(/(?<![?!.？！。])[?!.？！。]+$/, "");

export function readMiss(text: string): Typed {
  const [typed, bare] = [fold(text), withoutClosing(text)];
  const key = bare === text ? typed : fold(bare);
  const [first] = typed.split(" ", 1);
  const named = OTHER_BOTS.beforeName.includes(first) ? typed.slice(first.length + 1) : undefined;
  const [isTypo, isNamed] = [startsLike(typed), named && startsLike(named)];
  const isInGroup = (name: string): boolean => name[key.length] === " " && name.startsWith(key);
  const isNear = (name: string): boolean =>
    isInGroup(name) || isTypo(name) || Boolean(isNamed && isNamed(name));
  return { typed, key, named, isNear };
}

/** A test for the names that a folded text starts with, but for a typo. */
export function startsLike(typed: string): (key: string) => boolean {
  // Thousands of names have only a few lengths.
  const startsByLength: string[][] = [];
  function startsAround(length: number): string[] {
    const starts: string[] = [];
    for (let end = Math.max(length - 2, 1); end <= Math.min(length + 2, typed.length); end++) {
      if (end === typed.length || " ?!.".includes(typed[end])) starts.push(typed.slice(0, end));
    }
    return starts;
  }
  return (key) =>
    (startsByLength[key.length] ??= startsAround(key.length))
      .some((start) => start === key || isTypoOf(start, key));
}
