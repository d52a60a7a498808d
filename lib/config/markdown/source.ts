/**
 * Splits a Markdown command's text (its "source") into front matter and body, and joins them again.
 * The front matter is the YAML settings between two lines of `---`, and the body is the answer
 * below.
 */
import { frontMatter } from "../definitions.ts";
import { namesRestriction } from "../restrictions.ts";
import { PHONE_DASHES } from "./phones.ts";

const DASHES = new RegExp(`^---[ \\t]*$|${PHONE_DASHES.source}`, "m");

interface Parts {
  matter?: string;
  /** The line on which the front matter starts. */
  line: number;
  /** Absent if the front matter is never closed. */
  body?: string;
  bodyLine: number;
}

export function splitSource(source: string): Parts {
  const text = source.replace(/\r\n?/g, "\n");
  const [dashes = ""] = /^.*\n/.exec(text.trimStart()) ?? [];
  const opening = text.slice(0, text.length - text.trimStart().length) + dashes;
  const plain = { line: 1, body: text, bodyLine: 1 };
  if (!DASHES.test(dashes)) return plain;
  const rest = text.slice(opening.length);
  const closing = DASHES.exec(rest);
  const matter = rest.slice(0, closing?.index);
  // A phone's dashes ("—-") may be just a divider in the answer, so they open front matter only if
  // a setting follows.
  if (PHONE_DASHES.test(dashes) && !keysIn(matter).some(isSetting)) return plain;
  const line = opening.split("\n").length;
  return {
    matter,
    line,
    body: closing ? rest.slice(closing.index + closing[0].length) : undefined,
    bodyLine: line + matter.split("\n").length - 1,
  };
}

/**
 * Returns the key at the start of each line. It doesn't parse the front matter, so it also works if
 * that is invalid YAML.
 */
const keysIn = (matter: string): string[] =>
  matter.split("\n").flatMap((line) =>
    /(?<=^[{"']{0,2})[\w-]+(?=["']? *:)/.exec(line.trim()) ?? []
  );

const isSetting = (key: string): boolean =>
  Object.hasOwn(frontMatter.shape, key) || namesRestriction(key);

export function joinSource(matter: string, body: string): string {
  const looksLikeMatter = DASHES.test(body.trimStart().split("\n", 1)[0]);
  return matter || looksLikeMatter ? `---\n${matter}---\n${body}` : body;
}

/** If the whole text is one code block, returns the block's content. Otherwise returns "". */
export const insideBlock = (text: string): string =>
  /^```(?:\w*\n)?([^]*)```$/.exec(text.trim())?.[1].trim() ?? "";

/**
 * Whether the text starts with front matter that is meant for this bot. Someone may also paste
 * another program's YAML, which has lines of `---` too. We take it for that if it is a list, or if
 * none of its top-level keys is a setting of ours and the body is empty or looks like more YAML.
 */
export function hasFrontMatter(text: string): boolean {
  const { matter, body } = splitSource(text);
  if (matter === undefined || body === undefined || /^(?:\s*#.*\n)*\s*- /.test(matter)) {
    return false;
  }
  const top = matter.split("\n").filter((line) => !line.startsWith(" ")).join("\n");
  return !/^\s*(?:[a-z]\w*:|$)/.test(body) || keysIn(top).some(isSetting);
}
