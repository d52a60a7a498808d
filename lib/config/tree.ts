/** JSON with comments, as a tree that remembers where each value was written. */
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import type { Path } from "../model/command.ts";
import { LIMITS } from "./limits.ts";
import type { Place, Problem, Report } from "./problems.ts";

export interface Tree extends Place {
  /** A symbol stands for what only code can hold, such as a function. No key takes one. */
  value: Map<string, Tree> | Tree[] | string | number | boolean | symbol | null;
  /** In YAML, how a number or boolean was written: where text is expected, 1.20 is "1.20". */
  written?: string;
  /** The values that stood under the same key before this one. */
  replaced?: Tree[];
}

/** In YAML, a key with nothing after it. */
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
/** After these the parser still knows where it is, so the rest of the file can be checked. */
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

/** Returns nothing if the syntax is too broken for other checks to make sense. */
export function parseTree(file: string, pasted: string, problems: Problem[]): Tree | undefined {
  // A Markdown fence around it all is blanked, so that lines keep their numbers.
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
      // As in CadenceBot, null means "not set here". But if it would erase a restriction that was
      // written above it, it counts as a second, empty value, and is reported as that would be.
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
      // An ID has more digits than a number can hold, so it is kept as it was written.
      const written = typeof value === "number" ? text.slice(offset, offset + length) : "";
      add(/^\d{16,20}$/.test(written) ? written : value, line, column);
    },
    onError(code, offset, length, line, column): void {
      const name = printParseErrorCode(code);
      // Once the parser is lost, its next complaints are echoes of the first.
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

/** Objects merge key by key, lists are joined with the later items first, else the later wins. */
export function merge(earlier: Tree | undefined, later: Tree): Tree {
  const [under, over] = [earlier?.value, later.value];
  if (Array.isArray(under) && Array.isArray(over)) return { ...later, value: [...over, ...under] };
  if (!(under instanceof Map && over instanceof Map)) return later;
  const value = new Map(under);
  for (const [key, node] of over) value.set(key, merge(under.get(key), node));
  return { ...earlier, ...later, value };
}

/** A value from code as a tree. As in a file, null and undefined mean "not set". */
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

/** The node at a path, or the deepest one on the way there. */
export function nodeAt(tree: Tree, [key, ...rest]: Path): Tree {
  const { value } = tree;
  if (key === undefined || typeof value !== "object" || !value) return tree;
  const child = value instanceof Map ? value.get(String(key)) : value[Number(key)];
  return child ? nodeAt(child, rest) : tree;
}

/** Reports into `problems`, each at the place where its path was written. */
export function reportInto(problems: Problem[], tree: Tree): Report {
  return (level, path, text, line) => {
    const place = line ? { file: tree.file, line, column: 1 } : nodeAt(tree, path);
    problems.push({ level, place: level === "notice" ? undefined : place, path, text });
  };
}

/** A value, and those that it replaced under the same key. */
export const versionsOf = (tree?: Tree): Tree[] => tree ? [tree, ...tree.replaced ?? []] : [];

/** The keys of an object. Anything else has none. */
export const entriesOf = (tree?: Tree): Map<string, Tree> =>
  tree?.value instanceof Map ? tree.value : new Map();
