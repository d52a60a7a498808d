/**
 * Works out who may run a command from its checks, the conditions that a user must meet (such as
 * having a role). All code that needs to know whether something is restricted should ask here.
 */
import type { Check } from "./command.ts";

type Audience =
  | { type: "everyone" }
  /**
   * The command is disabled, either by the owner or because an error switched it off. For example,
   * a broken restriction (a check with a mistake in it) switches a command off.
   */
  | { type: "nobody" }
  /** Only users who pass all of these checks may run the command. */
  | { type: "restricted"; checks: Check[] };

/**
 * Returns who may use a command or a category. A command's `checks` already include those of its
 * category and those at the top level of the config.
 *
 * `among` lists checks to take for granted, which are then left out of the result. Suppose that the
 * top of the config requires the role Members, and a command has no checks of its own. Normally
 * that command is "restricted" to Members. If `among` has the check for Members, the result is
 * "everyone", because the command keeps out nobody who may use the bot at all.
 */
export function audienceOf(
  { checks, disabled }: { checks: Check[]; disabled?: boolean },
  among: Check[] = [],
): Audience {
  if (disabled) return { type: "nobody" };
  const further = checks.filter((check) => !isImplied(check, among));
  return further.length ? { type: "restricted", checks: further } : { type: "everyone" };
}

/** Whether everyone may use a command or category. Takes the same arguments as `audienceOf`. */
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
