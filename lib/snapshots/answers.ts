/**
 * Writes commands' answers as lines for a snapshot file, and reads them back. An answer starts with
 * the command's name and its weight in a random choice, and its further lines are indented:
 *
 *     !lunch (1): Soup,
 *       with bread
 *     !lunch (3): Pizza
 *     !lunch (embed): {"title":"Today"}
 */
import type { Command, Option } from "../model/command.ts";

export interface SavedAnswer {
  options: Option[];
  /** The embed, as JSON. */
  embed?: string;
}

const INDENT = "  ";
const LABEL = / \((embed|[\d.e+-]+)\):(?: |$)/g;

/**
 * Splits a line that starts an answer. A name may itself look like a name and a weight, as in
 * "!rule (1): spam", so the longest one that is among `names` is preferred.
 */
export function readStart(
  line: string,
  names: Set<string>,
): { name: string; label: string; text: string } | undefined {
  const readings = Array.from(line.matchAll(LABEL), ({ 0: found, 1: label, index }) => ({
    name: line.slice(0, index),
    label,
    text: line.slice(index + found.length),
  }));
  return readings.findLast(({ name }) => names.has(name)) ?? readings[0];
}

/**
 * Ends a line with ¶ if it ends in white space, which a text editor could remove from the file.
 * A line that ends in ¶ gets another, so that reading can always take one off.
 */
const markEnd = (line: string): string => /[\s¶]$/.test(line) ? `${line}¶` : line;

export function answerLines(name: string, { response }: Command): string[] {
  if (response.type !== "text") return [];
  const lines = response.options.flatMap(({ option, weight }) => {
    const [first, ...more] = option.split(/\r\n?|\n/).map(markEnd);
    return [`${name} (${weight}): ${first}`, ...more.map((line) => INDENT + line)];
  });
  return response.embed ? [...lines, `${name} (embed): ${JSON.stringify(response.embed)}`] : lines;
}

/** Returns the answers by the names of their commands. `names` are those of all the commands. */
export function readAnswers(lines: string[], names: Set<string>): Map<string, SavedAnswer> {
  const answers = new Map<string, SavedAnswer>();
  // If the file was edited by hand, it may have text before the start of any answer.
  let current: Option = { option: "", weight: 1 };
  for (const line of lines.map((line) => line.replace(/¶$/, ""))) {
    const start = line.startsWith(INDENT) ? undefined : readStart(line, names);
    if (!start) {
      current.option += `\n${line.replace(/^ {2}/, "")}`;
      continue;
    }
    const { name, label, text } = start;
    const answer = answers.getOrInsert(name, { options: [] });
    if (label === "embed") answer.embed = text;
    else answer.options.push(current = { option: text, weight: Number(label) });
  }
  return answers;
}
