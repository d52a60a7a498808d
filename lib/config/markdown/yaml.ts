/** YAML as a tree that remembers where, and how, each value was written. */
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
} from "yaml";
import { CHECKS } from "../definitions.ts";
import { LIMITS } from "../limits.ts";
import type { Level, Place, Problem } from "../problems.ts";
import { repairYaml } from "./normalize.ts";
import type { Tree } from "../tree.ts";

/** An anchor can be repeated without bound, so values are counted as they are expanded. */
const MOST_VALUES = 10_000;
const MOST_CHARACTERS = 100_000;
/** With more, the text is no front matter, and is not read a second time. */
const MOST_SLIPS = 100;
const SWELLING = 2;
/** YAML takes a no-break space, or a colon with no space after it, for part of a word. */
const UNSEEN_SLIP = /\u00a0|^[\w.-]+:\S/m;
const TOO_LARGE = new Error();

/** The library reads two debugging switches from the environment, which the bot may not read. */
function parseQuietly(text: string, lineCounter: LineCounter): Document.Parsed {
  const [{ env }, { stackTraceLimit }] = [process, Error];
  process.env = {};
  Error.stackTraceLimit = 0; // It makes an Error of each of thousands of mistakes.
  try {
    return parseDocument(text, {
      lineCounter,
      uniqueKeys: false,
      prettyErrors: false,
      logLevel: "silent",
    });
  } finally {
    process.env = env;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/**
 * Returns nothing after an error. `start` is where the text begins in its file. With `limitAnchors`, anchors
 * may make it only twice as long.
 */
export function parseYaml(
  typed: string,
  start: Place,
  problems: Problem[],
  limitAnchors = false,
): Tree | undefined {
  let text = typed;
  let lines = new LineCounter();
  const placeOf = (offset = 0): Place => {
    const { line, col } = lines.linePos(offset);
    return { file: start.file, line: start.line + Math.max(line - 1, 0), column: col || 1 };
  };
  const complain = (level: Level, place: Place, text: string): void => {
    problems.push({ level, place, path: [], text });
  };
  let size = 0;
  let characters = 0;
  const isSwollen = (): boolean => limitAnchors && size + characters > SWELLING * text.length;

  const anchors = new Map<string, Node>();

  function convert(node: Node | null, place: Place, depth: number): Tree {
    if (
      size++ > MOST_VALUES || depth > LIMITS.nesting || characters > 10 * MOST_CHARACTERS ||
      isSwollen()
    ) {
      throw TOO_LARGE;
    }
    const child = (item: unknown, at: unknown): Tree =>
      convert(item as Node, placeOf((at as Node)?.range?.[0]), depth + 1);
    if (isAlias(node)) {
      // The library's own `resolve` reads the whole document each time.
      const anchored = anchors.get(node.source);
      if (!anchored) {
        complain("error", place, "YAML reads a leading * as a reference. Put the text in quotes.");
      }
      return convert(anchored ?? null, place, depth + 1);
    }
    if (node?.anchor) anchors.set(node.anchor, node);
    if (isSeq(node)) return { ...place, value: node.items.map((item) => child(item, item)) };
    if (isMap(node)) {
      const value = new Map<string, Tree>();
      for (const pair of node.items) {
        const key = isScalar(pair.key) ? pair.key.source ?? "" : "?";
        if (limitAnchors) characters += key.length;
        const tree = child(pair.value, pair.key);
        if (value.has(key)) {
          complain(
            "warning",
            placeOf((pair.key as Node).range?.[0]),
            `Replaces the "${key}" above. Remove one.`,
          );
        }
        if (tree.value !== null || tree.written) value.set(key, tree);
        else if (key === "checks" || Object.hasOwn(CHECKS, key)) {
          complain(
            "warning",
            tree,
            `"${key}" has no value, and restricts nobody. Fill or remove it.`,
          );
        }
      }
      return { ...place, value };
    }
    if (!isScalar(node)) return { ...place, value: null };
    const { value, source = "", range } = node;
    characters += source.length;
    // YAML takes "#ff8800" and "#general" for comments.
    const [, hashed] = /^ *(#\S+)/.exec(text.slice(range?.[1], (range?.[1] ?? 0) + 200)) ?? [];
    if (hashed && !source && node.type === "PLAIN") return { ...place, value: hashed };
    if (hashed && node.type === "PLAIN") {
      complain(
        "warning",
        place,
        `YAML takes ${hashed} for a comment. Put the whole text in quotes.`,
      );
    }
    // An ID has more digits than a number can hold.
    if (typeof value === "number" && source.length < 16 || typeof value === "boolean") {
      return { ...place, value, written: source };
    }
    return value === null ? { ...place, value, written: source } : { ...place, value: source };
  }

  try {
    if (text.length > MOST_CHARACTERS) throw TOO_LARGE;
    // The library would run until the stack overflows, which is slow.
    if (limitAnchors && text.split(/[[{]/).length - text.split(/[\]}]/).length > 200) {
      throw TOO_LARGE;
    }
    if (UNSEEN_SLIP.test(text)) text = repairYaml(text);
    let document = parseQuietly(text, lines);
    const slips = document.errors.length + document.warnings.length;
    if (slips > 0 && slips <= MOST_SLIPS) {
      [text, lines] = [repairYaml(text), new LineCounter()];
      document = parseQuietly(text, lines);
    }
    const [fault] = [...document.errors, ...document.warnings];
    if (!fault) return convert(document.contents, start, 0);
    complain(
      "error",
      placeOf(fault.pos[0]),
      `Can't read the YAML: ${
        fault.message.split("\n")[0]
      }. Put text that has a sign such as : # [ or { in quotes, and line up the indents.`,
    );
  } catch (error) {
    if (error !== TOO_LARGE && !(error instanceof RangeError)) throw error;
    complain(
      "error",
      start,
      isSwollen()
        ? `Anchors make the front matter over ${SWELLING} times as long. Repeat less.`
        : `The front matter is too large. The limit is ${MOST_VALUES} values, anchors expanded, and ${MOST_CHARACTERS} characters.`,
    );
  }
}
