/** Who may run a command, and where. */
import type { Asker } from "./command.ts";
import { bits } from "./permissions.ts";
import { ID } from "./text/markup.ts";

export type Check =
  | { type: "guildOnly" | "dmOnly" | "nsfw" }
  | { type: "ownerOnly" | "channels" | "roles" | "permissions"; names: string[] }
  | { type: "any"; of: Check[][] };

/** The first check that the asker doesn't pass. */
export function failing(checks: Check[], asker: Asker): Check | undefined {
  return checks.find((check) => !passes(check, asker));
}

function passes(check: Check, asker: Asker): boolean {
  const { id, channelId, guildId, channel, roles = [], permissions = 0n } = asker;
  if (check.type === "any") return check.of.some((checks) => !failing(checks, asker));
  if (asker.operator) return check.type !== "dmOnly";
  switch (check.type) {
    case "guildOnly":
      return guildId !== undefined;
    case "dmOnly":
      return guildId === undefined;
    case "nsfw":
      return channel?.nsfw === true;
    case "ownerOnly":
      return check.names.includes(id);
    case "channels":
      return check.names.includes(channelId) || !!channel && isAmong(channel, check.names);
    case "roles":
      return roles.some((role) => isAmong(role, check.names));
    case "permissions":
      return (bits(...check.names) & ~permissions) === 0n;
  }
}

/** Naming a role after the ID of another gains nothing. */
function isAmong({ id, name }: { id: string; name: string }, names: string[]): boolean {
  return names.includes(id) || !ID.test(name) && names.includes(name);
}
