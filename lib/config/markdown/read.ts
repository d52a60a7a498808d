/**
 * Reads a Markdown command, from a file or from chat: splits the front matter (the YAML settings
 * between two lines of `---`) from the body, parses and validates the settings, and reports
 * anything that would be ignored.
 *
 * It also reports "flaws": settings that were meant to restrict who may run the command, but don't
 * work as they are written.
 */
import { fold } from "../../text/fold.ts";
import { linesBefore } from "../../text/markup.ts";
import { checkConflict } from "../conflict.ts";
import { type Definition, frontMatter } from "../definitions.ts";
import { LOOSE_KEYS } from "../embed.ts";
import { LIMITS } from "../limits.ts";
import { hasErrors, type Place, type Problem, type Report } from "../problems.ts";
import { checkEncoding, type CommandFile, type Source } from "../read.ts";
import {
  categoriesInMatter,
  checksInComment,
  restrictionsInText,
  straySettingIn,
} from "../restrictions-in-text.ts";
import {
  type Flaw,
  flawInText,
  flawsInCommand,
  namesRestriction,
  toProblem,
} from "../restrictions.ts";
import { entriesOf, reportInto, toValue } from "../tree.ts";
import { validateAs } from "../validate.ts";
import { normalize } from "./normalize.ts";
import { splitSource } from "./source.ts";
import { respell } from "./spellings.ts";
import { type Origin, parseYaml } from "./yaml.ts";

const NO_MATTER =
  'A first line of --- opens front matter. Write "key: value" lines, and close it with another ---.';
const STRAY_SETTING =
  "Has settings in its text, where they do nothing. Put them at the very top, between two lines of ---.";
/**
 * Matches the `aliases` entry of front matter, so that the aliases can still be parsed when the
 * rest of the front matter is invalid YAML.
 */
const ALIASES = /^( *)["']?aliases["']? *:.*\n(?:\1(?:[^\S\n]|[#\]-]).*\n|\n)*/m;

/** Turns a flaw into a problem whose text shows how to write the restriction in front matter. */
function withRemedy(flaw: Flaw): Problem {
  const yaml = JSON.stringify(flaw.checks ?? { roles: ["Mods"] })
    .replace(/"([\w-]+)"/g, "$1").replace(":", ": ");
  const where = "at the top, between two lines of ---";
  return toProblem(flaw, `To restrict the command, write a line like checks: ${yaml} ${where}.`);
}

export function readMarkdown(
  source: Source,
  name: string,
  { origin = "saved" }: { origin?: Origin } = {},
): CommandFile {
  const { file } = source;
  const problems: Problem[] = [];
  const top = { file, line: 1, column: 1 };
  const read: CommandFile = { file, name, problems, tree: { ...top, value: new Map() } };
  const report: Report = (level, path, text) => reportInto(problems, read.tree)(level, path, text);

  const { matter = "", line, body, bodyLine } = splitSource(source.text);
  const onLine = (line: number): Place => ({ ...top, line });
  const inBody = restrictionsInText(body ?? "", { isBelowFrontMatter: bodyLine > 1 })
    .map((found) => flawInText(found, onLine(bodyLine + found.lines), []));
  const inMatter = categoriesInMatter(matter)
    .map((found) => flawInText(found, onLine(line + found.lines), []));
  // What follows is read from the raw text, since the front matter may not parse, or lack a colon.
  const firstWords = matter.match(/(?<=^[ \t{"']{0,40})[\w-]+/gm) ?? [];
  read.meansToRestrict = inBody.length > 0 || firstWords.some(namesRestriction);
  read.categoryLines = matter.split("\n").filter((line) => /categor|private/i.test(line));
  const tree = matter && body !== undefined
    ? parseYaml(normalize(matter), { ...top, line }, problems, origin)
    : read.tree;
  if (!tree) return read;
  if (body === undefined || tree.value !== null && !(tree.value instanceof Map)) {
    report("error", [], NO_MATTER);
    return read;
  }
  if (tree.value) read.tree = tree;

  const found: Flaw[] = [
    ...flawsInCommand(read.tree),
    ...checksInComment(matter).map(({ lines, quote }) => ({
      place: onLine(line + lines),
      path: [],
      cause: `Has checks inside a comment: "${quote}".`,
    })),
    ...inBody,
  ];
  const flaws = found.filter(({ category }) => category === undefined);
  if (found.length) read.meansToRestrict = true;
  problems.push(...flaws.slice(0, 20).map(withRemedy));
  // Remove each faulty key, or validation would report it again as an unknown key or a wrong value.
  for (const { path: [key] } of flaws) entriesOf(read.tree).delete(String(key));

  respell(read.tree, report);
  const data = validateAs(frontMatter, read.tree, report, { isStrict: origin === "typed" });
  if (body.length > LIMITS.response) {
    report("error", [], `Is too long. The limit is ${LIMITS.response} characters.`);
  }
  if (!data || hasErrors(problems)) return read;
  const format = body.trim();
  const definition = withEmbed(data, report);
  checkUnused(definition, format, report);
  const own = fold(definition.category?.trim() ?? "");
  read.strayCategories = [
    ...found.filter(({ category }) => category !== undefined),
    ...inMatter.filter(({ category }) => fold(category!) !== own),
  ];
  if (data.format === undefined) read.line = bodyLine + linesBefore(body, body.indexOf(format));
  return { ...read, definition: { format, ...definition } };
}

/** Front matter may have embed keys such as `title` at its top level. Moves them into `embed`. */
function withEmbed(data: Definition, report: Report): Definition {
  const isLoose = ([key]: [string, unknown]): boolean => LOOSE_KEYS.includes(key);
  const loose = Object.entries(data).filter(isLoose);
  const definition: Definition = Object.fromEntries(
    Object.entries(data).filter((entry) => !isLoose(entry)),
  );
  for (const [key] of loose.filter(([key]) => data.embed && key in data.embed)) {
    report("warning", [key], 'Is in "embed" too, which wins. Remove one.');
  }
  if (!loose.length) return definition;
  if (!data.embed && loose.every(([key]) => key === "timestamp")) {
    report("warning", ["timestamp"], 'Is ignored: only an embed shows it. Add a "title".');
    return definition;
  }
  return { ...definition, embed: { ...Object.fromEntries(loose), ...data.embed } };
}

/**
 * Warns about text that the author probably meant as the answer but that won't be sent: a body that
 * `random`, `format` or `alias` overrides, or a `description`, which only help shows.
 */
function checkUnused(definition: Definition, body: string, report: Report): void {
  for (const key of ["random", "format", "alias"] as const) {
    if (!body || !definition[key]) continue;
    const or = key === "alias" ? ', or write "aliases" for more names of this file' : "";
    report("warning", [key], `Is used in place of the text below. Remove one of the two${or}.`);
  }
  const { random, format, embed, description } = definition;
  const hasText = body || random || format || embed?.description || embed?.fields || embed?.image;
  if (embed && description && !hasText) {
    const remedy = "Write the answer's text below the second ---.";
    report("warning", ["description"], `Is the line in help, and not in the answer. ${remedy}`);
  }
}

/** Stands for a file that has this problem in place of any text. */
export function unreadFile(problem: Problem, name: string): CommandFile {
  const place = problem.place!;
  return { file: place.file, name, tree: { ...place, value: null }, problems: [problem] };
}

/**
 * Reads a Markdown file from one of the config's `commandFolders`. If the file has errors, the
 * definition that is returned holds only its aliases. The switched-off command then keeps those
 * names, so that no other command answers to them.
 */
export function readCommandFile(source: Source, name: string): CommandFile {
  const encoding = checkEncoding(source);
  // What a file that isn't plain text says about checks can't be known, so assume that it has some.
  if (hasErrors(encoding)) return { ...unreadFile(encoding[0], name), meansToRestrict: true };
  const read = readMarkdown(source, name);
  const report = reportInto(read.problems, read.tree);
  read.problems.push(...encoding, ...checkConflict(source));
  const { matter = "", body = "", bodyLine } = splitSource(source.text);
  const stray = hasErrors(read.problems) ? undefined : straySettingIn(body);
  if (stray !== undefined) report("warning", [], STRAY_SETTING, bodyLine + stray);
  if (read.definition) return read;
  const aliasesOf = ({ tree }: CommandFile): unknown => Object(toValue(tree)).aliases;
  const [lines = ""] = ALIASES.exec(matter) ?? [];
  const written = aliasesOf(read) ??
    aliasesOf(readMarkdown({ file: "", text: `---\n${lines}---` }, ""));
  const aliases = [written].flat().flatMap((alias) =>
    frontMatter.shape.aliases.safeParse([alias]).data ?? []
  );
  return { ...read, definition: { aliases } };
}
