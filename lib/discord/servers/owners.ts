/** Who owns the bot's application, for a config that names no `administrator`. */
import type { DiscordApplication, RestManager } from "discordeno";
import { logFailure } from "../../host/log.ts";

/** A member who has accepted the invitation to the team. */
const ACCEPTED = 2;

/** Nothing, if Discord doesn't say. */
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
