/** Keeps a pasted text of several lines on one line of the prompt, so that it is one message. */
import process from "node:process";
import { Transform } from "node:stream";

/** Stands for a line break in the prompt. */
export const BREAK = "⏎";
/** Asked to, a terminal puts these around what is pasted. */
const [START, END] = ["\x1b[200~", "\x1b[201~"];

/** The keyboard, for readline. */
export function keyboard(): NodeJS.ReadableStream {
  let pasting = false;
  function onOneLine(keys: string): string {
    const bracketed = pasting || keys.includes(START);
    if (!bracketed) {
      // Without those marks, a paste shows by more keys that come at once after Enter.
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
