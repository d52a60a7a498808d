/** A Markdown file as a command: YAML front matter, then the response. */
import { withoutCode } from "../../text/markup.ts";
import { type Definition, frontMatter } from "../definitions.ts";
import { LOOSE_KEYS } from "../embed.ts";
import { LIMITS } from "../limits.ts";
import { hasErrors, type Report } from "../problems.ts";
import { checkEncoding, type CommandFile, type Source } from "../read.ts";
import { respell } from "./spellings.ts";
import { reportInto, toValue } from "../tree.ts";
import { validateAs } from "../validate.ts";
import { parseYaml } from "./yaml.ts";

const OPENING = /^\s*---[ \t]*\n/;
const CLOSING = /^---[ \t]*$/m;
/** The lines of `aliases`, to be read on their own where the rest is no YAML. */
const ALIASES = /^( *)["']?aliases["']? *:.*\n(?:\1(?:[^\S\n]|[#\]-]).*\n|\n)*/m;

/** A source's two parts. Front matter that is never closed has no body. */
export function splitSource(source: string): { matter?: string; line: number; body?: string } {
  const text = source.replace(/\r\n?/g, "\n");
  const [opening] = OPENING.exec(text) ?? [];
  if (!opening) return { line: 1, body: text };
  const rest = text.slice(opening.length);
  const closing = CLOSING.exec(rest);
  return {
    matter: rest.slice(0, closing?.index),
    line: opening.split("\n").length,
    body: closing ? rest.slice(closing.index + closing[0].length) : undefined,
  };
}

/** Whether a body has a restriction, where front matter was meant but not opened as it must be. */
export const hasMisplacedSettings = (body: string): boolean =>
  /(?:^|[-—] )(?:checks|hidden|cooldown|category):[ \n]/m.test(body);

/** Reads a source into a definition. `limitAnchors` is for a text that was just typed in chat. */
export function readMarkdown(
  source: Source,
  name: string,
  { folder, limitAnchors }: { folder?: string; limitAnchors?: boolean } = {},
): CommandFile {
  const { file } = source;
  const problems = checkEncoding(source);
  const top = { file, line: 1, column: 1 };
  const read: CommandFile = { file, name, folder, problems, tree: { ...top, value: new Map() } };
  const report: Report = (level, path, text) => reportInto(problems, read.tree)(level, path, text);

  let { matter, line, body } = splitSource(source.text);
  const tree = matter && body !== undefined
    ? parseYaml(matter, { ...top, line }, problems, limitAnchors)
    : read.tree;
  if (!tree) return read;
  if (body === undefined || tree.value !== null && !(tree.value instanceof Map)) {
    report(
      "error",
      [],
      'A first line of --- opens front matter. Write "key: value" lines, and close it with another ---.',
    );
    return read;
  }
  if (tree.value) read.tree = tree;
  respell(read.tree, report);

  const { data } = validateAs(frontMatter, read.tree, report);
  if (body.length > LIMITS.response) {
    report("error", [], `Is too long. The limit is ${LIMITS.response} characters.`);
  }
  if (!data || hasErrors(problems)) return read;
  const isLoose = ([key]: [string, unknown]): boolean => LOOSE_KEYS.includes(key);
  const loose = Object.entries(data).filter(isLoose);
  const definition: Definition = Object.fromEntries(
    Object.entries(data).filter((e) => !isLoose(e)),
  );
  for (const [key] of loose) {
    if (definition.embed && key in definition.embed) {
      report("warning", [key], 'Is in "embed" too, which wins. Remove one.');
    }
  }
  const onlyTime = !definition.embed && loose.length === 1 && loose[0][0] === "timestamp";
  if (onlyTime) {
    report("warning", ["timestamp"], 'Is ignored: only an embed shows it. Add a "title".');
  }
  const embed = loose.length && !onlyTime
    ? { ...Object.fromEntries(loose), ...definition.embed }
    : definition.embed;
  // A save that crashed can leave a file of NULs.
  body = body.replace(/^\0+$/, "").trim();
  for (const key of ["random", "format", "alias"] as const) {
    if (body && definition[key]) {
      const or = key === "alias" ? ', or write "aliases" for more names of this file' : "";
      report("warning", [key], `Is used in place of the text below. Remove one of the two${or}.`);
    }
  }
  const hasText = body || data.random || data.format || embed?.description || embed?.fields ||
    embed?.image;
  if (embed && data.description && !hasText) {
    const text =
      "Is the line in help, and not in the answer. Write the answer's text below the second ---.";
    report("warning", ["description"], text);
  }
  read.definition = {
    format: body,
    description: embed?.title,
    category: folder,
    ...definition,
    embed,
  };
  return read;
}

/** Reads a file of `commandFolders`. One with errors still has its aliases, to keep them silent. */
export function readCommandFile(source: Source, name: string, folder?: string): CommandFile {
  const read = readMarkdown(source, name, { folder });
  if (hasMisplacedSettings(withoutCode(read.definition?.format ?? ""))) {
    reportInto(read.problems, read.tree)(
      "warning",
      [],
      "Has settings in its text, where they restrict nobody. Put them at the very top, between two lines of ---.",
    );
  }
  if (read.definition) return read;
  const aliasesOf = ({ tree }: CommandFile): unknown => Object(toValue(tree)).aliases;
  const [lines = ""] = ALIASES.exec(splitSource(source.text).matter ?? "") ?? [];
  const written = aliasesOf(read) ??
    aliasesOf(readMarkdown({ file: "", text: `---\n${lines}---` }, ""));
  const aliases = [written].flat().flatMap((alias) =>
    frontMatter.shape.aliases.safeParse([alias]).data ?? []
  );
  return { ...read, definition: { aliases } };
}
