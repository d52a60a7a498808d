/**
 * Writes the log's summary of a config reload: any changes to who may run a command, and how many
 * commands were added, changed and removed.
 */
import { audienceChanges, type Listing } from "./audiences.ts";
import { type Bot, type CommandLine, commandLines } from "./commands.ts";

export function describeReload(oldBot: Bot, newBot: Bot): string[] {
  const [before, after] = [oldBot, newBot].map(commandLines);
  const kept = [...after.keys()].filter((name) => before.has(name));
  const changed = kept.filter((name) =>
    contentOf(before.get(name)!) !== contentOf(after.get(name)!)
  );
  const counts = [
    `${after.size - kept.length} added`,
    `${changed.length} changed`,
    `${before.size - kept.length} removed`,
  ];
  const who = audienceChanges(listingOf(oldBot, before), listingOf(newBot, after));
  return [
    ...who.map((line) => `Changed who may run ${line}`),
    `Reloaded the config. Commands: ${counts.join(", ")}.`,
  ];
}

function listingOf({ config }: Bot, lines: Map<string, CommandLine>): Listing {
  return { lines: Array.from(lines.values(), ({ text }) => text), prefix: config.prefixes?.[0] };
}

function contentOf({ text, command: { response, description, help } }: CommandLine): string {
  return JSON.stringify([text, response, description, help]);
}
