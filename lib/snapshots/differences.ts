/**
 * Shows how two texts or two values differ, for a person to read. As in Git, a line that starts
 * with "-" is how it was, and a line that starts with "+" is how it is now.
 */
import { type ChangeObject, diffArrays } from "diff";
import { characters } from "../text/fold.ts";
import { asCharacterCode, withoutControls } from "../text/markup.ts";
import { clip } from "../text/shorten.ts";

/**
 * Finding the differences takes a time that grows with the square of their number. Beyond this
 * many, the old text and the new one are shown whole.
 */
const MOST_EDITS = 1000;
/** An unchanged part of a line is shortened if it has more characters than this. */
const LONGEST_UNCHANGED = 80;
/** The line that is quoted to say where a change is gets shortened to this many characters. */
const LONGEST_LANDMARK = 50;
/** A changed value is shown on one line if the old and the new value together are this short. */
const LONGEST_INLINE = 90;

/** A word, a sign or a run of white space. Scripts without spaces go by letter. */
const WORD =
  /\s+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{N}\p{M}]{1,30}|[^]/gu;
const INVISIBLE = /^[\s\p{Default_Ignorable_Code_Point}]+$/u;
/** Characters that have no width, except for the two that emoji are built with. */
const UNSEEN_IN_WORDS = /(?!\u200d|\ufe0f)\p{Default_Ignorable_Code_Point}/gu;
/** A line that a reader can recognize: it has a letter or a digit, and opens no code block. */
const LANDMARK = /^(?!\s*```).*?[\p{L}\p{N}]/u;

/** Indents lines below a heading. Without lines, there is no heading either. */
export const under = (heading: string, lines: string[]): string[] =>
  lines.length ? [`${heading}:`, ...lines.map((line) => `  ${line}`)] : [];

function diff(old: string[], now: string[]): ChangeObject<string[]>[] {
  return diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, count: old.length, added: false, removed: true },
    { value: now, count: now.length, added: true, removed: false },
  ];
}

/** Neighbouring lines or items that were removed, together with those that replace them. */
interface Hunk {
  removed: string[];
  added: string[];
  /** The index at which it starts in the old version, and in the new one. */
  was: number;
  at: number;
}

function hunksOf(old: string[], now: string[]): Hunk[] {
  const hunks: Hunk[] = [{ removed: [], added: [], was: 0, at: 0 }];
  let [was, at] = [0, 0];
  for (const { added, removed, value } of diff(old, now)) {
    if (!added) was += value.length;
    if (!removed) at += value.length;
    if (added) hunks.at(-1)!.added = value;
    else if (removed) hunks.at(-1)!.removed = value;
    else hunks.push({ removed: [], added: [], was, at });
  }
  return hunks.filter(({ removed, added }) => removed.length || added.length);
}

/** The lines that differ, without their places. This is for text that the bot generates. */
export const lineDifferences = (old: string[], now: string[]): string[] =>
  hunksOf(old, now).flatMap(showHunk);

/** The lines that differ. In a text of several lines, each change is headed by its place. */
export function textDifferences(old: string[], now: string[]): string[] {
  const hasPlaces = old.length > 0 && now.length > 0 && old.length + now.length > 2;
  return hunksOf(old, now).flatMap((hunk) => {
    const above = now.slice(0, hunk.at).findLast((line) => LANDMARK.test(line));
    const below = above ? `, below "${withoutControls(clip(above, LONGEST_LANDMARK))}"` : "";
    return [...hasPlaces ? [`At line ${hunk.at + 1}${below}:`] : [], ...showHunk(hunk)];
  });
}

function showHunk({ removed, added }: Hunk): string[] {
  const [was, is] = removed.length && added.length
    ? compareWords(removed.join("\n"), added.join("\n"))
    : [removed, added];
  return [...marked("-", was), ...marked("+", is)];
}

function marked(sign: string, lines: string[]): string[] {
  const areAllBlank = lines.every((line) => !line);
  return lines.map((line) => {
    if (!line) return areAllBlank ? `${sign} (an empty line)` : sign;
    const shown = line.trimEnd() + visible(line.slice(line.trimEnd().length));
    return `${sign} ${shown.split("\t").map(withoutControls).join("\t")}`;
  });
}

/** Writes a space as ·, a tab as →, and any other character as a code such as \u200b. */
const visible = (text: string): string =>
  text.replace(
    /[^\n]/g,
    (sign) => sign === " " ? "·" : sign === "\t" ? "→" : asCharacterCode(sign),
  );

/**
 * Shows what a reader would miss in a text that has changed: white space on its own,
 * characters without width, and an accent that is stored apart from its letter, as in "e\u0301".
 */
export function revealed(text: string): string {
  if (INVISIBLE.test(text)) return visible(text);
  const spelledOut = text === text.normalize() ? text : Array.from(
    characters(text),
    ({ segment }) =>
      segment === segment.normalize() ? segment : segment.replace(/[^ -~]/g, visible),
  ).join("");
  return spelledOut.replace(UNSEEN_IN_WORDS, visible);
}

/** Returns the old lines and the new, with the long stretches that they share shortened. */
function compareWords(old: string, now: string): string[][] {
  const parts = diff(old.match(WORD) ?? [], now.match(WORD) ?? []);
  let [was, is] = ["", ""];
  for (const [i, { added, removed, value }] of parts.entries()) {
    const text = added || removed ? revealed(value.join("")) : value.join("").split("\n").map(
      (piece, n, pieces) =>
        shortened(piece, old, {
          followsChange: i > 0 && n === 0,
          precedesChange: i < parts.length - 1 && n === pieces.length - 1,
        }),
    ).join("\n");
    if (!added) was += text;
    if (!removed) is += text;
  }
  return [was.split("\n"), is.split("\n")];
}

/**
 * Keeps a few words at each end of an unchanged stretch that has a change beside it. The words
 * before a change say where it is, so nothing is left out if `whole` has them more than once.
 */
function shortened(
  text: string,
  whole: string,
  { followsChange, precedesChange }: { followsChange: boolean; precedesChange: boolean },
): string {
  if (text.length <= LONGEST_UNCHANGED) return text;
  const words = text.split(" ");
  const start = followsChange ? [...words.slice(0, 5).join(" ")].slice(0, LONGEST_UNCHANGED) : [];
  const end = precedesChange ? [...words.slice(-5).join(" ")].slice(-LONGEST_UNCHANGED) : [];
  const isRepeated = precedesChange &&
    whole.indexOf(end.join("")) < whole.lastIndexOf(end.join(""));
  const isShorter = start.length + end.length < [...text].length;
  return isShorter && !isRepeated ? `${start.join("")}…${end.join("")}` : text;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/**
 * Returns a line for each part of a value that differs, such as `cooldown.per: 6 (was: 60)`. A long
 * text gets the lines that differ, below its name. A value that is undefined is not set.
 */
export function valueDifferences(old: unknown, now: unknown, name = ""): string[] {
  if (isSame(old, now)) return [];
  const values = [old, now].filter((value) => value !== undefined);
  const [was, is] = [old, now].map((value) => shown(value, name));
  const inline = `${withoutControls(name)}: ${is}${old === undefined ? "" : ` (was: ${was})`}`;
  const areLists = Array.isArray(old) && Array.isArray(now);
  const fits = was.length + is.length <= LONGEST_INLINE && !(was + is).includes("\\n") &&
    appearanceOf(was) !== appearanceOf(is) && !areLists;

  let lines: string[] = [];
  if (values.every(isObject)) {
    const [had, has] = [old, now].map((value) => new Map(Object.entries(value ?? {})));
    lines = [...new Set([...has.keys(), ...had.keys()])].flatMap((key) =>
      valueDifferences(had.get(key), has.get(key), name ? `${name}.${key}` : key)
    );
    if (values.length === 2) return lines; // The order of the keys makes no difference.
  } else if (!fits) {
    lines = values.every(Array.isArray) && !name.endsWith(".lines")
      ? listDifferences(asList(old), asList(now), name)
      : under(withoutControls(name), textDifferences(asLines(old), asLines(now)));
  }
  return lines.length ? lines : [inline];
}

/** Compares two lists item by item, so that adding or moving one item leaves the others alone. */
function listDifferences(old: unknown[], now: unknown[], name: string): string[] {
  const [oldItems, newItems] = [old, now].map((list) => list.map((item) => shown(item, name)));
  const listed = (sign: string, items: string[], from: number): string[] =>
    items.map((item, i) => `${sign} ${withoutControls(name)}[${from + i}]: ${revealed(item)}`);
  return hunksOf(oldItems, newItems).flatMap(({ removed, added, was, at }) =>
    // If as many items came as went, each was probably edited, so only what differs in it is shown.
    removed.length === added.length || !old.length
      ? added.flatMap((_, i) => valueDifferences(old[was + i], now[at + i], `${name}[${at + i}]`))
      : [...listed("-", removed, was), ...listed("+", added, at)]
  );
}

const appearanceOf = (text: string): string =>
  text.normalize().replace(/\s|\p{Default_Ignorable_Code_Point}/gu, "");

function shown(value: unknown, name: string): string {
  if (value === undefined) return "not set";
  const isColor = typeof value === "number" && /(?:^|\.)color$/.test(name);
  return isColor
    ? `#${value.toString(16).padStart(6, "0")}`
    : withoutControls(JSON.stringify(value));
}

const asList = (value: unknown): unknown[] => value === undefined ? [] : [value].flat();

/** The lines of a text, or of a list of texts such as a topic's `lines`. */
const asLines = (value: unknown): string[] =>
  asList(value).flatMap((item) =>
    typeof item === "string" ? item.split("\n") : JSON.stringify(item)
  );
