/**
 * Writes the report on how a bot differs from its snapshot file. That file is a saved description
 * of the bot, in sections of text such as "the commands" and "the settings".
 */
import { diffArrays } from "diff";
import { counted } from "../model/phrases.ts";
import { audienceChanges, type Listing } from "./audiences.ts";
import { COMMANDS, EMPTY, type Section, SETTINGS, WARNINGS, withoutPositions } from "./sections.ts";

/** How many lines of each section's changes are shown, unless all of them are asked for. */
const MOST_LINES = 20;

/**
 * Whether the snapshot file is from release 1.1.0, which saves no sections for the commands and the
 * settings. Only the other sections of such a file are compared.
 */
export const isFromEarlierRelease = (saved: Map<string, string>): boolean =>
  !saved.has(COMMANDS) && !saved.has(SETTINGS);

/** Returns the lines of the report, or an empty list if nothing has changed. */
export function describeChanges(
  saved: Map<string, string>,
  sections: Section[],
  { all = false } = {},
): string[] {
  const now = new Map(sections.map(({ name, text }) => [name, text]));
  const before = new Map(saved);
  // A file from release 1.1.0 has a line and a column in each warning. Remove them, or every
  // warning would count as changed.
  if (saved.has(WARNINGS)) before.set(WARNINGS, withoutPositions(saved.get(WARNINGS)!));
  const changed = sections.filter(({ name, text }) =>
    before.get(name) !== text &&
    !(isFromEarlierRelease(saved) && (name === COMMANDS || name === SETTINGS))
  );
  const who = changed.some(({ name }) => name === COMMANDS)
    ? audienceChanges(listingOf(before), listingOf(now)).map((line) => `  ${line}`)
    : [];
  return [
    ...who.length ? ["Who may run a command has changed:", ...who] : [],
    ...changed.flatMap((section) => {
      const lines = changesIn(section, before.get(section.name));
      const more = lines.length - MOST_LINES;
      if (all || more <= 0) return lines;
      return [
        ...lines.slice(0, MOST_LINES),
        `…and ${counted(more, "more line")}. Add --all to see them.`,
      ];
    }),
  ];
}

const linesOf = (text = EMPTY): string[] => text === EMPTY ? [] : text.split("\n");

function listingOf(sections: Map<string, string>): Listing {
  const prefix = /^prefixes: \["(.*?)"/m.exec(sections.get(SETTINGS) ?? "")?.[1];
  return { lines: linesOf(sections.get(COMMANDS)), prefix };
}

/**
 * Returns the changed lines of one section, under headings. The section is split into parts, one
 * for each command or setting, and each part is compared on its own. A diff of the whole text could
 * list a change under the neighbouring command.
 */
function changesIn(section: Section, savedText?: string): string[] {
  const [before, after] = [savedText, section.text].map((text) => partsOf(section, text));
  const report: string[] = [];
  let lastHeading = "";
  for (const part of new Set([...before.keys(), ...after.keys()])) {
    const [old = [], now = []] = [before.get(part), after.get(part)];
    const lines = differingLines(old, now);
    if (!lines.length) continue;
    // The first line of a part names the command. If that line has changed, the diff shows it, so
    // the heading need not name the command as well.
    const needsLabel = part && old[0] === now[0];
    const heading = `In ${section.name}${needsLabel ? `, under ${part}` : ""}:`;
    if (heading !== lastHeading) report.push(heading);
    lastHeading = heading;
    for (const line of lines) report.push(line);
  }
  return report.length ? report : [`In ${section.name}, the order or the spacing has changed.`];
}

/** Groups a section's lines by the command or setting that they describe. */
function partsOf({ partStartedBy }: Section, text?: string): Map<string, string[]> {
  const parts = new Map<string, string[]>();
  let part = "";
  for (const line of linesOf(text)) {
    part = partStartedBy?.(line) || part;
    parts.getOrInsert(part, []).push(line);
  }
  // Drop the blank line that separates a part from the next. Otherwise, adding a command at the end
  // would show as a change to the command before it.
  for (const lines of parts.values()) if (lines.at(-1) === "") lines.pop();
  return parts;
}

/**
 * Returns a diff: removed lines start with "-", and come before the added lines that replace them,
 * which start with "+".
 */
function differingLines(old: string[], now: string[]): string[] {
  const lines = diffArrays(old, now).flatMap(({ added, removed, value }) =>
    added || removed ? value.map((line) => `${added ? "+" : "-"} ${line}`.trimEnd()) : []
  );
  // Leave out added and removed blank lines, unless they are the only change.
  const withText = lines.filter((line) => line.length > 1);
  return withText.length ? withText : lines;
}
