/**
 * The schema for `checks`, the setting that says who may run a command and where, and the code that
 * turns each of its keys into a `Check` that the bot can test.
 */
import * as z from "zod";
import type { Check } from "../model/command.ts";
import { PERMISSIONS } from "../model/permissions.ts";
import { flag, nonEmptyList, words } from "./fields.ts";

const SINGLE_CHECKS = {
  guildOnly: flag("Only in servers."),
  dmOnly: flag("Only in direct messages."),
  ownerOnly: flag("Only for the administrator."),
  nsfw: flag("Only in age-restricted channels."),
  channels: nonEmptyList(words).optional().describe("Only in these channels: names or IDs."),
  roles: nonEmptyList(words).optional().describe("Only with one of these roles: names or IDs."),
  permissions: nonEmptyList(z.enum(PERMISSIONS)).optional()
    .describe("Only with all of these permissions in the channel."),
};

export interface Checks extends z.output<z.ZodObject<typeof SINGLE_CHECKS>> {
  any?: Checks[];
}

export const CHECK_KEYS = [...Object.keys(SINGLE_CHECKS), "any"];

export const checksSchema: z.ZodType<Checks, Checks> = z.object({
  ...SINGLE_CHECKS,
  get any(): z.ZodType<Checks[] | undefined, Checks[] | undefined> {
    return nonEmptyList(checksSchema).optional().describe(
      "Sets of checks, of which one must pass.",
    );
  },
}, 'Expected checks, like {"roles": ["Mods"]}.').meta({ id: "checks" });

/** The config's `administrator`. If it is left out, the owner of the bot's application is meant. */
type Administrator = string | string[] | false | undefined;

/**
 * Matches the address that Discord's "Copy Link" gives for a channel, or for a message in it, and
 * captures the channel's ID.
 */
export const CHANNEL_LINK =
  /^https?:\/\/(?:\w+\.)?discord(?:app)?\.com\/channels\/\d+\/(\d+)(?:\/\d*)?$/;

/**
 * Returns the ID from a role mention, a channel mention or a channel link. Any other text is only
 * trimmed.
 */
export const nameOrId = (written: string): string =>
  written.trim().replace(/^<(?:#|@&)(\d+)>$/, "$1").replace(CHANNEL_LINK, "$1");

/**
 * Turns a `checks` setting into a list of checks. A key that is false, as in `"nsfw": false`, adds
 * no check: it doesn't require the opposite.
 */
export function toChecks(written: Checks = {}, administrator?: Administrator): Check[] {
  const { guildOnly, dmOnly, nsfw, ownerOnly, channels, roles, permissions, any } = written;
  // This type makes it a compile error to add a key to `Checks` and forget it here, which would
  // give a check that loads but restricts nobody.
  const byKey: Record<keyof Checks, Check | false | undefined> = {
    guildOnly: guildOnly && { type: "guildOnly" },
    dmOnly: dmOnly && { type: "dmOnly" },
    nsfw: nsfw && { type: "nsfw" },
    ownerOnly: ownerOnly && {
      type: "ownerOnly",
      names: administrator ? [administrator].flat() : [],
      application: administrator === undefined,
    },
    channels: channels && { type: "channels", names: channels.map(nameOrId) },
    roles: roles && { type: "roles", names: roles.map(nameOrId) },
    permissions: permissions && { type: "permissions", names: permissions },
    any: any && { type: "any", of: any.map((each) => toChecks(each, administrator)) },
  };
  return Object.values(byKey).filter((check) => !!check);
}
