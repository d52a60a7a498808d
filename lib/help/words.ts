/** An index of the words in a list of commands. It is built once, in steps. */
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
  /** For each command, the numbers of its texts: name, description, long help, response. */
  fields: Map<Command, number[]>;
  /** Indexes one more command at each step. */
  steps: Iterator<void>;
}

export const WORD = /[\p{L}\p{N}\p{M}]+|\p{Extended_Pictographic}/gu;

const LONGEST_TYPO = 50;
const indexes = new WeakMap<Command[], WordIndex>();

export function indexOf(commands: Command[]): WordIndex {
  const known = indexes.get(commands);
  if (known) return known;
  const index: WordIndex = {
    words: new Map(),
    lines: "",
    byLength: [],
    texts: 0,
    fields: new Map(),
    steps: build(),
  };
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
          if (!index.words.has(word) && word.length < LONGEST_TYPO) {
            (index.byLength[word.length] ??= []).push(word);
          }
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
    index.lines = `${[...index.words.keys()].join("\n")}\n`;
    yield; // That was the longest step, so the answer gets a turn of its own.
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
