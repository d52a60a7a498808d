/** Changes single keys of front matter, and leaves the rest as it was typed. */
import { stringify } from "yaml";
import { LOOSE_KEYS } from "../embed.ts";
import { readMarkdown } from "./read.ts";
import { toValue } from "../tree.ts";

export const joinSource = (matter: string, body: string): string =>
  matter || body.startsWith("---") ? `---\n${matter}---\n${body}` : body;

/** Front matter that is indented as a whole, or has a line that is no key, item or comment. */
const NOT_BY_LINE = /^(?:[^\S\n]*(?:#.*)?\n)*[^\S\n]+[^\s#]|(?<=^|\n)(?![\s#]|- |\w[\w.-]* *:)./;
const ANCHOR = /[\s[,]&\w/;

/**
 * Takes keys out, also from `embed`, and adds `settings`. Front matter with an error stays as it is,
 * so that the error is reported.
 */
export function changeSettings(
  matter: string,
  { without = [], settings, limitAnchors }: {
    without?: string[];
    settings: object;
    limitAnchors?: boolean;
  },
): string {
  const yamlOf = (settings: object): string => stringify(settings, { lineWidth: 0 });
  const keys = [...without, ...Object.keys(settings)];
  const entries = new RegExp(
    String.raw`^(?:${keys.join("|") || "(?!)"})(?:[-_.A-Z][\w.-]*)? *:.*\n` +
      String.raw`(?:(?:#.*\n|\n)*(?:[^\S\n]|- ).*\n)*`,
    "gm",
  );
  const inEmbed = /^embed\b/m.test(matter) && keys.some((key) => LOOSE_KEYS.includes(key));
  if (!inEmbed && !NOT_BY_LINE.test(matter) && !ANCHOR.test(`${matter.match(entries)}`)) {
    return matter.replace(entries, "") + (keys.length > without.length ? yamlOf(settings) : "");
  }
  const text = joinSource(matter, "");
  const { tree, definition } = readMarkdown({ file: "", text }, "", { limitAnchors });
  if (!definition) return matter;
  const all = Object(toValue(tree));
  for (const key of keys) for (const from of [all, all.embed]) delete from?.[key];
  return yamlOf({ ...all, ...settings });
}
