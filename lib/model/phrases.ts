/**
 * Describes parameters, checks and durations in words. Help pages and the messages that refuse a
 * command both use these functions, so that they always describe a rule in the same way.
 */
import { escape, ID } from "../text/markup.ts";
import { plainText } from "../text/plain.ts";
import type { Check, Parameter } from "./command.ts";
import type { Say } from "./sentences.ts";

/** Joins items as in a sentence: "a, b and c", or "a, b or c". */
export function joinList(items: string[], say: Say, joint: "and" | "or" = "and"): string {
  const last = items[items.length - 1];
  return items.length > 1 ? say(joint, { first: items.slice(0, -1).join(", "), last }) : last;
}

/**
 * A count with its noun: "1 file", "2 files". The plural is always English, so this is only for the
 * log and the command line, whose texts the config can't replace.
 */
export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Describes the values that a parameter accepts, such as "a whole number from 1 to 9". */
export function describeParameter({ type, min, max, choices }: Parameter, say: Say): string {
  if (choices) return joinList(choices.map(escape), say, "or");
  const kind = say(
    type === "mention" ? "user" : type === "phrase" || type === "choice" ? "text" : type,
  );
  if (min === undefined) return max === undefined ? kind : say("atMost", { kind, max });
  return max === undefined ? say("atLeast", { kind, min }) : say("between", { kind, min, max });
}

/** Describes what a user needs in order to pass a check, such as "the role Mods or Admins". */
export function describeCheck(check: Check, say: Say): string {
  if (check.type === "any") {
    const ways = check.of.map((checks) =>
      joinList(checks.map((each) => describeCheck(each, say)), say)
    );
    return ways.reduce((first, last) => say("orElse", { first, last }));
  }
  if (!("names" in check) || check.type === "ownerOnly") return say(check.type);
  const mark = check.type === "roles" ? "@&" : "#";
  const names = check.names.map((name) => ID.test(name) ? `<${mark}${name}>` : escape(name));
  return say(check.type, {
    names: joinList(names, say, check.type === "permissions" ? "and" : "or"),
  });
}

/** Formats a length of time, rounded up to whole seconds, such as "1 h 30 s". */
export function duration(milliseconds: number, say: Say): string {
  let left = Math.ceil(milliseconds / 1000);
  const units = [["days", 86_400], ["hours", 3600], ["minutes", 60], ["seconds", 1]] as const;
  return units.flatMap(([unit, size]) => {
    const count = Math.floor(left / size);
    left %= size;
    return count ? say(unit, { count }) : [];
  }).join(" ");
}

/** Converts Markdown to one line of plain text. A mention becomes a generic word like "@user". */
export function plainLine(markdown: string, say: Say): string {
  const nameOf = (mark: string): string =>
    say(mark === "#" ? "someChannel" : mark === "@&" ? "someRole" : "someUser");
  return plainText(markdown, nameOf).replace(/\s+/g, " ").trim();
}
