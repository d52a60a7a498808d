/**
 * Decides which servers the bot trusts (see `Asker.isTrusted`), and tells the bot's owner about the
 * others. A server is trusted if the administrator owns it, or if `trustedGuilds` lists it.
 */
import { LimitedLog } from "../../host/limited-log.ts";
import { log } from "../../host/log.ts";
import type { LiveConfig } from "../../host/reload.ts";
import { isAdministrator } from "../../model/catalog.ts";
import type { Asker } from "../../model/message.ts";
import type { Guilds } from "./guilds.ts";

export class Trust {
  // Two logs, so that a bot which is in many servers still has room for its refusals.
  #newcomers = new LimitedLog("servers that are not trusted", log);
  #refusals = new LimitedLog("refusals in servers that are not trusted", log);
  /** The IDs of the servers that `notice` has logged. */
  #noticed = new Set<string>();

  constructor(readonly live: LiveConfig, readonly guilds: Guilds) {}

  /** Sets whether the asker owns the bot's application, and whether their server is trusted. */
  vouchFor(asker: Asker): void {
    asker.ownsApplication = this.live.owners?.includes(asker.id);
    asker.isTrusted = asker.guildId !== undefined && this.#trusts(asker.guildId);
  }

  /** Logs a server once, if it is not trusted and some check of the config can't pass there. */
  notice(id: string): void {
    const isInVain = this.#noticed.has(id) || !this.live.catalog.needsTrust || this.#mayBeOwn();
    if (isInVain || this.#trusts(id)) return;
    this.#noticed.add(id);
    this.#newcomers.write(() => `warning: The ${this.#describe(id)}`);
  }

  logRefusal(id: string): void {
    this.#refusals.writeOnce(id, () => `Refused a command, because the ${this.#describe(id)}`);
  }

  #trusts(id: string): boolean {
    const { catalog: { config }, owners } = this.live;
    if (config.trustedGuilds === "all" || [config.trustedGuilds].flat().includes(id)) return true;
    // Discord doesn't say who owns a server that has only the bot's slash commands.
    const ownerId = this.guilds.get(id)?.ownerId;
    return ownerId !== undefined && isAdministrator(config, ownerId, owners);
  }

  /** Whether any server may yet turn out to be the administrator's. */
  #mayBeOwn(): boolean {
    return this.live.catalog.needsOwner && !this.live.owners;
  }

  #describe(id: string): string {
    const name = this.guilds.get(id)?.name;
    const server = name ? `server ${JSON.stringify(name)} (${id})` : `server ${id}`;
    const unsure = this.#mayBeOwn() ? " Discord has not yet said who owns the application." : "";
    return `${server} is not trusted, so permissions and the names of roles and channels pass no ` +
      `check there.${unsure} If its staff may read your restricted answers, add its ID to the ` +
      `config's list "trustedGuilds". If there is no such list yet, paste this below the { that ` +
      `opens the config: "trustedGuilds": ["${id}"],`;
  }
}
