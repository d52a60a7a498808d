/** Who may run a command. Any code that needs to know whether something is restricted asks here. */
import type { Check } from "./command.ts";

export type Audience =
  | { type: "everyone" }
  /** The command is disabled, or it is switched off because its restriction is broken. */
  | { type: "nobody" }
  /** Only those who pass all of these checks. */
  | { type: "restricted"; checks: Check[] };

/**
 * Works for a command, whose `checks` include its category's and the top level's, and for a category.
 *
 * `among` narrows the question to the people who pass those checks. For example, with the checks at
 * the top of the config, "everyone" means everyone who can use the bot at all.
 */
export function audienceOf(
  { checks, disabled }: { checks: Check[]; disabled?: boolean },
  among: Check[] = [],
): Audience {
  if (disabled) return { type: "nobody" };
  const further = checks.filter((check) => !isImplied(check, among));
  return further.length ? { type: "restricted", checks: further } : { type: "everyone" };
}

/** Whether `audienceOf` gives "everyone". */
export const isPublic = (...question: Parameters<typeof audienceOf>): boolean =>
  audienceOf(...question).type === "everyone";

/** Whether someone who passes all the checks in `by` is sure to pass `check` as well. */
function isImplied(check: Check, by: Check[]): boolean {
  if (!("names" in check)) return by.some((each) => JSON.stringify(each) === JSON.stringify(check));
  const lists = by.flatMap((each) => each.type === check.type ? [new Set(each.names)] : []);
  // A user needs all of the permissions in a list, but only one of its roles or channels.
  return check.type === "permissions"
    ? check.names.every((name) => lists.some((list) => list.has(name)))
    : lists.some((list) => list.isSubsetOf(new Set(check.names)));
}
