/** Who may run a command, and where. */
import type { Check } from "../model/command.ts";
import type { Asker } from "../model/message.ts";
import { bits } from "../model/permissions.ts";
import { ID } from "../text/markup.ts";

/** The first check that the asker doesn't pass. */
export function failedCheck(checks: Check[], asker: Asker): Check | undefined {
  return checks.find((check) => !passes(check, asker));
}

function passes(check: Check, asker: Asker): boolean {
  const { id, channelId, guildId, channel, roles = [], permissions = 0n } = asker;
  if (check.type === "any") return check.of.some((checks) => !failedCheck(checks, asker));
  if (asker.operator) return check.type !== "dmOnly";
  switch (check.type) {
    case "guildOnly":
      return guildId !== undefined;
    case "dmOnly":
      return guildId === undefined;
    case "nsfw":
      return channel?.nsfw === true;
    case "ownerOnly":
      return check.names.includes(id) || Boolean(check.application && asker.ownsApplication);
    case "channels":
      return check.names.includes(channelId) || check.names.includes(channel?.categoryId ?? "") ||
        channel !== undefined && isAmong(channel, "#", check.names);
    case "roles":
      return roles.some((role) => isAmong(role, "@", check.names));
    case "permissions":
      return (bits(...check.names) & ~permissions) === 0n;
  }
}

/** Whether a role or channel is listed. A name that is an ID doesn't count: it could pose as another. */
function isAmong(
  { id, name }: { id: string; name: string },
  mark: string,
  names: string[],
): boolean {
  return names.includes(id) ||
    name !== "" && !ID.test(name) && (names.includes(name) || names.includes(mark + name));
}
