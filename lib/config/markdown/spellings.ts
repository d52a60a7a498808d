/** Reads front matter's keys and values in the other ways in which people write them. */
import { trimUnseen } from "../../text/fold.ts";
import { conform } from "../conform.ts";
import { embedSchema } from "../embed.ts";
import type { Report } from "../problems.ts";
import { hasNoValue, nodeAt, toValue, type Tree } from "../tree.ts";
import { readCurlyQuotes } from "./phones.ts";

/** `image-url`, `imageUrl`, `author.name` and `footer_icon`: an embed's key, and a part of it. */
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

/** Changes the tree. */
export function respell(tree: Tree, report: Report): void {
  const top = tree.value as Map<string, Tree>;
  const aliases = top.get("aliases");
  if (typeof aliases?.value === "string") {
    const names = aliases.value.split(/[,，、]/).map(trimUnseen).filter(Boolean)
      .map((name) => ({ ...aliases, value: unquoted(name, report) }));
    if (names.length) aliases.value = names;
  }
  respellLists(top);
  if (top.has("checks") && hasNoValue(top.get("checks")!)) {
    report("warning", ["checks"], "Has no value, and restricts nobody. Fill or remove it.");
  }
  for (const path of [[], ["embed"]]) {
    const { value: keys } = nodeAt(tree, path);
    if (path.length && keys === top || !(keys instanceof Map)) continue;
    respellEmbed(keys, (key, text) => report("warning", [...path, key], text));
  }
}

/** Other bots' files have a list for `alias`, which is our `aliases`, and for `category`. */
function respellLists(top: Map<string, Tree>): void {
  const [alias, aliases, category] = ["alias", "aliases", "category"].map((key) => top.get(key));
  if (Array.isArray(alias?.value)) {
    const others = !aliases || hasNoValue(aliases) ? [] : aliases.value;
    const all = [...Array.isArray(others) ? others : [aliases!], ...alias.value];
    top.delete("alias");
    top.set("aliases", { ...alias, value: all });
  }
  if (!Array.isArray(category?.value) || category.value.length > 1) return;
  if (category.value.length) top.set("category", category.value[0]);
  else top.delete("category");
}

function respellEmbed(keys: Map<string, Tree>, warn: (key: string, text: string) => void): void {
  for (const [key, tree] of keys) {
    const isEmbeds = Object.hasOwn(embedSchema.shape, key) || key === "colour" ||
      COMPOUND.test(key);
    if (isEmbeds && hasNoValue(tree)) keys.delete(key);
  }
  // What follows #ff8800 is a comment, however it starts.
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
    // These keys were once ignored, so a value that doesn't fit is no error now.
    const type = embedSchema.shape[key as "color"];
    conform(type, whole, [], () => {});
    const fits = type.safeParse(toValue(whole)).success && !(key === "color" && keys.has(key));
    for (const other of others) {
      if (!fits && keys.has(other)) ignore(other);
      keys.delete(other);
    }
    if (fits) keys.set(key, whole);
  }
  // YAML takes 008000 for eight thousand, and 00e100 for nothing.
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
