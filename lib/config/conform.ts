/**
 * Prepares a parsed config for validation: converts values to the types that the schema expects,
 * such as "2" to 2 or a single name to a list, and finds the keys that the schema doesn't have.
 */
import type * as z from "zod";
import type { Path } from "../model/command.ts";
import { BOOLEANS } from "./fields.ts";
import { hasNoValue, type Tree } from "./tree.ts";

/**
 * Keys for which a blank string means "not set". Checks such as `roles` must not be listed here:
 * dropping a blank check would let everyone run the command, so it has to stay an error.
 */
const MAY_BE_BLANK = ["description", "help", "category", "title"];

/**
 * Converts the tree's values in place. For each key that the schema doesn't have, calls `stray`
 * with the key's path and the keys that are valid there.
 */
export function conform(
  type: z.core.$ZodType,
  tree: Tree,
  path: Path,
  stray: (path: Path, known: string[]) => void,
): void {
  const { value } = tree;
  const { def } = (type as z.core.$ZodTypes)._zod;
  if ("innerType" in def) conform(def.innerType, tree, path, stray);
  else if (def.type === "pipe") conform(def.in, tree, path, stray);
  else if (def.type === "union") {
    // Objects and lists are converted for every branch of the union. A string, number or boolean
    // isn't, since each branch would read it differently. But if the union rejects a value that
    // YAML parsed, such as a number, fall back on the text as it was written.
    if (typeof value === "object" && value) {
      for (const each of def.options) conform(each, tree, path, stray);
    } else if (tree.written && !accepts(type, value)) tree.value = tree.written;
  } else if (def.type === "array") {
    if (typeof value === "string" || typeof value === "number" || tree.written) {
      tree.value = [{ ...tree }];
    }
    if (Array.isArray(tree.value)) {
      tree.value.forEach((item, i) => conform(def.element, item, [...path, i], stray));
    }
  } else if (def.type === "object" && value instanceof Map) {
    for (const [key, child] of value) {
      const blank = typeof child.value === "string" && !child.value.trim();
      if (!Object.hasOwn(def.shape, key)) stray([...path, key], Object.keys(def.shape));
      else if (hasNoValue(child)) value.delete(key);
      else if (blank && MAY_BE_BLANK.includes(key) && !accepts(def.shape[key], "")) {
        value.delete(key);
      } else conform(def.shape[key], child, [...path, key], stray);
    }
  } else if (def.type === "record" && value instanceof Map) {
    for (const [key, child] of value) conform(def.valueType, child, [...path, key], stray);
  } else if (def.type === "string") {
    tree.value = tree.written ?? (typeof value === "number" ? `${value}` : value);
  } else if (typeof value === "string") {
    tree.value = fromText(def, value.trim().toLowerCase()) ?? value;
  }
}

const accepts = (type: z.core.$ZodType, value: unknown): boolean =>
  (type as z.ZodType).safeParse(value).success;

function fromText(def: z.core.$ZodTypes["_zod"]["def"], text: string): Tree["value"] | undefined {
  if (def.type === "number") return /^[+-]?\d*\.?\d+$/.test(text) ? Number(text) : undefined;
  if (def.type === "boolean") return BOOLEANS.get(text);
  const options: unknown[] = def.type === "literal"
    ? def.values
    : Object.values(Object(def).entries ?? {});
  return options.find((option) => `${option}`.toLowerCase() === text) as Tree["value"] | undefined;
}
