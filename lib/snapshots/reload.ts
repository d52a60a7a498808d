/** What the log says about a reload. */
import { audienceChanges, type Bot, type CommandLine, commandLines } from "./commands.ts";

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
  return [
    ...audienceChanges(before, after).map((line) => `Changed who may run ${line}`),
    `Reloaded the config. Commands: ${counts.join(", ")}.`,
  ];
}

function contentOf({ text, command: { response, description, help } }: CommandLine): string {
  return JSON.stringify([text, response, description, help]);
}
