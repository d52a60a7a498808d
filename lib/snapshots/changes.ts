/**
 * Writes the report on how a bot differs from its snapshot file, for someone who has to approve the
 * edit. It has what the owner changed (edits.ts), and any warnings that came or went. What the bot
 * generates, such as help, is only summed up, unless nothing else has changed.
 */
import { counted, joinList } from "../model/phrases.ts";
import { createSay } from "../model/sentences.ts";
import { unescape } from "../text/markup.ts";
import { readDescription } from "./description.ts";
import { hunksOf, isSame, under } from "./differences.ts";
import { describeEdits } from "./edits.ts";
import {
  CONFIG_ANSWERS,
  FILE_ANSWERS,
  HELP,
  isFromEarlierRelease,
  linesOf,
  type Sections,
  SLASH,
  TEXT_ONLY,
  WARNINGS,
} from "./format.ts";
import { withoutPositions } from "./sections.ts";

/** How many new warnings are shown, and how many that went away, unless all are asked for. */
const MOST_WARNINGS = 4;

/**
 * Returns the lines of the report, or an empty list if nothing has changed. `present` must have the
 * layout of `saved`. With `all`, the report also has the generated lines that differ.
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
  const changed = [...isEarlier ? [CONFIG_ANSWERS, FILE_ANSWERS] : [], ...generated]
    .map((name) => ({ name, old: plainLines(saved, name), now: plainLines(present, name) }))
    .filter(({ old, now }) => !isSame(old, now));
  const isReordered = changed.every(({ old, now }) => isSame(old.toSorted(), now.toSorted()));
  const rest = all || isEarlier || !edits.length && !isReordered
    ? changed.flatMap(sectionDifferences)
    : summary(changed.map(({ name }) => name), edits.length > 0);
  return [...edits, ...describeWarnings(saved, present, all), ...rest];
}

function describeWarnings(saved: Sections, present: Sections, all: boolean): string[] {
  // A file from release 1.1.0 has a line and a column in each warning, which don't count.
  const [old, now] = [saved, present]
    .map((sections) => new Set(linesOf(sections.get(WARNINGS)).map(withoutPositions)));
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
  return name === CONFIG_ANSWERS || name === FILE_ANSWERS ? lines : lines.map((l) => l.trimEnd());
}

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

/** Matches the title of a page of help, or the name at the start of an answer or a slash command. */
const LABELS: Record<string, RegExp> = {
  [HELP]: /^##? (.+)/,
  [CONFIG_ANSWERS]: /^(.+?) \([\d.e+-]+\): /,
  [FILE_ANSWERS]: /^(.+?) \([\d.e+-]+\): /,
};

/** The lines of a section that differ, under headings that say which page or answer they are in. */
function sectionDifferences(
  { name, old, now }: { name: string; old: string[]; now: string[] },
): string[] {
  const labelIn = (line: string): string | undefined => LABELS[name]?.exec(line)?.[1];
  const byHeading = Map.groupBy(hunksOf(old, now), ({ at, lines }) => {
    const namesItself = lines.some((line) => labelIn(line.slice(2)));
    const label = !namesItself && labelIn(old.findLast((line, i) => i < at && labelIn(line)) ?? "");
    return `In ${name}${label ? `, under ${unescape(label)}` : ""}`;
  });
  return [...byHeading].flatMap(([heading, hunks]) =>
    under(heading, hunks.flatMap(({ lines }) => lines))
  );
}
