/**
 * Shows how two texts or two values differ, for a person to read. As in Git, a line that starts
 * with "-" is how it was, and a line that starts with "+" is how it is now.
 */
import { type ChangeObject, diffArrays } from "diff";
import { asCharacterCode, withoutControls } from "../text/markup.ts";

/**
 * Finding the differences takes a time that grows with the square of their number. Beyond this
 * many, the old text and the new one are shown whole.
 */
const MOST_EDITS = 1000;
/** An unchanged part of a line is shortened if it has more characters than this. */
const LONGEST_UNCHANGED = 80;
/** A changed value is shown on one line if the old and the new value together are this short. */
const LONGEST_INLINE = 90;

const WORD =
  /\s+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]{1,30}|[^]/gu;
const INVISIBLE = /^[\s\p{Default_Ignorable_Code_Point}]+$/u;
/** Characters that have no width, except for the two that emoji are built with. */
const UNSEEN_IN_WORDS = /(?!\u200d|\ufe0f)\p{Default_Ignorable_Code_Point}/gu;

/** Splits a text into words, signs and runs of white space. Scripts without spaces go by letter. */
export const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

/** Indents lines below a heading. Without lines, there is no heading either. */
export const under = (heading: string, lines: string[]): string[] =>
  lines.length ? [`${heading}:`, ...lines.map((line) => `  ${line}`)] : [];

function diff(old: string[], now: string[]): ChangeObject<string[]>[] {
  return diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, count: old.length, added: false, removed: true },
    { value: now, count: now.length, added: true, removed: false },
  ];
}

export function textDifferences(old: string[], now: string[]): string[] {
  // A run is a group of removed lines together with the added lines that replace them.
  const runs = [{ removed: Array<string>(), added: Array<string>() }];
  for (const { added, removed, value } of diff(old, now)) {
    if (added) runs.at(-1)!.added = value;
    else if (removed) runs.at(-1)!.removed = value;
    else runs.push({ removed: [], added: [] });
  }
  return runs.flatMap(({ removed, added }) => {
    const [was, is] = removed.length && added.length
      ? compareWords(removed, added)
      : [removed, added];
    return [...marked("-", was), ...marked("+", is)];
  });
}

function marked(sign: string, lines: string[]): string[] {
  const areAllBlank = lines.every((line) => !line);
  return lines.map((line) => {
    if (!line) return areAllBlank ? `${sign} (an empty line)` : sign;
    const shown = line.trimEnd() + visible(line.slice(line.trimEnd().length));
    return `${sign} ${shown.split("\t").map(withoutControls).join("\t")}`;
  });
}

/** Writes a space as ·, a tab as →, and any other invisible character as a code such as \u200b. */
const visible = (text: string): string =>
  text.replace(
    /[^\n]/g,
    (sign) => sign === " " ? "·" : sign === "\t" ? "→" : asCharacterCode(sign),
  );

/**
 * Returns the old lines and the new, with the long stretches that they share shortened, and with
 * any change that is only in white space made visible.
 */
function compareWords(old: string[], now: string[]): string[][] {
  const parts = diff(wordsOf(old.join("\n")), wordsOf(now.join("\n")));
  let [was, is] = ["", ""];
  for (const [i, { added, removed, value }] of parts.entries()) {
    let text = value.join("");
    if (!added && !removed) {
      const pieces = text.split("\n");
      text = pieces.map((piece, n) =>
        shortened(piece, {
          followsChange: i > 0 && n === 0,
          precedesChange: i < parts.length - 1 && n === pieces.length - 1,
        })
      ).join("\n");
    } else text = INVISIBLE.test(text) ? visible(text) : text.replace(UNSEEN_IN_WORDS, visible);
    if (!added) was += text;
    if (!removed) is += text;
  }
  return [was.split("\n"), is.split("\n")];
}

/** Keeps a few words at each end of an unchanged stretch that has a change beside it. */
function shortened(
  text: string,
  { followsChange, precedesChange }: { followsChange: boolean; precedesChange: boolean },
): string {
  if (text.length <= LONGEST_UNCHANGED) return text;
  const words = text.split(" ");
  const start = followsChange ? [...words.slice(0, 5).join(" ")].slice(0, LONGEST_UNCHANGED) : [];
  const end = precedesChange ? [...words.slice(-5).join(" ")].slice(-LONGEST_UNCHANGED) : [];
  return start.length + end.length < [...text].length ? `${start.join("")}…${end.join("")}` : text;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/**
 * Returns a line for each part of a value that differs, such as `cooldown.per: 6 (was: 60)`. A long
 * text or list gets the lines that differ, below its name. A value that is undefined is not set.
 */
export function valueDifferences(old: unknown, now: unknown, name = ""): string[] {
  if (isSame(old, now)) return [];
  const values = [old, now].filter((value) => value !== undefined);
  if (values.every(isObject)) {
    const [was, is] = [old, now].map((value) => new Map(Object.entries(value ?? {})));
    const lines = [...new Set([...is.keys(), ...was.keys()])].flatMap((key) =>
      valueDifferences(was.get(key), is.get(key), name ? `${name}.${key}` : key)
    );
    if (lines.length || values.length === 2) return lines;
  }
  const [oldItems = [], newItems = []] = [old, now] as (unknown[] | undefined)[];
  const areRecords = values.every((value) => Array.isArray(value) && value.some(isObject));
  if (areRecords && (oldItems.length === newItems.length || !oldItems.length)) {
    return newItems.flatMap((item, i) => valueDifferences(oldItems[i], item, `${name}[${i}]`));
  }

  const [was, is] = [old, now].map((value) => shown(value, name));
  const seen = (text: string): string => text.replace(/\s|\p{Default_Ignorable_Code_Point}/gu, "");
  const lookAlike = seen(was) === seen(is);
  const fits = was.length + is.length <= LONGEST_INLINE && !(was + is).includes("\\n") &&
    !lookAlike;
  const lines = fits ? [] : textDifferences(asLines(old), asLines(now));
  if (lines.length) return under(withoutControls(name), lines);
  return [`${withoutControls(name)}: ${is}${old === undefined ? "" : ` (was: ${was})`}`];
}

function shown(value: unknown, name: string): string {
  if (value === undefined) return "not set";
  const isColor = typeof value === "number" && /(?:^|\.)color$/.test(name);
  return isColor
    ? `#${value.toString(16).padStart(6, "0")}`
    : withoutControls(JSON.stringify(value));
}

function asLines(value: unknown): string[] {
  if (typeof value === "string") return value.split("\n");
  const items = value === undefined ? [] : [value].flat();
  return items.map((item) => typeof item === "string" ? item : JSON.stringify(item));
}
