/** Keeps Discord's list of slash commands the same as the config's. */
import type { RestManager } from "discordeno";
import { log } from "../../host/log.ts";
import type { LiveConfig } from "../../host/reload.ts";
import { describeFailure } from "../../model/failure.ts";
import { counted } from "../../model/phrases.ts";
import type { Registered } from "../../model/slash.ts";

const FIELDS = `name description options type integration_types contexts nsfw required choices value
  default_member_permissions min_value max_value autocomplete`.split(/\s+/);

/** Discord adds fields of its own, keeps no order, leaves out or fills in defaults, and drops U+FE0F. */
function comparableForm(commands: Registered[]): string {
  const known = JSON.parse(JSON.stringify(commands, FIELDS)) as Registered[];
  const unset = (value: unknown): boolean =>
    value === null || value === false || Array.isArray(value) && !value.length;
  return known.map((command) => JSON.stringify(command, (_, v) => unset(v) ? undefined : v))
    .map((text) => text.replaceAll("\ufe0f", "")).sort().join();
}

/** Returns a function that brings the list up to date, after any earlier call of it has. */
export function createRegistrar(
  rest: RestManager,
  live: LiveConfig,
): (applicationId: string) => void {
  let last = Promise.resolve();
  /** A config that never had a "slash" key leaves alone what something else registered. */
  let managing = false;

  async function sync(route: string): Promise<void> {
    const { config, slash } = live.catalog;
    managing ||= config.slash !== undefined;
    if (!managing) return;
    const wanted = slash?.registration ?? [];
    const all = await rest.makeRequest<Registered[]>("GET", `${route}?with_localizations=true`);
    if (comparableForm(all.filter(({ type }) => type === 1)) === comparableForm(wanted)) return;
    // The overwrite would also remove context-menu commands and the like.
    await rest.put(route, { body: [...wanted, ...all.filter(({ type }) => type !== 1)] });
    log(`Registered ${counted(wanted.length, "slash command")}.`);
  }

  return (applicationId) => {
    last = last.then(() => sync(`/applications/${applicationId}/commands`)).catch((error) =>
      log(`Failed to register the slash commands: ${describeFailure(error)}. Chat commands go on.`)
    );
  };
}
