/** Registers the config's slash commands with Discord whenever Discord's list differs from them. */
import type { RestManager } from "discordeno";
import { oneAtATime } from "../../commands/waiting.ts";
import { log } from "../../host/log.ts";
import type { LiveConfig } from "../../host/reload.ts";
import { describeFailure } from "../../model/failure.ts";
import { counted } from "../../model/phrases.ts";
import type { Registered } from "../../model/slash.ts";

const FIELDS = `name description options type integration_types contexts nsfw required choices value
  default_member_permissions min_value max_value autocomplete`.split(/\s+/);

/**
 * Turns a list of commands into a string that can be compared with another list's. Discord doesn't
 * return a list as it was sent: it adds fields, changes the order, omits or fills in defaults, and
 * strips U+FE0F (the emoji variation selector). Those differences must not count as changes.
 */
function comparableForm(commands: Registered[]): string {
  const known = JSON.parse(JSON.stringify(commands, FIELDS)) as Registered[];
  const unset = (value: unknown): boolean =>
    value === null || value === false || Array.isArray(value) && !value.length;
  return known.map((command) => JSON.stringify(command, (_, v) => unset(v) ? undefined : v))
    .map((text) => text.replaceAll("\ufe0f", "")).sort().join();
}

/** Returns a function that updates Discord's list. Its calls run one at a time, in order. */
export function createRegistrar(
  rest: RestManager,
  live: LiveConfig,
): (applicationId: string) => void {
  const inOrder = oneAtATime();
  /**
   * Whether the config has had a "slash" key at any time since the bot started. Until it has,
   * Discord's list is left alone, because another program may have registered those commands.
   */
  let managing = false;

  async function sync(route: string): Promise<void> {
    const { config, slash } = live.catalog;
    managing ||= config.slash !== undefined;
    if (!managing) return;
    const wanted = slash?.registration ?? [];
    const all = await rest.makeRequest<Registered[]>("GET", `${route}?with_localizations=true`);
    if (comparableForm(all.filter(({ type }) => type === 1)) === comparableForm(wanted)) return;
    // A PUT replaces all of the application's commands. Send back those that are not slash commands
    // (type 1), such as context-menu commands, or they would be deleted.
    await rest.put(route, { body: [...wanted, ...all.filter(({ type }) => type !== 1)] });
    log(`Registered ${counted(wanted.length, "slash command")}.`);
  }

  return (applicationId) => {
    inOrder(() => sync(`/applications/${applicationId}/commands`)).catch((error) =>
      log(`Failed to register the slash commands: ${describeFailure(error)}. Chat commands go on.`)
    );
  };
}
