/** A command's source: front matter between two lines of dashes, then the body. */
import { frontMatter } from "../definitions.ts";
import { namesRestriction } from "../restrictions.ts";
import { PHONE_DASHES } from "./phones.ts";

const DASHES = new RegExp(`^---[ \\t]*$|${PHONE_DASHES.source}`, "m");

export interface Parts {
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
  // People also draw a rule with a phone's dashes.
  if (PHONE_DASHES.test(dashes) && !keysIn(matter).some(isSetting)) return plain;
  const line = opening.split("\n").length;
  return {
    matter,
    line,
    body: closing ? rest.slice(closing.index + closing[0].length) : undefined,
    bodyLine: line + matter.split("\n").length - 1,
  };
}

/** The word before the colon on each line, for front matter that may not be YAML. */
export const keysIn = (matter: string): string[] =>
  matter.split("\n").flatMap((line) =>
    /(?<=^[{"']{0,2})[\w-]+(?=["']? *:)/.exec(line.trim()) ?? []
  );

const isSetting = (key: string): boolean =>
  Object.hasOwn(frontMatter.shape, key) || namesRestriction(key);

export function joinSource(matter: string, body: string): string {
  const looksLikeMatter = DASHES.test(body.trimStart().split("\n", 1)[0]);
  return matter || looksLikeMatter ? `---\n${matter}---\n${body}` : body;
}

/** What is inside a text that is all one code block. */
export const insideBlock = (text: string): string =>
  /^```(?:\w*\n)?([^]*)```$/.exec(text.trim())?.[1].trim() ?? "";

/**
 * Another program's YAML also stands between lines of dashes. It is a list, or it has no setting at
 * its top and no answer below it.
 */
export function hasFrontMatter(text: string): boolean {
  const { matter, body } = splitSource(text);
  if (matter === undefined || body === undefined || /^(?:\s*#.*\n)*\s*- /.test(matter)) {
    return false;
  }
  const top = matter.split("\n").filter((line) => !line.startsWith(" ")).join("\n");
  return !/^\s*(?:[a-z]\w*:|$)/.test(body) || keysIn(top).some(isSetting);
}
