/**
 * Evaluates checks: the rules in the config about who may run a command and where, such as
 * "only these roles". The "asker" is the user who called the command.
 */
import type { Check } from "../model/command.ts";
import { type Asker, plainAsker } from "../model/message.ts";
import { bits } from "../model/permissions.ts";
import { ID } from "../text/markup.ts";

/** Returns the first check that the asker fails, or undefined if the asker passes them all. */
export function failedCheck(checks: Check[], asker: Asker): Check | undefined {
  return checks.find((check) => !passes(check, asker));
}

/** Whether the asker fails these checks only because their server is not trusted. */
export function lacksOnlyTrust(checks: Check[], asker: Asker): boolean {
  return !asker.isTrusted && !failedCheck(checks, { ...plainAsker(asker), isTrusted: true });
}

/**
 * Caches the names and IDs in an asker's list of roles. Help may test thousands of commands against
 * the same list of up to 250 roles, and would otherwise rebuild the set each time.
 */
const rolesHeld = new WeakMap<object, Set<string>>();

function passes(check: Check, asker: Asker): boolean {
  const { id, channelId, guildId, isTrusted = false } = asker;
  // An ID is unique in all of Discord, so it is safe in any server.
  const usable = (names: string[]): string[] =>
    isTrusted ? names : names.filter((name) => ID.test(name));
  if (check.type === "any") return check.of.some((checks) => !failedCheck(checks, asker));
  if (asker.operator) return check.type !== "dmOnly";
  switch (check.type) {
    case "guildOnly":
      return guildId !== undefined;
    case "dmOnly":
      return guildId === undefined;
    case "nsfw":
      return asker.channel?.nsfw === true;
    case "ownerOnly":
      return check.names.includes(id) || Boolean(check.application && asker.ownsApplication);
    case "channels": {
      const { channel } = asker;
      const labels = [channelId, channel?.categoryId, ...channel ? labelsOf(channel, "#") : []];
      return usable(check.names).some((name) => labels.includes(name));
    }
    case "roles": {
      const { roles = [] } = asker;
      const held = rolesHeld.getOrInsertComputed(
        roles,
        () => new Set(roles.flatMap((role) => labelsOf(role, "@"))),
      );
      return usable(check.names).some((name) => held.has(name));
    }
    case "permissions":
      return isTrusted && (bits(...check.names) & ~(asker.permissions ?? 0n)) === 0n;
  }
}

/**
 * Returns the strings by which a check can refer to a role or a channel: its ID, its name, and its
 * name after `mark` ("@" or "#"). A name that looks like an ID is left out, or someone could pass a
 * check by naming a role after another role's ID.
 */
export function labelsOf({ id, name }: { id: string; name: string }, mark: string): string[] {
  return name === "" || ID.test(name) ? [id] : [id, name, mark + name];
}
