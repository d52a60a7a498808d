/**
 * Asks Discord who owns the bot's application. This is needed when a check asks for the owners, or
 * when the config names no `administrator` and the owners take that role.
 */
import type { DiscordApplication, RestManager } from "discordeno";
import { logFailure } from "../../host/log.ts";

/** The `membership_state` of a team member who has accepted the invitation. */
const ACCEPTED = 2;

/**
 * Returns the owner's user ID or, if a team owns the application, the IDs of the team's owner and
 * of its members who have more than read-only access. If the request fails, it logs the failure and
 * returns undefined.
 */
export async function fetchOwners(rest: RestManager): Promise<string[] | undefined> {
  try {
    const { owner, team } = await rest.makeRequest<DiscordApplication>(
      "GET",
      "/oauth2/applications/@me",
    );
    const members = team?.members.filter(({ membership_state, role, user }) =>
      membership_state === ACCEPTED && (role !== "read_only" || user.id === team.owner_user_id)
    );
    return (members?.map(({ user }) => user) ?? [owner]).flatMap((user) => user?.id ?? []);
  } catch (error) {
    logFailure("learn who owns the application", error);
  }
}
