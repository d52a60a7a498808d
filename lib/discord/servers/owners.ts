/**
 * Asks Discord who owns the bot's application. If the config names no `administrator`, the owners
 * take that role, and the bot trusts the servers that they own.
 */
import { delay, type DiscordApplication, type RestManager } from "discordeno";
import { logFailure } from "../../host/log.ts";
import { causeOf } from "../../model/failure.ts";
import { backoff } from "../connection/pace.ts";

/** The `membership_state` of a team member who has accepted the invitation. */
const ACCEPTED = 2;
/** The longest wait between two requests, in milliseconds. */
const LONGEST_WAIT = 30_000;

/** Returns the owners' user IDs. It keeps asking until Discord has named someone. */
export async function learnOwners(rest: RestManager): Promise<string[]> {
  for (let failures = 0;; failures++) {
    const owners = await fetchOwners(rest).catch((error) => {
      // A wrong token also fails the login, which then says how to fix it.
      if (causeOf(error).status !== 401) logFailure("learn who owns the application", error);
    });
    if (owners?.length) return owners;
    await delay(backoff(failures, LONGEST_WAIT));
  }
}

/** If a team owns the application, its owner counts, and so do members who aren't read-only. */
async function fetchOwners(rest: RestManager): Promise<string[]> {
  const { owner, team } = await rest.makeRequest<DiscordApplication>(
    "GET",
    "/oauth2/applications/@me",
  );
  const members = team?.members.filter(({ membership_state, role, user }) =>
    membership_state === ACCEPTED && (role !== "read_only" || user.id === team.owner_user_id)
  );
  return (members?.map(({ user }) => user) ?? [owner]).flatMap((user) => user?.id ?? []);
}
