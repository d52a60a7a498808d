/**
 * Evaluates checks: the rules in the config about who may run a command and where, such as
 * "only these roles". The "asker" is the user who called the command.
 */
import type { Check } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { bits } from "../model/permissions.ts";
import { ID } from "../text/markup.ts";

/** Returns the first check that the asker fails, or undefined if the asker passes them all. */
export function failedCheck(checks: Check[], asker: Asker): Check | undefined {
  return checks.find((check) => !passes(check, asker));
}

/**
 * Caches the names and IDs in an asker's list of roles. Help may test thousands of commands against
 * the same list of up to 250 roles, and would otherwise rebuild the set each time.
 */
const rolesHeld = new WeakMap<object, Set<string>>();

function passes(check: Check, asker: Asker): boolean {
  const { id, channelId, guildId } = asker;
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
      return check.names.includes(channelId) || check.names.includes(channel?.categoryId ?? "") ||
        channel !== undefined && labelsOf(channel, "#").some((name) => check.names.includes(name));
    }
    case "roles": {
      const { roles = [] } = asker;
      const held = rolesHeld.getOrInsertComputed(
        roles,
        () => new Set(roles.flatMap((role) => labelsOf(role, "@"))),
      );
      return check.names.some((name) => held.has(name));
    }
    case "permissions":
      return (bits(...check.names) & ~(asker.permissions ?? 0n)) === 0n;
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
