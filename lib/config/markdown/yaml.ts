/** YAML as a tree that remembers where, and how, each value was written. It drops nothing unsaid. */
import process from "node:process";
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  parseDocument,
  type Scalar,
  type YAMLMap,
} from "yaml";
import { LIMITS } from "../limits.ts";
import type { Level, Place, Problem } from "../problems.ts";
import { setEntry, type Tree } from "../tree.ts";

/** A text that was just typed in chat is bound by limits that files and stored texts are not. */
export type Origin = "typed" | "saved";

/** An anchor can be repeated without bound, so values are counted as they are expanded. */
const MOST_VALUES = 10_000;
const MOST_CHARACTERS = 100_000;
const TOO_LARGE =
  `The front matter is too large. The limit is ${MOST_VALUES} values, anchors expanded, and ${MOST_CHARACTERS} characters.`;
const SWOLLEN = "Anchors make the front matter over 2 times as long. Repeat less.";

/** The library reads two debugging switches from the environment, which the bot may not read. */
function parseQuietly(text: string, lineCounter: LineCounter): Document.Parsed {
  const [{ env }, { stackTraceLimit }] = [process, Error];
  process.env = {};
  Error.stackTraceLimit = 0; // It makes an Error of each of thousands of mistakes.
  try {
    // At the level "silent", it would drop a second document without a word.
    const logLevel = "error";
    return parseDocument(text, { lineCounter, logLevel, uniqueKeys: false, prettyErrors: false });
  } finally {
    process.env = env;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Returns nothing after an error. `start` is where the text begins in its file. */
export function parseYaml(
  text: string,
  start: Place,
  problems: Problem[],
  origin: Origin,
): Tree | undefined {
  const lines = new LineCounter();
  const anchors = new Map<string, Node>();
  const unusedAnchors = new Map<string, Place>();
  let values = 0;
  let characters = 0;

  function placeOf(offset = 0): Place {
    const { line, col } = lines.linePos(offset);
    return { file: start.file, line: start.line + Math.max(line - 1, 0), column: col || 1 };
  }
  function complain(level: Level, place: Place, text: string): undefined {
    problems.push({ level, place, path: [], text });
  }

  function convert(node: Node | null, place: Place, depth: number): Tree {
    if (origin === "typed" && values + characters > 2 * text.length) throw new RangeError(SWOLLEN);
    if (values++ > MOST_VALUES || depth > LIMITS.nesting || characters > 10 * MOST_CHARACTERS) {
      throw new RangeError(TOO_LARGE);
    }
    if (isAlias(node)) {
      // The library's own `resolve` reads the whole document each time.
      const anchored = anchors.get(node.source);
      if (!anchored) {
        complain("error", place, "YAML reads a leading * as a reference. Put the text in quotes.");
      }
      const tree = convert(anchored ?? null, place, depth + 1);
      unusedAnchors.delete(node.source);
      return tree;
    }
    if (node?.anchor) {
      if (!anchors.has(node.anchor)) unusedAnchors.set(node.anchor, place);
      anchors.set(node.anchor, node);
    }
    if (isMap(node)) return { ...place, value: entriesOf(node, depth) };
    if (isScalar(node)) return scalarOf(node, place);
    if (!isSeq(node)) return { ...place, value: null };
    const items = node.items as Node[];
    return { ...place, value: items.map((n) => convert(n, placeOf(n?.range?.[0]), depth + 1)) };
  }

  function entriesOf({ items }: YAMLMap, depth: number): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    for (const pair of items) {
      const [from, to] = (pair.key as Node)?.range ?? [0, 0];
      const key = isScalar(pair.key) ? pair.key.source ?? "" : text.slice(from, to);
      if (origin === "typed") characters += key.length;
      const tree = convert(pair.value as Node, placeOf(from), depth + 1);
      if (entries.has(key)) complain("warning", tree, `Replaces the "${key}" above. Remove one.`);
      setEntry(entries, key, tree);
    }
    return entries;
  }

  function scalarOf({ value, source = "", range, type }: Scalar, place: Place): Tree {
    characters += source.length;
    // YAML takes "#ff8800" and "#1 fan" for comments. Here only "# " starts one.
    const after = type === "PLAIN" ? text.slice(range?.[1], (range?.[1] ?? 0) + 5000) : "";
    const [, hashed] = /^ *(#\S(?:(?!\s#\s).)*)/.exec(after) ?? [];
    if (hashed && !source) return { ...place, value: hashed.trim() };
    if (hashed) {
      const remedy = "Put the whole text in quotes.";
      complain("warning", place, `YAML takes ${hashed.split(" ")[0]} for a comment. ${remedy}`);
    }
    // An ID has more digits than a number can hold.
    const fits = typeof value === "number" && source.length < 16;
    if (fits || typeof value === "boolean" || value === null) {
      return { ...place, value, written: source };
    }
    return { ...place, value: source };
  }

  // With many brackets open, the library would run until the stack overflows, which is slow.
  const brackets = text.split(/[[{]/).length - text.split(/[\]}]/).length;
  if (text.length > MOST_CHARACTERS || origin === "typed" && brackets > 200) {
    return complain("error", start, TOO_LARGE);
  }
  try {
    const { contents, errors, warnings } = parseQuietly(text, lines);
    const fault = errors[0] ?? warnings[0];
    if (fault) {
      const [cause] = fault.message.split(/[\n;]/);
      const remedy =
        "Put text that has a sign such as : # [ or { in quotes, and line up the indents.";
      return complain("error", placeOf(fault.pos[0]), `Can't read the YAML: ${cause}. ${remedy}`);
    }
    const tree = convert(contents, start, 0);
    for (const [name, place] of unusedAnchors) {
      complain("warning", place, `YAML leaves out &${name}. If it is text, put it all in quotes.`);
    }
    return tree;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return complain("error", start, error.message === SWOLLEN ? SWOLLEN : TOO_LARGE);
  }
}
