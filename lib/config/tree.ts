/**
 * Defines `Tree`, a parsed value that records where each of its parts was written, so that errors
 * can give a line and a column. Also parses JSON with comments into trees, and merges and reads
 * them.
 */
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import type { Path } from "../model/command.ts";
import { LIMITS } from "./limits.ts";
import type { Place, Problem, Report } from "./problems.ts";

export interface Tree extends Place {
  /**
   * A symbol stands in for a value that JSON can't hold, such as a function in a command that is
   * defined in code. No setting accepts a symbol, so validation rejects it.
   */
  value: Map<string, Tree> | Tree[] | string | number | boolean | symbol | null;
  /**
   * For a YAML number, boolean or null, the text as it was written. It is used where the schema
   * expects text, so that `title: 1.20` gives "1.20" and not "1.2".
   */
  written?: string;
  /** If the key was written more than once in the same object, its earlier values. */
  replaced?: Tree[];
}

/** Whether this is a YAML key with nothing after its colon. An explicit `null` doesn't count. */
export const hasNoValue = ({ value, written }: Tree): boolean => value === null && !written;

export function setEntry(entries: Map<string, Tree>, key: string, tree: Tree): void {
  const earlier = entries.get(key);
  if (earlier) (tree.replaced = earlier.replaced ?? []).push(earlier);
  entries.set(key, tree);
}

const REMEDIES: Record<string, string> = {
  CommaExpected: "A comma is missing before this. Add one after the previous value.",
  ColonExpected: "A colon is missing before this. Add one after the key.",
  PropertyNameExpected: 'Expected a key here. Write it in straight double quotes: "key".',
  ValueExpected: 'Expected a value here, such as "text", a number, true, [a list] or {…}.',
  CloseBraceExpected: "A { is never closed. Add the missing }.",
  CloseBracketExpected: "A [ is never closed. Add the missing ].",
  EndOfFileExpected:
    "The config has already ended. Keep all of it between its first { and last }, and look above for an extra }.",
  UnexpectedEndOfString: 'This text is not closed. End it with ", and write line breaks as \\n.',
  UnexpectedEndOfComment: "This comment is not closed. End it with */.",
  InvalidEscapeCharacter: "This text has a lone backslash. Write it twice: \\\\.",
  InvalidUnicode: "\\u needs four hex digits. For a plain backslash, write it twice: \\\\.",
  InvalidCharacter: "This text has a tab or control character. Write a tab as \\t.",
};
/**
 * The parser can carry on reliably after these errors, so the rest of the file is still checked.
 */
const RECOVERABLE = /^(CommaExpected|InvalidEscapeCharacter|InvalidCharacter)$/;
const OTHER_FORMAT = /^\s*(?:#.*\n\s*)*(?:---|\[[a-z][\w.]*\]|\w+ *[:=]\s)/i;
export const TOO_MANY_COMMANDS =
  `There are over ${LIMITS.commands} commands and aliases. Remove some.`;
/** Thrown to stop the parser before it runs out of stack or memory. */
const TOO_LARGE = new Error();

/** Whether the value at this path is a restriction, or a category that has one. */
function restricts(path: Path, tree: Tree): boolean {
  const [parent, key] = [path.at(-2), path.at(-1)];
  return path.includes("checks") || key === "category" || key === "categories" ||
    parent === "categories" && entriesOf(tree).has("checks");
}

/**
 * Parses JSON with comments, and adds what is wrong with it to `problems`. Returns undefined if the
 * syntax is so broken that validating the result would make no sense.
 */
export function parseTree(file: string, pasted: string, problems: Problem[]): Tree | undefined {
  // The config may have been pasted with a Markdown code fence around it. Remove the fence but keep
  // the line breaks, so that errors give the right line numbers.
  const fenced = /^(\s*)```\w*(?=\s)([^]*)```\s*$/.exec(pasted);
  const text = fenced ? fenced[1] + fenced[2] : pasted;
  if (/\.(toml|ya?ml|ini)$/i.test(file) && !/^\s*[{/]/.test(text) || OTHER_FORMAT.test(text)) {
    const text =
      'The config is JSON, not YAML or TOML. Write it like {"name": "Robin"}: init prints a starter.';
    problems.push({ level: "error", place: { file, line: 1, column: 1 }, path: [], text });
    return;
  }
  const top: Tree[] = [];
  const open: (Map<string, Tree> | Tree[])[] = [top];
  const path: PropertyKey[] = [];
  let key = "";
  let keyPlace: Place | undefined;
  let broken = false;
  let values = 0;
  let commands = 0;
  let lastErrorLine = -1;
  const at = (line: number, column: number): Place => ({
    file,
    line: line + 1,
    column: column + 1,
  });

  function giveUp(place: Place, text: string): never {
    problems.push({ level: "error", place, path: [], text });
    throw TOO_LARGE;
  }
  function add(value: Tree["value"], line: number, column: number): void {
    const parent = open[open.length - 1];
    const place = parent instanceof Map && keyPlace || at(line, column);
    const node = { file, line: place.line, column: place.column, value };
    const step = parent instanceof Map ? key : parent.length;
    if (!(parent instanceof Map)) parent.push(node);
    else {
      const earlier = parent.get(key);
      if (earlier) {
        const text = `Replaces the same key on line ${earlier.line}. Rename or remove one.`;
        problems.push({ level: "warning", place, path: [...path.slice(1), key], text });
      }
      if (key === "__proto__") {
        const text = "JavaScript reserves this name. Choose another.";
        problems.push({ level: "error", place, path: [...path.slice(1), key], text });
      }
      // As in the original CadenceBot, null means "not set here". But a null must not silently
      // erase a restriction written earlier under the same key. In that case it is stored as an
      // empty object, so that the restriction is later reported as written twice.
      if (value !== null) setEntry(parent, key, node);
      else if (earlier && restricts([...path, key], earlier)) {
        setEntry(parent, key, { ...node, value: new Map() });
      } else parent.delete(key);
    }
    values++;
    if (path.length === 3 && path[1] === "customCommands") commands++;
    if (commands > LIMITS.commands) giveUp(place, TOO_MANY_COMMANDS);
    if (values > LIMITS.values) giveUp(place, `Has over ${LIMITS.values} values. Remove some.`);
    if (typeof value !== "object" || !value) return;
    if (open.length > LIMITS.nesting) {
      giveUp(place, `Is nested over ${LIMITS.nesting} levels deep. Remove the extra brackets.`);
    }
    open.push(value);
    path.push(step);
  }
  function close(): void {
    open.pop();
    path.pop();
  }

  const visitor: JSONVisitor = {
    onObjectBegin: (_offset, _length, line, column) => add(new Map(), line, column),
    onArrayBegin: (_offset, _length, line, column) => add([], line, column),
    onObjectEnd: close,
    onArrayEnd: close,
    onObjectProperty(name, _offset, _length, line, column): void {
      key = name;
      keyPlace = at(line, column);
    },
    onLiteralValue(value: Tree["value"], offset, length, line, column): void {
      // Keep a Discord ID as a string: it has more digits than a JavaScript number can hold.
      const written = typeof value === "number" ? text.slice(offset, offset + length) : "";
      add(/^\d{16,20}$/.test(written) ? written : value, line, column);
    },
    onError(code, offset, length, line, column): void {
      const name = printParseErrorCode(code);
      // One mistake often causes a run of errors. Skip an error on the same line as the previous
      // one, and also on the next line if the parser has been unable to recover.
      const echo = line === lastErrorLine || broken && line === lastErrorLine + 1;
      lastErrorLine = line;
      broken ||= !RECOVERABLE.test(name);
      if (echo) return;
      const found = text.slice(offset, offset + Math.min(length, 30)).replace(/\u00a0/g, "<NBSP>");
      const remedy = REMEDIES[name] ?? `Can't read ${found}. Text needs straight quotes: "text".`;
      problems.push({ level: "error", place: at(line, column), path: path.slice(1), text: remedy });
    },
  };
  try {
    visit(text, visitor, { allowTrailingComma: true });
  } catch (error) {
    if (error !== TOO_LARGE) throw error;
    broken = true;
  }
  return broken ? undefined : top[0];
}

/**
 * Lays `later` over `earlier`. Two objects are merged key by key, and two lists are joined with the
 * items of `later` first. In any other case, `later` replaces `earlier`.
 */
export function merge(earlier: Tree | undefined, later: Tree): Tree {
  const [under, over] = [earlier?.value, later.value];
  if (Array.isArray(under) && Array.isArray(over)) return { ...later, value: [...over, ...under] };
  if (!(under instanceof Map && over instanceof Map)) return later;
  const value = new Map(under);
  for (const [key, node] of over) value.set(key, merge(under.get(key), node));
  return { ...earlier, ...later, value };
}

/**
 * Converts a JavaScript value into a tree in which every node is at `place`. As in a config file, a
 * key that is null or undefined counts as not set.
 */
export function toTree(value: unknown, place: Place, depth = 0): Tree {
  const child = (item: unknown): Tree => toTree(item, place, depth + 1);
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
    return { ...place, value };
  }
  if (typeof value !== "object" || !value || depth > LIMITS.nesting) {
    return { ...place, value: Symbol() };
  }
  if (Array.isArray(value)) return { ...place, value: value.map(child) };
  const set = Object.entries(value).filter(([, item]) => item !== undefined && item !== null);
  return { ...place, value: new Map(set.map(([key, item]) => [key, child(item)])) };
}

export function toValue({ value }: Tree): unknown {
  if (Array.isArray(value)) return value.map(toValue);
  if (!(value instanceof Map)) return value;
  const object: Record<string, unknown> = Object.create(null);
  for (const [key, node] of value) object[key] = toValue(node);
  return object;
}

export function countValues({ value }: Tree): number {
  if (typeof value !== "object" || !value) return 1;
  return [...value.values()].reduce((sum, child) => sum + countValues(child), 1);
}

/**
 * Returns the node at a path. If there is no such node, returns its closest ancestor that exists.
 */
export function nodeAt(tree: Tree, [key, ...rest]: Path): Tree {
  const { value } = tree;
  if (key === undefined || typeof value !== "object" || !value) return tree;
  const child = value instanceof Map ? value.get(String(key)) : value[Number(key)];
  return child ? nodeAt(child, rest) : tree;
}

/**
 * Returns a `Report` function that adds to `problems`. It finds each problem's line and column by
 * looking up the problem's path in `tree`.
 */
export function reportInto(problems: Problem[], tree: Tree): Report {
  return (level, path, text, line) => {
    const place = line ? { file: tree.file, line, column: 1 } : nodeAt(tree, path);
    problems.push({ level, place: level === "notice" ? undefined : place, path, text });
  };
}

/** Returns a value, followed by any earlier values that were written under the same key. */
export const versionsOf = (tree?: Tree): Tree[] => tree ? [tree, ...tree.replaced ?? []] : [];

/** Returns an object node's own map of entries, or a new empty map for any other node. */
export const entriesOf = (tree?: Tree): Map<string, Tree> =>
  tree?.value instanceof Map ? tree.value : new Map();
