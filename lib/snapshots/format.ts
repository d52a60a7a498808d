/**
 * Writes and reads snapshot files, which hold a saved description of a bot as named sections of
 * text. The format is the one that Deno's `assertSnapshot` writes, so that the project's own test
 * can share a file with the `snapshots` command. The file is JavaScript, but this code never runs
 * it.
 */

/** Each section's text, by the section's name. */
export type Sections = Map<string, string>;

/** This section holds the version of the other sections' layout. */
export const FORMAT = "the format";
export const SETTINGS = "the settings";
export const COMMANDS = "the commands";
export const TEXT_ONLY = "the Text-only section";
export const HELP = "the whole help";
export const CONFIG_ANSWERS = "the config's answers";
export const FILE_ANSWERS = "the Markdown answers";
export const ANSWERS = [CONFIG_ANSWERS, FILE_ANSWERS];
export const SLASH = "the slash commands";
export const WARNINGS = "the warnings";

/** Releases 1.1.0 and 1.2.0 write versions 1 and 2, and don't say so in the file. */
export const VERSION = 3;

export const isFromEarlierRelease = (saved: Sections): boolean => !saved.has(FORMAT);

const HEAD = "export const snapshot = {};\n";
const ENTRY = /^snapshot\[`([^`]*) 1`\] = `([^`\\]*(?:\\[^][^`\\]*)*)`;$/gm;
const CONFLICT = /(?:^|\n)<{7} /;
const EMPTY = "(none)";

/**
 * Joins lines into a section's text, in a form that is the same after being saved and read back: a
 * UTF-8 file can't hold half of a surrogate pair, and Git may change line endings.
 */
export const toText = (lines: string[]): string =>
  lines.join("\n").toWellFormed().replace(/\r\n?/g, "\n") || EMPTY;

/**
 * Like `toText`, but no line ends in white space, which text editors and Git hooks remove.
 *
 * `formatSnapshots` writes a text of only one line on the same line as the section's name. Any two
 * edits would conflict there, so this adds a line break to keep the text on lines of its own.
 */
export function toTidyText(lines: string[]): string {
  return `${toText(lines).split("\n").map((line) => line.trimEnd()).join("\n")}\n`;
}

/** Indents any line of the owner's that would be taken for the marker of a merge conflict. */
export const withoutMarkers = (text: string): string => text.replace(/(?<=^|\n)<{7}/g, " $&");

/** The lines of a section that `toText` or `toTidyText` has made. */
export function linesOf(text = EMPTY): string[] {
  const lines = text.replace(/\n$/, "");
  return lines === EMPTY ? [] : lines.split("\n");
}

export function formatSnapshots(sections: Sections): string {
  const entries = Array.from(sections, ([name, text]) => {
    const escaped = text.replace(/[\\`$]/g, "\\$&");
    return `snapshot[\`${name} 1\`] = \`${text.includes("\n") ? `\n${escaped}\n` : escaped}\`;\n`;
  });
  return [HEAD, ...entries].join("\n");
}

type Fault = "is damaged" | "has a merge conflict" | "is from a later release of the bot";

/** Returns the sections of a snapshot file, or what is wrong with the file. */
export function parseSnapshots(file: string): Sections | Fault {
  const text = file.replace(/\r\n?/g, "\n");
  if (text.replace(ENTRY, "").trim() !== HEAD.trim()) {
    return CONFLICT.test(text) ? "has a merge conflict" : "is damaged";
  }
  const sections: Sections = new Map(
    text.matchAll(ENTRY).map(([, name, escaped]) => [
      name,
      escaped.replace(/^\n([^]*)\n$/, "$1").replace(/\\([^])/g, "$1"),
    ]),
  );
  // Earlier releases save an owner's texts as they are. In the sections that hold those, a marker
  // may just be part of an answer about Git.
  const searched = isFromEarlierRelease(sections) ? [SETTINGS, COMMANDS, SLASH] : sections.keys();
  if (searched.some((name) => CONFLICT.test(sections.get(name) ?? ""))) {
    return "has a merge conflict";
  }
  return Number(sections.get(FORMAT)) > VERSION ? "is from a later release of the bot" : sections;
}
