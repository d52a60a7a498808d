/**
 * Rewrites other common ways of writing a Markdown command's settings into the form that the schema
 * expects: for example `colour` for `color`, or `aliases: a, b` for a list.
 */
import { trimUnseen } from "../../text/fold.ts";
import { conform } from "../conform.ts";
import { embedSchema } from "../embed.ts";
import type { Report } from "../problems.ts";
import { hasNoValue, nodeAt, toValue, type Tree } from "../tree.ts";
import { readCurlyQuotes } from "./phones.ts";

/**
 * Matches a key that joins an embed's key to one of its parts, such as `image-url`, `imageUrl`,
 * `author.name` or `footer_icon`. The two groups capture the key and the part.
 */
const COMPOUND = /^(image|thumbnail|author|footer)[-_.]?(url|name|text|icon)(?:[-_.]?url)?$/i;
const MAIN_PART: Record<string, string> = {
  image: "url",
  thumbnail: "url",
  author: "name",
  footer: "text",
};

function unquoted(name: string, report: Report): string {
  const quoted = readCurlyQuotes(name);
  if (quoted?.rest === "") return quoted.inside;
  if (/^\p{Quotation_Mark}/u.test(name)) {
    report("warning", ["aliases"], 'Keeps a quote in a name. Write a list: ["first", "second"].');
  }
  return name;
}

/** Rewrites the front matter's alternative spellings into the standard ones, in place. */
export function respell(tree: Tree, report: Report): void {
  const top = tree.value as Map<string, Tree>;
  const aliases = top.get("aliases");
  if (typeof aliases?.value === "string") {
    const names = aliases.value.split(/[,，、]/).map(trimUnseen).filter(Boolean)
      .map((name) => ({ ...aliases, value: unquoted(name, report) }));
    if (names.length) aliases.value = names;
  }
  respellLists(top);
  const list = top.get("aliases");
  if (Array.isArray(list?.value)) list.value = list.value.filter((row) => !hasNoValue(row));
  for (const { value } of itemsOf(top.get("parameters"))) {
    if (value instanceof Map) keepDefaultAsWritten(value);
  }
  if (top.has("checks") && hasNoValue(top.get("checks")!)) {
    report("warning", ["checks"], "Has no value, and restricts nobody. Fill or remove it.");
  }
  for (const path of [[], ["embed"]]) {
    const { value: keys } = nodeAt(tree, path);
    if (path.length && keys === top || !(keys instanceof Map)) continue;
    respellEmbed(keys, (key, text) => report("warning", [...path, key], text));
  }
}

/**
 * Accepts two lists that files written for other bots have. A list under `alias` is added to our
 * `aliases`. A `category` list with one item becomes that item, and an empty list is removed.
 */
function respellLists(top: Map<string, Tree>): void {
  const [alias, aliases, category] = ["alias", "aliases", "category"].map((key) => top.get(key));
  if (Array.isArray(alias?.value)) {
    const others = aliases && hasNoValue(aliases) ? [] : itemsOf(aliases);
    const all = [...others, ...alias.value];
    top.delete("alias");
    top.set("aliases", { ...alias, value: all });
  }
  if (!Array.isArray(category?.value) || category.value.length > 1) return;
  if (category.value.length) top.set("category", category.value[0]);
  else top.delete("category");
}

/** The items of a list. A single value counts as a list of one. */
const itemsOf = (tree?: Tree): Tree[] =>
  Array.isArray(tree?.value) ? tree.value : tree ? [tree] : [];

/**
 * YAML reads `default: 1.20` as the number 1.2, and `007` as 7. If the parameter takes text, this
 * gives it the default as it was written.
 */
function keepDefaultAsWritten(parameter: Map<string, Tree>): void {
  const [fallback, type, choices] = ["default", "type", "choices"].map((key) => parameter.get(key));
  if (!fallback?.written || fallback.value === null) return;
  if (/^\s*(?:integer|number|boolean)\s*$/i.test(String(type?.value))) return;
  // With `choices: [1, 2]`, the default 1.0 is valid only as a number.
  const isValid = !choices ||
    itemsOf(choices).some(({ value, written = value }) => written === fallback.written);
  if (isValid) fallback.value = fallback.written;
}

function respellEmbed(keys: Map<string, Tree>, warn: (key: string, text: string) => void): void {
  for (const [key, tree] of keys) {
    const isEmbeds = Object.hasOwn(embedSchema.shape, key) || key === "colour" ||
      COMPOUND.test(key);
    if (isEmbeds && hasNoValue(tree)) keys.delete(key);
  }
  // In `color: #ff8800 #orange`, drop all that follows the colour: it can only be a comment.
  for (const color of [keys.get("color"), keys.get("colour")]) {
    if (typeof color?.value === "string") color.value = color.value.replace(/^(#\w+)\s.*/, "$1");
  }
  const written = Map.groupBy(
    keys.keys(),
    (key) => key === "colour" ? "color" : COMPOUND.exec(key)?.[1].toLowerCase() ?? "",
  );
  written.delete("");
  for (const [key, others] of written) {
    const ignore = (other: string): void =>
      warn(other, `Is ignored. Write it as "${key}", once and with a value that fits.`);
    const whole = key === "color"
      ? keys.get(key) ?? keys.get("colour")!
      : joinParts(keys, key, others, ignore);
    // An invalid value under an alternative spelling gets a warning and not an error, so that a
    // file still loads if it worked on an older release, which ignores these spellings.
    const type = embedSchema.shape[key as "color"];
    conform(type, whole, [], () => {});
    const fits = type.safeParse(toValue(whole)).success && !(key === "color" && keys.has(key));
    for (const other of others) {
      if (!fits && keys.has(other)) ignore(other);
      keys.delete(other);
    }
    if (fits) keys.set(key, whole);
  }
  // YAML reads some hex colours as numbers: 008000 as 8000, and 00e100 as 0. Use the digits as they
  // were written. A value like 123456 could be decimal or hex, so it stays decimal, with a warning.
  const color = keys.get("color");
  if (/^[1-9]\d{5}$/.test(color?.written ?? "")) {
    warn("color", `Is read as a decimal number. If it is hex, write #${color!.written}.`);
  } else if (/^[\da-f]{6}$/i.test(color?.written ?? "")) color!.value = color!.written!;
}

function joinParts(
  keys: Map<string, Tree>,
  key: string,
  others: string[],
  ignore: (key: string) => void,
): Tree {
  const [whole, first] = [keys.get(key), keys.get(others[0])!];
  const parts = whole?.value instanceof Map
    ? new Map(whole.value)
    : new Map(whole && [[MAIN_PART[key], whole]]);
  for (const other of others) {
    const part = COMPOUND.exec(other)![2].toLowerCase().replace("icon", "icon_url");
    if (!parts.has(part)) parts.set(part, keys.get(other)!);
    else {
      ignore(other);
      keys.delete(other);
    }
  }
  return { ...first, written: undefined, value: parts };
}
