/**
 * Discord bans an address that gets 10,000 refusals in 10 minutes. Well before that, requests go
 * only where they are known to work. discordeno's own guard stops every request, without a word.
 */
import { log } from "../../host/log.ts";
import { setBounded } from "../../model/bounded.ts";

export interface Allowance {
  permits(route: string): boolean;
  count(route: string, status: number): void;
}

const WINDOW = 10 * 60_000;
const REFUSALS = 1000;
/** Routes that are remembered as working. Past `REFUSALS`, each of them can be refused once more. */
const WORKING_ROUTES = 3000;

export function createAllowance(): Allowance {
  const working = new Map<string, true>();
  let window = { end: 0, refusals: 0, refused: new Set<string>() };
  return {
    permits(route): boolean {
      if (Date.now() > window.end || window.refusals < REFUSALS) return true;
      return working.has(route) && !window.refused.has(route);
    },
    count(route, status): void {
      if (status < 400) setBounded(working, route, true, WORKING_ROUTES);
      if (status !== 401 && status !== 403) return;
      if (Date.now() > window.end) {
        window = { end: Date.now() + WINDOW, refusals: 0, refused: new Set() };
      }
      window.refused.add(route);
      window.refusals++;
      if (window.refusals !== REFUSALS) return;
      const end = new Date(window.end).toISOString();
      log(
        `Discord refused ${REFUSALS} requests. Until ${end}, answering only where that has worked.`,
      );
    },
  };
}
