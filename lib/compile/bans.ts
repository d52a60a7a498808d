/** Turns the config's `bannedUsers` into a map from user ID to the periods of that user's bans. */
import type { Problem, Report } from "../config/problems.ts";
import type { Source } from "../config/read.ts";
import { bannedUsers, type Config } from "../config/schema.ts";
import { parseTree, reportInto } from "../config/tree.ts";
import { validateAs } from "../config/validate.ts";
import type { Ban } from "../model/catalog.ts";
import { readDate } from "../text/date.ts";

const DAY = 86_400_000;

export function compileBans(
  { bannedUsers }: Pick<Config, "bannedUsers">,
  report: Report,
): Map<string, Ban[]> {
  const bans: Map<string, Ban[]> = new Map();
  for (const [i, written] of bannedUsers.entries()) {
    const ban = typeof written === "string" ? { id: written } : written;
    const timeOf = (key: "start" | "end"): number | undefined => {
      if (!ban[key]) return;
      const { time, wholeDay, isAmbiguous } = readDate(ban[key]);
      if (isAmbiguous) {
        const text = `Is read as ${
          new Date(time).toDateString()
        }. To be sure, write it like "2030-01-31".`;
        report("warning", ["bannedUsers", i, key], text);
      }
      return key === "end" && wholeDay ? time + DAY - 1 : time;
    };
    const [start, end] = [timeOf("start") ?? -Infinity, timeOf("end") ?? Infinity];
    if (start > end) {
      report(
        "warning",
        ["bannedUsers", i, "start"],
        "Is after the end, so the ban never holds. Swap the two.",
      );
    }
    bans.getOrInsert(ban.id, []).push({ start, end });
  }
  return bans;
}

/**
 * Reads a bans.json file from the original CadenceBot, which holds a list in the same form as
 * `bannedUsers`. If the file has errors, `bans` is undefined.
 */
export function readBansFile(
  { file, text }: Source,
): { bans?: Map<string, Ban[]>; problems: Problem[] } {
  const problems: Problem[] = [];
  const tree = parseTree(file, text, problems);
  if (!tree) return { problems };
  const report = reportInto(problems, tree);
  const data = validateAs(bannedUsers, tree, report);
  return {
    problems,
    bans: data &&
      compileBans({ bannedUsers: data }, (level, path, text) => report(level, path.slice(1), text)),
  };
}
