/** The snapshot report tells any two edits of an answer apart. */
import * as fc from "fast-check";
import { assert, assertEquals } from "../assert.ts";
import { reportOn } from "../snapshots/bot.ts";

/** Few different lines, so that they repeat. The long one repeats its own words too. */
const LINES = ["", "make", "```", "**Linux**", "one two ".repeat(40).trim()];
const line = fc.constantFrom(...LINES);

/** Changes that depend on a place. Each takes the lines, and a number that picks the place. */
const EDITS = [
  (lines, at) => lines.toSpliced(at % (lines.length + 1), 0, "new"),
  (lines, at) => lines.toSpliced(at % (lines.length + 1), 0, "make"),
  (lines, at) => lines.toSpliced(at % lines.length, 1),
  (lines, at) => lines.toSpliced(at % lines.length, 1, "new"),
  (lines, at) => {
    const words = lines.join("\n").split(" ");
    return words.toSpliced(at % words.length, 0, "new").join(" ").split("\n");
  },
];

const botWith = (lines) => ({
  customCommands: { equalTo: { "!a": ["Start", ...lines].join("\n") } },
});

Deno.test("two different edits of an answer never give the same report", async () => {
  await fc.assert(
    // The same kind of edit in two nearby places is the pair that is hardest to tell apart.
    fc.property(
      fc.array(line, { minLength: 2, maxLength: 6 }),
      fc.constantFrom(...EDITS),
      fc.nat(200),
      fc.integer({ min: 1, max: 6 }),
      (block, edit, place, distance) => {
        const lines = [...block, ...block];
        const [first, second] = [place, place + distance].map((at) => edit(lines, at));
        const [a, b] = [first, second].map((edited) => reportOn(botWith(lines), botWith(edited)));
        if (first.join("\n") === second.join("\n")) assertEquals(a, b);
        else assert(a !== b, a);
      },
    ),
    { seed: 20261231, numRuns: 600 },
  );
});
