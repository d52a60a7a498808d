/**
 * Writes and reads snapshot files, which hold a saved description of a bot as named sections of
 * text. The format is the one that Deno's `assertSnapshot` writes, so that the project's own test
 * can share a file with the `snapshots` command. The file is JavaScript, but this code never runs
 * it.
 */
import type { Section } from "./sections.ts";

const HEAD = "export const snapshot = {};\n";
const ENTRY = /^snapshot\[`([^`]*) 1`\] = `([^`\\]*(?:\\[^][^`\\]*)*)`;$/gm;

export function formatSnapshots(sections: Section[]): string {
  const entries = sections.map(({ name, text }) => {
    const escaped = text.replace(/[\\`$]/g, "\\$&");
    return `snapshot[\`${name} 1\`] = \`${text.includes("\n") ? `\n${escaped}\n` : escaped}\`;\n`;
  });
  return [HEAD, ...entries].join("\n");
}

/**
 * Returns each section's text by its name, or undefined if the file is damaged, for example by a
 * merge conflict.
 */
export function parseSnapshots(file: string): Map<string, string> | undefined {
  const text = file.replace(/\r\n?/g, "\n");
  if (text.replace(ENTRY, "").trim() !== HEAD.trim()) return;
  return new Map(
    text.matchAll(ENTRY).map(([, name, escaped]) => [
      name,
      escaped.replace(/^\n([^]*)\n$/, "$1").replace(/\\([^])/g, "$1"),
    ]),
  );
}
