/** The one search, for help, autocomplete and suggestions. */
import type { Command, CommandResponse } from "../model/command.ts";
import { textsOf } from "../model/embed.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";
import type { View } from "./view.ts";

/** Texts are numbered, so that a description or response which aliases share is read once. */
interface WordIndex {
  /** The texts that have each folded word. */
  words: Map<string, number[]>;
  texts: number;
  /** For each command, the numbers of its texts, in the order of `WEIGHTS`. */
  fields: Map<Command, number[]>;
  /** Indexes one more command at each step. */
  steps: Iterator<void>;
}

/** Name, description, long help, response. */
const WEIGHTS = [1000, 30, 10, 1];
const [NAME, RESPONSE] = [0, 3];
const [TYPO, INSIDE, START, WHOLE] = [1, 2, 3, 4];
/** Each word of a query costs a pass over all known words, so only the longest count. */
const MOST_WORDS = 6;
const WORD = /[\p{L}\p{N}\p{M}]+|\p{Extended_Pictographic}/gu;
/** Chinese, Japanese, Korean and Thai, whose words stand inside longer runs. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;

const indexes = new WeakMap<Command[], WordIndex>();

function indexOf(commands: Command[]): WordIndex {
  const known = indexes.get(commands);
  if (known) return known;
  const index: WordIndex = { words: new Map(), texts: 0, fields: new Map(), steps: build() };
  indexes.set(commands, index);
  return index;

  function* build(): Generator<void> {
    const numbers = new Map<unknown, number>();
    const byWritten = new Map<string, number[]>();
    function numberOf(source: string | CommandResponse): number {
      if (numbers.has(source)) return numbers.get(source)!;
      const number = index.texts++;
      numbers.set(source, number);
      for (
        const written of (typeof source === "string" ? source : responseText(source)).match(WORD) ??
          []
      ) {
        let texts = byWritten.get(written);
        if (!texts) {
          const word = fold(written);
          texts = index.words.get(word) ?? [];
          index.words.set(word, texts);
          byWritten.set(written, texts);
        }
        if (texts.at(-1) !== number) texts.push(number);
      }
      return number;
    }
    for (const command of commands) {
      const { key, description = "", help = "", response } = command;
      index.fields.set(command, [key, description, help, response].map(numberOf));
      yield;
    }
  }
}

function responseText(response: CommandResponse): string {
  if (response.type !== "text") return "";
  return [...response.options.map(({ option }) => option), ...textsOf(response.embed ?? {})].join(
    "\n",
  );
}

/** Does a step of the work that the first search would do. Returns whether any is left. */
export const prepareSearch = (commands: Command[]): boolean => !indexOf(commands).steps.next().done;

/** How well each text has a word of the query. */
function qualities({ words, texts }: WordIndex, typed: string, typos: boolean): Uint8Array {
  const best = new Uint8Array(texts);
  words.forEach((numbers, word) => {
    const at = word.indexOf(typed);
    if (at < 0 && !(typos && isTypoOf(typed, word))) return;
    const quality = at < 0 ? TYPO : at > 0 ? INSIDE : word === typed ? WHOLE : START;
    for (const number of numbers) if (best[number] < quality) best[number] = quality;
  });
  return best;
}

/**
 * The commands that have every word of a folded query, best first. With `typos`, a word that none
 * of them has may be misspelled. An unlisted alias gives its command.
 */
export function search(view: View, query: string, { typos = false } = {}): Command[] {
  const words = [...new Set(query.match(WORD))].sort((a, b) => b.length - a.length).slice(
    0,
    MOST_WORDS,
  );
  const { commands, enabled, own } = view;
  const parts = [enabled, ...own ? [own.commands] : []].map((list) => {
    while (prepareSearch(list));
    return indexOf(list);
  });
  const partOf = commands.map((command) => parts[0].fields.has(command) ? 0 : 1);
  const fields = commands.map((command, i) => parts[partOf[i]].fields.get(command)!);

  function scoresFor(word: string, typos: boolean): number[] {
    const quality = parts.map((index) => qualities(index, word, typos));
    // "cat" is inside too many words of long answers, and "a" starts too many.
    const least = UNSPACED.test(word) ? INSIDE : word.length < 3 ? WHOLE : START;
    return fields.map((numbers, i) => {
      let score = 0;
      for (let field = NAME; field <= RESPONSE; field++) {
        const found = quality[partOf[i]][numbers[field]];
        if (
          field === RESPONSE && found &&
          (found !== TYPO && found < least || !view.mayRun(commands[i]))
        ) continue;
        score = Math.max(score, found * WEIGHTS[field]);
      }
      return score;
    });
  }

  let totals: number[] = commands.map(() => words.length ? 1 : 0);
  for (const word of words) {
    let scores = scoresFor(word, false);
    if (typos && !scores.some(Boolean)) scores = scoresFor(word, true);
    totals = totals.map((total, i) => total && scores[i] && total + scores[i]);
    if (!totals.some(Boolean)) break;
  }
  const ranked = commands.map((command, i) => ({
    command,
    score: totals[i] + nameScore(command.key, query),
  }))
    .filter(({ score }) => score).sort((a, b) => b.score - a.score).map(({ command }) => command);
  const visible = ranked.some(({ unlisted }) => unlisted) ? new Set(commands) : undefined;
  return [
    ...new Set(
      ranked.map((command) =>
        command.unlisted && visible?.has(command.target!) ? command.target! : command
      ),
    ),
  ];
}

/** Signs count here, as in "c++" and "exit()". */
function nameScore(key: string, query: string): number {
  const at = key.indexOf(query);
  return at < 0 ? 0 : 100_000 * (at > 0 ? INSIDE : key === query ? WHOLE : START);
}

/** A test for the names that a folded text starts with, but for a typo. */
export function startsLike(typed: string): (key: string) => boolean {
  const ends = Array.from(typed.slice(0, 200).matchAll(/[?!.]*(?: |$)/g), ({ index }) => index);
  const starts = [...new Set(ends)].map((end) => typed.slice(0, end));
  return (key) => starts.some((start) => start === key || isTypoOf(start, key));
}

/** The longest come first. */
export function nearNames({ commands }: View, typed: string): Command[] {
  const isNear = startsLike(typed);
  return commands.filter(({ key }) => isNear(key)).sort((a, b) => b.key.length - a.key.length);
}
