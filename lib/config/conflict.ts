/** Finds a merge conflict that Git has left in a config or in a Markdown command's file. */
import { linesBefore } from "../text/markup.ts";
import type { Problem } from "./problems.ts";

const CONFLICT = "Has a merge conflict. Keep the text that you want, and remove the lines " +
  "<<<<<<<, ======= and >>>>>>>. If it is an example in an answer, put it in a code block.";

/** Git writes a line of <<<<<<<, one side's text, =======, the other side's, and >>>>>>>. */
export function checkConflict({ file, text }: { file: string; text: string }): Problem[] {
  // One such line alone may be decoration, or underline a heading.
  const markers = new Set(text.match(/^(?:([<|>])\1{6}(?= |$)|={7}$)/gm));
  if (markers.size < 2) return [];
  // A conflict that is all inside a code block is an example. But if the two sides differ in where
  // a block ends, a real conflict has one of its ends in the block, so the other is enough.
  const outside = text.replace(/```[^]*?```/g, (block) => block.replace(/.+/g, " "));
  const at = outside.search(/^(?:<{7}|>{7})(?: |$)/m);
  if (at < 0) return [];
  const place = { file, line: 1 + linesBefore(outside, at), column: 1 };
  return [{ level: "error", place, path: [], text: CONFLICT }];
}
