/** The one search, for help, autocomplete and suggestions. */
import { startsLike } from "../commands/miss.ts";
import type { Steps } from "../commands/waiting.ts";
import type { Command, CommandResponse } from "../model/command.ts";
import { textsOf } from "../model/embed.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";
import { withoutClosing } from "../text/punctuation.ts";
import type { View } from "./view.ts";

const WORD = /[\p{L}\p{N}\p{M}]+|\p{Extended_Pictographic}/gu;
/** What a word counts for in a name, a description, long help and a response. */
const WEIGHTS = [1000, 30, 10, 1];
const [NAME, RESPONSE] = [0, 3];
/** How well a word matches: but for a typo, inside another, at its start, or whole. */
const [TYPO, INSIDE, START, WHOLE] = [1, 2, 3, 4];
/** Each word of a query costs a pass over all texts, so only the longest count. */
const MOST_WORDS = 6;
const MOST_TYPOS = 2;
/** Chinese, Japanese, Korean and Thai, whose words stand inside longer runs. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;

/** Aliases share their response, and so the texts that were folded for it. */
const folded = new WeakMap<CommandResponse, Map<string | CommandResponse, string>>();

/** A command's name, description, long help and response: each as folded words between spaces. */
function textsIn({ key, description = "", help = "", response }: Command): string[] {
  const known = folded.getOrInsertComputed(response, () => new Map());
  return [key, description, help, response].map((part) => known.getOrInsertComputed(part, wordsIn));
}

function wordsIn(part: string | CommandResponse): string {
  if (typeof part === "string") return ` ${fold([...new Set(part.match(WORD))].join(" "))} `;
  if (part.type !== "text") return "";
  const texts = part.options.map(({ option }) => option).concat(textsOf(part.embed ?? {}));
  return wordsIn([...new Set(texts)].join(" "));
}

function qualityOf(word: string, text: string, typos: boolean): number {
  const isIn = text.includes(word);
  if (isIn && text.includes(` ${word} `)) return WHOLE;
  // It is too short to look for inside other words, except in names.
  if (word.length < 3 && !UNSPACED.test(word)) return 0;
  if (isIn) return text.includes(` ${word}`) ? START : INSIDE;
  return typos && hasTypoOf(word, text) ? TYPO : 0;
}

/** A typo leaves a word's first letter or its last, which spares cutting out the other words. */
function hasTypoOf(word: string, text: string): boolean {
  for (const edge of [` ${word[0]}`, `${word.at(-1)} `]) {
    for (let at = text.indexOf(edge); at >= 0; at = text.indexOf(edge, at + 1)) {
      const each = text.slice(text.lastIndexOf(" ", at) + 1, text.indexOf(" ", at + 1));
      if (isTypoOf(word, each)) return true;
    }
  }
  return false;
}

function scoreOf(view: View, command: Command, word: string, typos: boolean): number {
  let best = command.key.includes(word) ? INSIDE * WEIGHTS[NAME] : 0;
  for (const [field, text] of textsIn(command).entries()) {
    if (best >= WHOLE * WEIGHTS[field]) break;
    const quality = qualityOf(word, text, typos);
    // "cat" is inside too many words of long answers.
    const isByChance = quality === INSIDE && !UNSPACED.test(word);
    if (!quality || field === RESPONSE && (isByChance || !view.mayRun(command))) continue;
    best = Math.max(best, quality * WEIGHTS[field]);
  }
  return best;
}

/**
 * The commands that have every word of a folded query, best first. With `typos`, a word that none
 * of them has may be misspelled. An unlisted alias gives its command.
 */
export function* search(view: View, query: string, { typos = false } = {}): Steps<Command[]> {
  const words = [...new Set(query.match(WORD))].sort((a, b) => b.length - a.length);
  let hits = view.commands.map((command) => ({ command, score: nameScore(command.key, query) }));

  /** The hits that also have this word, with what it adds to their score. */
  function* having(word: string, typos: boolean): Steps<typeof hits> {
    const found: typeof hits = [];
    for (const { command, score } of hits) {
      const added = scoreOf(view, command, word, typos);
      if (added) found.push({ command, score: score + added });
      yield;
    }
    return found;
  }

  let typosLeft = typos ? MOST_TYPOS : 0;
  // A query of signs alone can only be in a name.
  for (const word of words.length ? words.slice(0, MOST_WORDS) : [query]) {
    const exact = yield* having(word, false);
    hits = !exact.length && typosLeft-- > 0 ? yield* having(word, true) : exact;
  }
  const ranked = hits.sort((a, b) => b.score - a.score).map(({ command }) => command);
  const found = ranked.length || !typos ? ranked : namedIn(view, query);
  const visible = new Set(view.commands);
  const listed = (command: Command): Command =>
    command.unlisted && visible.has(command.target!) ? command.target! : command;
  return [...new Set(found.map(listed))];
}

/** Drops a prefix such as "!" from the start of a word, and punctuation from its end. */
const bareWord = (word: string): string => withoutClosing(word).replace(/^[!?.]/, "");

/** The commands whose names are among a query's words, as in "what are the rules". */
function namedIn({ commands }: View, query: string): Command[] {
  const words = ` ${query.split(" ").map(bareWord).join(" ")} `;
  return commands
    .filter(({ key, response }) => response.type !== "help" && words.includes(` ${key} `))
    .sort((a, b) => b.key.length - a.key.length);
}

/** Signs count here, as in "c++" and "exit()". */
function nameScore(key: string, query: string): number {
  const at = key.indexOf(query);
  return at < 0 ? 0 : 100_000 * (at > 0 ? INSIDE : key === query ? WHOLE : START);
}

/** The longest come first. */
export function nearNames({ commands }: View, typed: string): Command[] {
  return commands.filter(({ key }) => startsLike(typed, key)).sort((a, b) =>
    b.key.length - a.key.length
  );
}
