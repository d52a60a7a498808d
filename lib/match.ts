/** Finds the command that a message asks for. */
import type { Command } from "./command.ts";
import { fold, tidy } from "./fold.ts";
import { type Trie, walk } from "./trie.ts";

export interface Match {
  command: Command;
  /** What follows the trigger. */
  rest: string;
}

interface Hit {
  command: Command;
  end: number;
  inside: boolean;
  length: number;
}

const INSIDE_WORD = /(?<=[\p{L}\p{N}\p{M}_])[\p{L}\p{N}_]/uy;

/** Triggers that tie win in the order in which they were put in the index. */
export function match(index: Trie<Command>, text: string): Match | undefined {
  const hits: Hit[] = [];
  for (const [command, end] of walk(index, text)) {
    const more = end < text.length;
    const spaced = command.follows === "space";
    if (more && (command.follows === "nothing" || spaced && /\S/.test(text[end]))) continue;
    INSIDE_WORD.lastIndex = end;
    hits.push({
      command,
      end,
      inside: INSIDE_WORD.test(text),
      length: end + Number(spaced && more),
    });
  }
  const exact = ({ command, end }: Hit): boolean =>
    tidy(text.slice(0, end)) === tidy(command.trigger.trim());
  hits.sort((a, b) => +a.inside - +b.inside || b.length - a.length || +exact(b) - +exact(a));
  const best = hits.find((hit) => !hit.command.caseSensitive || exact(hit));
  return best && { command: best.command, rest: text.slice(best.end).trim() };
}

export const keyOf = (command: Command): string => fold(command.trigger.trim());

/** The command that answers when this one is typed as help shows it. */
export function reached(index: Trie<Command>, command: Command): Command | undefined {
  // U+FFFC stands for any argument: no trigger has it.
  const rest = command.layout.map((part) => typeof part === "string" ? part : "\ufffc").join("");
  return match(index, `${command.trigger.trim()} ${rest}`.trim())?.command;
}
