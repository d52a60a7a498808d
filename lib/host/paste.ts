/**
 * Handles pasting into the terminal chat. Readline would treat each pasted line as a separate
 * message, so pasted line breaks are replaced with a symbol that keeps the text on one line.
 */
import process from "node:process";
import { Transform } from "node:stream";

/** Stands for a line break in the prompt. */
export const BREAK = "⏎";
/** In "bracketed paste" mode, which `setRawMode` turns on, a terminal wraps a paste in these. */
const [START, END] = ["\x1b[200~", "\x1b[201~"];

/** Returns stdin as an input stream for readline, with pasted line breaks turned into `BREAK`. */
export function keyboard(): NodeJS.ReadableStream {
  let pasting = false;
  function onOneLine(keys: string): string {
    const bracketed = pasting || keys.includes(START);
    if (!bracketed) {
      // Not every terminal marks a paste. If more text follows a line break in the same chunk of
      // input, it came faster than anyone types, so treat the line break as pasted.
      return keys.replace(/(?:\r\n|\r(?!\n)|\n)(?=[\r\n]*[^\p{Cc}]|[\r\n]*\t)/gu, BREAK);
    }
    return keys.replaceAll(START, `${END}${START}`).split(END).map((part, i) => {
      pasting = part.startsWith(START) || pasting && i === 0;
      return pasting ? part.replace(START, "").replace(/\r\n?|\n/g, BREAK) : part;
    }).join("");
  }
  const keys = new Transform({
    decodeStrings: false,
    transform: (chunk, _, done) => done(null, onOneLine(`${chunk}`)),
  });
  function setRawMode(on: boolean): void {
    process.stdin.setRawMode(on);
    process.stdout.write(`\x1b[?2004${on ? "h" : "l"}`);
    if (on) process.stdin.setEncoding("utf8").pipe(keys);
    else process.stdin.unpipe(keys).pause();
  }
  return Object.assign(keys, { setRawMode });
}
