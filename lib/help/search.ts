/** The one search, for help, autocomplete and suggestions. */
import type { Command } from "../model/command.ts";
import { isTypoOf } from "../text/nearest.ts";
import type { View } from "./view.ts";
import { WORD, type WordIndex, wordsOf } from "./words.ts";

/** What a word counts for in a name, a description, long help and a response. */
const WEIGHTS = [1000, 30, 10, 1];
const [NAME, RESPONSE] = [0, 3];
/** How well a word matches: but for a typo, inside another, at its start, or whole. */
const [TYPO, INSIDE, START, WHOLE] = [1, 2, 3, 4];
/** Each word of a query costs a pass over all known words, so only the longest count. */
const MOST_WORDS = 6;
const MOST_TYPOS = 2;
/** Chinese, Japanese, Korean and Thai, whose words stand inside longer runs. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;

/** How well each text has a word of the query. */
function qualities(index: WordIndex, typed: string, typos: boolean): Uint8Array {
  const best = new Uint8Array(index.texts);
  function mark(word: string, quality: number): void {
    for (const number of index.words.get(word) ?? []) {
      if (best[number] < quality) best[number] = quality;
    }
  }
  mark(typed, WHOLE);
  if (isShort(typed) || !typed) return best;
  const { lines, byLength } = index;
  for (let at = lines.indexOf(typed); at >= 0;) {
    const [start, end] = [lines.lastIndexOf("\n", at) + 1, lines.indexOf("\n", at)];
    mark(lines.slice(start, end), at > start ? INSIDE : START);
    at = lines.indexOf(typed, end);
  }
  for (
    const words of typos ? byLength.slice(Math.max(typed.length - 2, 0), typed.length + 3) : []
  ) {
    for (const word of words ?? []) if (isTypoOf(typed, word)) mark(word, TYPO);
  }
  return best;
}

/** Too short to look for inside other words, except in names. */
const isShort = (word: string): boolean => word.length < 3 && !UNSPACED.test(word);

/**
 * The commands that have every word of a folded query, best first. With `typos`, a word that none
 * of them has may be misspelled. An unlisted alias gives its command.
 */
export function search(view: View, query: string, { typos = false } = {}): Command[] {
  const words = [...new Set(query.match(WORD))].sort((a, b) => b.length - a.length).slice(
    0,
    MOST_WORDS,
  );
  const { commands } = view;
  const parts = view.index.layers.map(wordsOf);
  let hits = commands.map((command) => {
    const part = parts.findIndex(({ fields }) => fields.has(command));
    return { command, part, numbers: parts[part].fields.get(command)!, score: 0 };
  });

  /** The hits that also have this word, with what it adds to their score. */
  function having(word: string, typos: boolean): typeof hits {
    const quality = parts.map((index) => qualities(index, word, typos));
    // "cat" is inside too many words of long answers.
    const ignored = UNSPACED.test(word) ? undefined : INSIDE;
    return hits.filter((hit) => {
      const { command, part, numbers } = hit;
      let best = command.key.includes(word) ? INSIDE * WEIGHTS[NAME] : 0;
      for (let field = NAME; field <= RESPONSE; field++) {
        const found = quality[part][numbers[field]];
        if (found * WEIGHTS[field] <= best) continue;
        if (field !== RESPONSE || found !== ignored && view.mayRun(command)) {
          best = found * WEIGHTS[field];
        }
      }
      hit.score += best;
      return best > 0;
    });
  }

  let typosLeft = MOST_TYPOS;
  // A query of signs alone can only be in a name.
  for (const word of words.length ? words : [query]) {
    if (!hits.length) break;
    const exact = having(word, false);
    const forgiven = !exact.length && typos && typosLeft-- > 0;
    hits = forgiven ? having(word, true) : exact;
  }
  if (!hits.length && typos) return namedIn(view, query);
  for (const hit of hits) hit.score += nameScore(hit.command.key, query);
  const ranked = hits.sort((a, b) => b.score - a.score).map(({ command }) => command);
  if (!ranked.some(({ unlisted }) => unlisted)) return ranked;
  const visible = new Set(commands);
  return [
    ...new Set(
      ranked.map((command) =>
        command.unlisted && visible.has(command.target!) ? command.target! : command
      ),
    ),
  ];
}

/** The commands whose names are among a query's words, as in "what are the rules". */
function namedIn({ commands }: View, query: string): Command[] {
  const words = ` ${query.replace(/(?<![?!.,])[?!.,]+(?= |$)|(?<=^| )[!?.]/g, "")} `;
  const named = commands
    .filter(({ key, response }) => response.type !== "help" && words.includes(` ${key} `))
    .sort((a, b) => b.key.length - a.key.length);
  return [...new Set(named.map((command) => command.unlisted ? command.target! : command))];
}

/** Signs count here, as in "c++" and "exit()". */
function nameScore(key: string, query: string): number {
  const at = key.indexOf(query);
  return at < 0 ? 0 : 100_000 * (at > 0 ? INSIDE : key === query ? WHOLE : START);
}

/** A test for the names that a folded text starts with, but for a typo. */
export function startsLike(typed: string): (key: string) => boolean {
  return (key) => {
    for (
      let end = Math.max(key.length - 2, 1);
      end <= Math.min(key.length + 2, typed.length);
      end++
    ) {
      if (end < typed.length && !" ?!.".includes(typed[end])) continue;
      const start = typed.slice(0, end);
      if (start === key || isTypoOf(start, key)) return true;
    }
    return false;
  };
}

/** The longest come first. */
export function nearNames({ commands }: View, typed: string): Command[] {
  const isNear = startsLike(typed);
  return commands.filter(({ key }) => isNear(key)).sort((a, b) => b.key.length - a.key.length);
}
