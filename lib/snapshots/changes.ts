/** Says how a bot differs from its saved snapshots. */
import { diffArrays } from "diff";
import { counted } from "../model/phrases.ts";
import { audienceChanges, type Listing } from "./audiences.ts";
import { COMMANDS, EMPTY, type Section, SETTINGS, WARNINGS, withoutPositions } from "./sections.ts";

/** How many lines of each section's changes are shown, unless all of them are asked for. */
const MOST_LINES = 20;

/** Release 1.1.0 saved neither of these sections. Such a file is compared on the others. */
export const isFromEarlierRelease = (saved: Map<string, string>): boolean =>
  !saved.has(COMMANDS) && !saved.has(SETTINGS);

/** The lines of the report. There are none if nothing has changed. */
export function describeChanges(
  saved: Map<string, string>,
  sections: Section[],
  { all = false } = {},
): string[] {
  const now = new Map(sections.map(({ name, text }) => [name, text]));
  const before = new Map(saved);
  // Release 1.1.0 saved each warning with its line and column.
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

/** Each command's part is compared on its own, so that no change is listed under its neighbour. */
function changesIn(section: Section, savedText?: string): string[] {
  const [before, after] = [savedText, section.text].map((text) => partsOf(section, text));
  const report: string[] = [];
  let lastHeading = "";
  for (const part of new Set([...before.keys(), ...after.keys()])) {
    const [old = [], now = []] = [before.get(part), after.get(part)];
    const lines = differingLines(old, now);
    if (!lines.length) continue;
    // The first line of a part has the command's name, so a change to that line needs no label.
    const needsLabel = part && old[0] === now[0];
    const heading = `In ${section.name}${needsLabel ? `, under ${part}` : ""}:`;
    if (heading !== lastHeading) report.push(heading);
    lastHeading = heading;
    for (const line of lines) report.push(line);
  }
  return report.length ? report : [`In ${section.name}, the order or the spacing has changed.`];
}

/** The lines of a text, by the command or setting that they are about. */
function partsOf({ partStartedBy }: Section, text?: string): Map<string, string[]> {
  const parts = new Map<string, string[]>();
  let part = "";
  for (const line of linesOf(text)) {
    part = partStartedBy?.(line) || part;
    parts.getOrInsert(part, []).push(line);
  }
  // A blank line separates two parts. Without this, adding a command would change the one before it.
  for (const lines of parts.values()) if (lines.at(-1) === "") lines.pop();
  return parts;
}

/** Old lines start with "-", and stand before the new ones, which start with "+". */
function differingLines(old: string[], now: string[]): string[] {
  const lines = diffArrays(old, now).flatMap(({ added, removed, value }) =>
    added || removed ? value.map((line) => `${added ? "+" : "-"} ${line}`.trimEnd()) : []
  );
  // Blank lines only take up room, unless nothing else has changed.
  const withText = lines.filter((line) => line.length > 1);
  return withText.length ? withText : lines;
}
