/**
 * Writes the report on how a bot differs from its snapshot file, for someone who has to approve the
 * edit. It has what the owner changed (edits.ts), and any warnings that came or went. What the bot
 * generates, such as help, is only summed up, unless nothing else has changed.
 */
import { counted, joinList } from "../model/phrases.ts";
import { createSay } from "../model/sentences.ts";
import { unescape } from "../text/markup.ts";
import { readStart } from "./answers.ts";
import { readDescription } from "./description.ts";
import { isSame, lineDifferences, textDifferences, under } from "./differences.ts";
import { describeEdits } from "./edits.ts";
import {
  ANSWERS,
  HELP,
  isFromEarlierRelease,
  linesOf,
  type Sections,
  SLASH,
  TEXT_ONLY,
  WARNINGS,
} from "./format.ts";
import { comparableWarning } from "./sections.ts";

/** How many new warnings are shown, and how many that went away, unless all are asked for. */
const MOST_WARNINGS = 4;

/**
 * Returns the lines of the report, or an empty list if nothing has changed. With `all`, the report
 * also has the generated lines that differ.
 *
 * A "layout" is the way in which a release writes a bot as sections: which sections there are, and
 * what a line in each looks like. `present` must have the same layout as `saved`, or lines would
 * differ although the bot doesn't. For a file of an earlier release, earlier.ts provides that.
 */
export function describeChanges(
  saved: Sections,
  present: Sections,
  { all = false } = {},
): string[] {
  const isEarlier = isFromEarlierRelease(present);
  const [before, after] = [saved, present]
    .map((sections) => readDescription(sections, { hasAnswers: !isEarlier }));
  const edits = describeEdits(before, after);

  // The file of an earlier release has the answers, descriptions and help texts only as plain text.
  // They can't be told from what is generated, so all the lines that differ are shown.
  const generated = [TEXT_ONLY, HELP, SLASH];
  const changed = [...isEarlier ? ANSWERS : [], ...generated]
    .map((name) => ({ name, old: plainLines(saved, name), now: plainLines(present, name) }))
    .filter(({ old, now }) => !isSame(old, now));
  const isReordered = changed.every(({ old, now }) => isSame(inAnyOrder(old), inAnyOrder(now)));
  const triggers = new Set([...before.commands, ...after.commands].map(({ trigger }) => trigger));
  const rest = all || isEarlier || !edits.length && !isReordered
    ? changed.flatMap((section) => sectionDifferences(section, triggers))
    : summary(changed.map(({ name }) => name), edits.length > 0);
  return [...edits, ...describeWarnings(saved, present, all), ...rest];
}

function describeWarnings(saved: Sections, present: Sections, all: boolean): string[] {
  // A file from release 1.1.0 has a line and a column in each warning, which don't count.
  const [old, now] = [saved, present]
    .map((sections) => new Set(linesOf(sections.get(WARNINGS)).map(comparableWarning)));
  function list(warnings: Set<string>): string[] {
    const more = warnings.size - MOST_WARNINGS;
    if (all || more <= 1) return [...warnings];
    return [
      ...warnings.values().take(MOST_WARNINGS),
      `…and ${counted(more, "more warning")}. --all shows them.`,
    ];
  }
  return [
    ...under("New warnings", list(now.difference(old))),
    ...under("Warnings that are gone", list(old.difference(now))),
  ];
}

/** White space at the end of a line counts in an answer, but not in what the bot generates. */
function plainLines(sections: Sections, name: string): string[] {
  const lines = linesOf(sections.get(name));
  return ANSWERS.includes(name) ? lines : lines.map((line) => line.trimEnd());
}

/** Sorts the lines, and the words in each, since a line of help may list several commands. */
const inAnyOrder = (lines: string[]): string[] =>
  lines.map((line) => line.split(/,? /).sort().join(" ")).sort();

/** One line that says which of the generated sections have changed. */
function summary(sections: string[], hasEdits: boolean): string[] {
  if (!sections.length) return [];
  const parts = new Set(sections.map((name) => name === SLASH ? name : "help"));
  const what = joinList([...parts], createSay());
  const change = hasEdits
    ? `This also changes ${what}.`
    : `Only the order has changed, in ${what}.`;
  return [`${change} --all shows how.`];
}

/** If a line of this section starts a page of help or an answer, returns its name. */
function partStartedBy(section: string, line: string, triggers: Set<string>): string | undefined {
  if (section === HELP) return /^##? (.+)/.exec(line)?.[1];
  if (ANSWERS.includes(section)) return readStart(line, triggers)?.name;
}

/**
 * The lines of a section that differ. Each page of help, or each answer, is compared on its own. In
 * a comparison of the whole text, a change could be listed under the neighbouring command.
 */
function sectionDifferences(
  { name, old, now }: { name: string; old: string[]; now: string[] },
  triggers: Set<string>,
): string[] {
  const [before, after] = [old, now].map((lines) => {
    let part = "";
    return Map.groupBy(lines, (line) => part = partStartedBy(name, line, triggers) ?? part);
  });
  const shared = new Set(after.keys().filter((part) => part && before.has(part)));
  const [was, is] = [before, after]
    .map((parts) => [...parts].flatMap(([part, lines]) => shared.has(part) ? [] : lines));
  // The last page has no empty line after it, which must not count as a change when one is added.
  const trimmed = (lines: string[]): string[] =>
    name === HELP && !lines.at(-1) ? lines.slice(0, -1) : lines;
  const compare = ANSWERS.includes(name) ? textDifferences : lineDifferences;
  const lines = [
    ...under(`In ${name}`, lineDifferences(trimmed(was), trimmed(is))),
    ...[...shared].flatMap((part) =>
      under(
        `In ${name}, under ${unescape(part)}`,
        compare(trimmed(before.get(part)!), trimmed(after.get(part)!)),
      )
    ),
  ];
  return lines.length ? lines : [`In ${name}, the order has changed.`];
}
