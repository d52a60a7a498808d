/**
 * Parses a Markdown command's YAML front matter into a `Tree`, which records where and how each
 * value was written. Where YAML would silently drop some text, such as a repeated key or a "#5"
 * that it takes for a comment, the author gets a warning.
 */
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

/**
 * Where a command's text comes from: "typed" if it was just entered in chat, and "saved" if it is
 * from a file or the database. Typed text has stricter limits.
 */
export type Origin = "typed" | "saved";

/**
 * With YAML's anchors (`&a`) and references (`*a`), a short text can expand to a huge tree. So a
 * value counts towards this limit each time that a reference repeats it.
 */
const MOST_VALUES = 10_000;
const MOST_CHARACTERS = 100_000;
const TOO_LARGE =
  `The front matter is too large. The limit is ${MOST_VALUES} values, anchors expanded, ${LIMITS.nesting} levels of nesting, and ${MOST_CHARACTERS} characters.`;
const SWOLLEN = "Anchors make the front matter over 2 times as long. Repeat less.";

/**
 * Parses with `process.env` emptied for the moment. The yaml library reads two debugging variables
 * from the environment, and the bot's Deno permissions don't allow reading those.
 */
function parseQuietly(text: string, lineCounter: LineCounter): Document.Parsed {
  const [{ env }, { stackTraceLimit }] = [process, Error];
  process.env = {};
  // The library creates an Error for every mistake, and thousands of stack traces would be slow.
  Error.stackTraceLimit = 0;
  try {
    // At the log level "silent", the library would drop a second YAML document and report no error.
    const logLevel = "error";
    return parseDocument(text, { lineCounter, logLevel, uniqueKeys: false, prettyErrors: false });
  } finally {
    process.env = env;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/**
 * Adds any errors and warnings to `problems`, and returns undefined if the text is too large or
 * can't be parsed. `start` is where the text begins in its file.
 */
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
      // Use our own map of anchors, because the library's `resolve` walks the whole document for
      // every reference.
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
    // YAML takes the values in `color: #ff8800` and `title: #1 fan` for comments. If no space
    // follows the # and the key has no other value, use that text as the value. If there is a value
    // before the #, warn that the rest is lost.
    const after = type === "PLAIN" ? text.slice(range?.[1], (range?.[1] ?? 0) + 5000) : "";
    const [, hashed] = /^ *(#\S(?:(?!\s#\s).)*)/.exec(after) ?? [];
    if (hashed && !source) return { ...place, value: hashed.trim() };
    if (hashed) {
      const remedy = "Put the whole text in quotes.";
      complain("warning", place, `YAML takes ${hashed.split(" ")[0]} for a comment. ${remedy}`);
    }
    // Keep a long number as text: a Discord ID has more digits than a JavaScript number can hold.
    const fits = typeof value === "number" && source.length < 16;
    if (fits || typeof value === "boolean" || value === null) {
      return { ...place, value, written: source };
    }
    return { ...place, value: source };
  }

  // Reject typed text with hundreds of unclosed brackets before parsing it. The library would
  // recurse until the stack overflows, which is slow.
  const brackets = text.split(/[[{]/).length - text.split(/[\]}]/).length;
  if (text.length > MOST_CHARACTERS || origin === "typed" && brackets > 200) {
    return complain("error", start, TOO_LARGE);
  }
  try {
    const { contents, errors, warnings } = parseQuietly(text, lines);
    const fault = errors[0] ?? warnings[0];
    // The library gives this code when its recursion has overflowed the stack.
    if (errors.some(({ code }) => code === "RESOURCE_EXHAUSTION")) throw new RangeError(TOO_LARGE);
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
