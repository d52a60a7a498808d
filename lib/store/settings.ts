/** Changes single keys of front matter, and leaves the rest as it was typed. */
import { stringify } from "yaml";
import { readMarkdown } from "../config/markdown.ts";
import { toValue } from "../config/tree.ts";

export const joinSource = (matter: string, body: string): string =>
  matter || body.startsWith("---") ? `---\n${matter}---\n${body}` : body;

/**
 * Front matter that can't be changed line by line: it is indented, has anchors or `embed`, or has a
 * line that is no key, item or comment.
 */
const KNOTTED =
  /^(?:\s*#.*\n|\s*\n)*[ \t]+[^\s#]|[\s[,]&\w|(?<=^|\n)(?:embed\b|(?![\s#]|- |\w[\w.-]* *:).)/;

/** Takes keys out, also from `embed`, and adds `settings`. An error stays, to be reported. */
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
  const { tree, definition } = readMarkdown({ file: "", text: joinSource(matter, "") }, "");
  if (!definition) return matter;
  const all = Object(toValue(tree));
  for (const key of keys) for (const from of [all, all.embed]) delete from?.[key];
  return yamlOf({ ...all, ...settings });
}
