/**
 * Keeps the bot from being banned for making too many refused requests. Discord bans an IP address
 * that gets 10,000 refusals in 10 minutes. After 1,000 (HTTP 401 or 403), this allows requests only
 * on routes that have worked before, until the 10 minutes are over. discordeno has a guard of its
 * own, but that one stops every request and doesn't say so.
 */
import { LRUCache } from "lru-cache";
import { log } from "../../host/log.ts";

const WINDOW = 10 * 60_000;
const REFUSALS = 1000;

export class Allowance {
  /**
   * The routes on which a request has succeeded. They stay usable after `REFUSALS` is reached, each
   * until it is refused, so the size of this cache also limits the further refusals.
   */
  #working = new LRUCache<string, true>({ max: 3000 });
  #window = { end: 0, refusals: 0, refused: new Set<string>() };

  permits(route: string): boolean {
    const { end, refusals, refused } = this.#window;
    if (Date.now() > end || refusals < REFUSALS) return true;
    return this.#working.has(route) && !refused.has(route);
  }

  count(route: string, status: number): void {
    if (status < 400) this.#working.set(route, true);
    if (status !== 401 && status !== 403) return;
    if (Date.now() > this.#window.end) {
      this.#window = { end: Date.now() + WINDOW, refusals: 0, refused: new Set() };
    }
    this.#window.refused.add(route);
    if (++this.#window.refusals !== REFUSALS) return;
    const end = new Date(this.#window.end).toISOString();
    log(
      `Discord refused ${REFUSALS} requests. Until ${end}, answering only where that has worked.`,
    );
  }
}
