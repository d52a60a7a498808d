/** Snapshots of what an owner edits. A mismatch shows the lines that changed, and little else. */
import { stripVTControlCharacters } from "node:util";
import { snapshot } from "./bot.ts";

const MOST_LINES = 12;

/** Of the message of a failed snapshot, each line that differs and the one before it. */
function changedLines(message: string): string[] {
  const lines = message.split("\n");
  const differs = (line = "") => /^[+-] {3}/.test(stripVTControlCharacters(line));
  const shown = lines.filter((line, i) => differs(line) || differs(lines[i + 1]));
  if (!shown.length) return lines.slice(0, 1);
  const more = shown.length - MOST_LINES;
  return more > 0 ? [...shown.slice(0, MOST_LINES), `    …and ${more} more lines.`] : shown;
}

/** Compares all the texts, by name, and fails once. `update` is the command that accepts them. */
export async function matchSnapshots(t, texts: Record<string, string>, update: string) {
  const report: string[] = [];
  for (const [name, text] of Object.entries(texts)) {
    try {
      await snapshot(t, text, name);
    } catch (error) {
      report.push(`In ${name}:`, ...changedLines((error as Error).message));
    }
  }
  if (!report.length) return;
  const text = ["The bot has changed.", ...report, `If you meant that, run: ${update}`].join("\n");
  throw Object.assign(new Error(text), { stack: `Error: ${text}` });
}
