/** A command's source: front matter between two lines of dashes, then the body. */
import { frontMatter } from "../definitions.ts";
import { namesRestriction } from "../doubt.ts";
import { PHONE_DASHES } from "./phones.ts";

const DASHES = new RegExp(`^---[ \\t]*$|${PHONE_DASHES.source}`, "m");

export interface Parts {
  matter?: string;
  /** The line on which the front matter starts. */
  line: number;
  /** Absent if the front matter is never closed. */
  body?: string;
}

export function splitSource(source: string): Parts {
  const text = source.replace(/\r\n?/g, "\n");
  const [dashes = ""] = /^.*\n/.exec(text.trimStart()) ?? [];
  const opening = text.slice(0, text.length - text.trimStart().length) + dashes;
  if (!DASHES.test(dashes)) return { line: 1, body: text };
  const rest = text.slice(opening.length);
  const closing = DASHES.exec(rest);
  const matter = rest.slice(0, closing?.index);
  // People also draw a rule with a phone's dashes.
  if (PHONE_DASHES.test(dashes) && !hasSetting(matter)) return { line: 1, body: text };
  return {
    matter,
    line: opening.split("\n").length,
    body: closing ? rest.slice(closing.index + closing[0].length) : undefined,
  };
}

function hasSetting(matter: string): boolean {
  const keys = matter.split("\n").flatMap((line) => /^[\w-]+(?= *:)/.exec(line.trim()) ?? []);
  return keys.some((key) => Object.hasOwn(frontMatter.shape, key) || namesRestriction(key));
}

export function joinSource(matter: string, body: string): string {
  const looksLikeMatter = DASHES.test(body.trimStart().split("\n", 1)[0]);
  return matter || looksLikeMatter ? `---\n${matter}---\n${body}` : body;
}

/** What is inside a text that is all one code block. */
export const insideBlock = (text: string): string =>
  /^```(?:\w*\n)?([^]*)```$/.exec(text.trim())?.[1].trim() ?? "";

export function hasFrontMatter(text: string): boolean {
  const { matter, body } = splitSource(text);
  return matter !== undefined && body !== undefined;
}
