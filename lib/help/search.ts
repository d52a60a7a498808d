/**
 * Searches commands by name, description, long help and response. Help, autocomplete and
 * suggestions all use this search.
 *
 * Text is compared "folded": in lower case, with spaces, apostrophes and the like in one standard
 * form. A command's `key` is its folded name.
 */
import { startsLike } from "../commands/miss.ts";
import type { Command, CommandResponse } from "../model/command.ts";
import { textsOf } from "../model/embed.ts";
import { fold } from "../text/fold.ts";
import { isTypoOf } from "../text/nearest.ts";
import { withoutClosing } from "../text/punctuation.ts";
import type { Steps } from "../text/steps.ts";
import { asShown, type View } from "./view.ts";

const WORD = /[\p{L}\p{N}\p{M}]+|\p{Extended_Pictographic}/gu;
/** How much a match counts in a command's name, description, long help and response, in order. */
const WEIGHTS = [1000, 30, 10, 1];
const [NAME, RESPONSE] = [0, 3];
/**
 * How well a search word matches, from worst to best: with a typo, inside a longer word, at the
 * start of a longer word, or as a whole word.
 */
const [TYPO, INSIDE, START, WHOLE] = [1, 2, 3, 4];
/**
 * Only this many words of a query are used, the longest ones, because each word costs a pass over
 * the commands' texts.
 */
const MOST_WORDS = 6;
const MOST_TYPOS = 2;
/**
 * Matches Chinese, Japanese, Korean and Thai script. In these languages a word often has no spaces
 * around it, so a match inside a longer run of letters is a real match.
 */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;

/**
 * Caches the folded texts of commands. It is keyed by the response object, which a command shares
 * with its aliases, so that their common texts are folded only once.
 */
const folded = new WeakMap<CommandResponse, Map<string | CommandResponse, string>>();

/**
 * Returns a command's name, description, long help and response. Each is reduced to its folded
 * words with a space on both sides, as in " read the rules ", so whole words are easy to find.
 */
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
  // A word of one or two letters must match a whole word, as it occurs inside too many others.
  // (`scoreOf` still finds such a word inside a command's name.)
  if (word.length < 3 && !UNSPACED.test(word)) return 0;
  if (isIn) return text.includes(` ${word}`) ? START : INSIDE;
  return typos && hasTypoOf(word, text) ? TYPO : 0;
}

/**
 * Whether `text` has a word that `word` could be a typo of. `isTypoOf` needs the first or the last
 * letter to be right, so for speed only words that share one of those letters are compared.
 */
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
  for (const [field, text] of textsIn(asShown(view, command)).entries()) {
    if (best >= WHOLE * WEIGHTS[field]) break;
    const quality = qualityOf(word, text, typos);
    // In a response, ignore a match inside another word: long responses have too many by chance,
    // like "cat" in "location". Also ignore the response of a command that the user may not run.
    const isByChance = quality === INSIDE && !UNSPACED.test(word);
    if (!quality || field === RESPONSE && (isByChance || !view.mayRun(command))) continue;
    best = Math.max(best, quality * WEIGHTS[field]);
  }
  return best;
}

/**
 * Returns the commands that contain every word of a folded query, best match first. With `typos`, a
 * word that has no exact match may match a similar word instead. An alias that help doesn't list is
 * replaced by the command that it stands for.
 */
export function* search(view: View, query: string, { typos = false } = {}): Steps<Command[]> {
  const words = [...new Set(query.match(WORD))].sort((a, b) => b.length - a.length);
  let hits = view.commands.map((command) => ({ command, score: nameScore(command.key, query) }));

  /** Returns those of `hits` that also contain `word`, with that word's score added. */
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
  // A query with no words, such as "++", is searched for as it is. It can only match a name,
  // because the other texts have been reduced to their words.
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

/**
 * Scores a name that contains the whole query, far above any match of single words. Punctuation is
 * compared too, so that "c++" and "exit()" find the commands with those names.
 */
function nameScore(key: string, query: string): number {
  const at = key.indexOf(query);
  return at < 0 ? 0 : 100_000 * (at > 0 ? INSIDE : key === query ? WHOLE : START);
}

/**
 * Returns the commands whose name, or a typo of it, starts the folded text `typed`. Longer names
 * come first.
 */
export function nearNames({ commands }: View, typed: string): Command[] {
  return commands.filter(({ key }) => startsLike(typed, key)).sort((a, b) =>
    b.key.length - a.key.length
  );
}
