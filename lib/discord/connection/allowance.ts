/**
 * Discord bans an address that gets 10,000 refusals in 10 minutes. Well before that, requests go
 * only where they are known to work. discordeno's own guard stops every request, without a word.
 */
import { LRUCache } from "lru-cache";
import { log } from "../../host/log.ts";

const WINDOW = 10 * 60_000;
const REFUSALS = 1000;

export class Allowance {
  /** Routes that are remembered as working. Past `REFUSALS`, each of them can be refused once more. */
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
