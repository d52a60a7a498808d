/** Changes single keys of front matter, and leaves the rest as it was typed. */
import { stringify } from "yaml";
import { readMarkdown } from "../config/markdown.ts";
import { toValue } from "../config/tree.ts";

export const joinSource = (matter: string, body: string): string =>
  matter || body.startsWith("---") ? `---\n${matter}---\n${body}` : body;

/** Front matter that can't be changed line by line: in braces, indented, with anchors or `embed`. */
const KNOTTED = /^(?:\s*#.*\n|\s*\n)*[ \t]+[^\s#]|(?<=^|\n)(?:[{"'?]|embed\b)|[\s[,]&\w/;

/** Takes keys out, wherever an embed's stand, and then adds `settings`. */
export function changeSettings(matter: string, without: string[], settings: object): string {
  const yamlOf = (settings: object): string => stringify(settings, { lineWidth: 0 });
  const keys = [...without, ...Object.keys(settings)];
  if (!KNOTTED.test(matter)) {
    const lines = String.raw`^(?:${
      keys.join("|") || "(?!)"
    })(?:[-_.]\w+)* *:.*\n(?:\n*(?:[^\S\n]|- ).*\n)*`;
    return matter.replace(new RegExp(lines, "gm"), "") +
      (keys.length > without.length ? yamlOf(settings) : "");
  }
  const all = Object(toValue(readMarkdown({ file: "", text: joinSource(matter, "") }, "").tree));
  for (const key of keys) for (const from of [all, all.embed]) delete from?.[key];
  return yamlOf({ ...all, ...settings });
}
