/** An index of the words in each layer of commands. It is built in steps, when first needed. */
import { inSlices } from "../commands/waiting.ts";
import type { Index, Layer } from "../model/catalog.ts";
import type { Command, CommandResponse } from "../model/command.ts";
import { textsOf } from "../model/embed.ts";
import { fold } from "../text/fold.ts";

/** Texts are numbered, so that a description or response which aliases share is read once. */
export interface WordIndex {
  /** The texts that have each folded word. */
  words: Map<string, number[]>;
  /** Those words, a line each, which is the fastest way to look inside them. */
  lines: string;
  byLength: string[][];
  texts: number;
  /** A measure of its memory: 1 for each use of a word, and 40 plus its length for each new word. */
  size: number;
  /** For each command, the numbers of its texts: name, description, long help, response. */
  fields: Map<Command, number[]>;
  /** Indexes one more command at each step. */
  steps: IterableIterator<void>;
}

export const WORD = /[\p{L}\p{N}\p{M}]+|\p{Extended_Pictographic}/gu;

const LONGEST_TYPO = 50;
const indexes = new WeakMap<Layer, WordIndex>();

function startIndex({ enabled, searchLimit = Infinity }: Layer): WordIndex {
  const index: WordIndex = {
    words: new Map(),
    lines: "",
    byLength: [],
    texts: 0,
    size: 0,
    fields: new Map(),
    steps: [].values(),
  };
  index.steps = addWords(index, enabled, searchLimit);
  return index;
}

/** Builds what `search` needs, between other messages. */
export async function prepareSearch({ layers }: Pick<Index, "layers">): Promise<void> {
  for (const layer of layers) {
    await inSlices(indexes.getOrInsertComputed(layer, startIndex).steps, () => {});
  }
}

/** A layer's index. What `prepareSearch` has not built of it is built now. */
export function wordsOf(layer: Layer): WordIndex {
  const index = indexes.getOrInsertComputed(layer, startIndex);
  while (!index.steps.next().done);
  return index;
}

function* addWords(index: WordIndex, commands: Command[], most: number): Generator<void> {
  const numbers = new Map<string | CommandResponse, number>();
  /** The same lists as `index.words`, by each word as it is written: folding is the slow part. */
  const byWritten = new Map<string, number[]>();
  function textsWith(written: string): number[] {
    const word = fold(written);
    index.size += word.length + 40;
    if (!index.words.has(word) && word.length < LONGEST_TYPO) {
      (index.byLength[word.length] ??= []).push(word);
    }
    return index.words.getOrInsert(word, []);
  }
  function addText(source: string | CommandResponse): number {
    const number = index.texts++;
    if (index.size > most) return number;
    const text = typeof source === "string" ? source : responseText(source);
    for (const written of text.match(WORD) ?? []) {
      const texts = byWritten.getOrInsertComputed(written, textsWith);
      if (texts.at(-1) === number) continue;
      texts.push(number);
      index.size++;
    }
    return number;
  }
  for (const command of commands) {
    const { key, description = "", help = "", response } = command;
    const sources = [key, description, help, response];
    index.fields.set(
      command,
      sources.map((source) => numbers.getOrInsertComputed(source, addText)),
    );
    yield;
  }
  index.lines = `${[...index.words.keys()].join("\n")}\n`;
  yield; // That was the longest step, so the answer gets a turn of its own.
}

function responseText(response: CommandResponse): string {
  if (response.type !== "text") return "";
  const texts = response.options.map(({ option }) => option).concat(textsOf(response.embed ?? {}));
  return [...new Set(texts)].join("\n");
}
