/** Who may run a command, and where. */
import type { Check } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { bits } from "../model/permissions.ts";
import { ID } from "../text/markup.ts";

/** The first check that the asker doesn't pass. */
export function failedCheck(checks: Check[], asker: Asker): Check | undefined {
  return checks.find((check) => !passes(check, asker));
}

/** Help checks thousands of commands against one list, of up to 250 roles. */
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

/** What a check may call a role or a channel. A name that is an ID could pose as another's. */
export function labelsOf({ id, name }: { id: string; name: string }, mark: string): string[] {
  return name === "" || ID.test(name) ? [id] : [id, name, mark + name];
}
