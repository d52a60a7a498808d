/** Discord's rate limits, as its responses announce them. */
import { log } from "../../host/log.ts";

/** A shorter wait is routine, and is not logged. */
const LONG = 10_000;
const FIRST_BLOCK = 2000;
const LONGEST_GUESS = 15 * 60_000;
/** A block is often lifted before its stated end, so it is tried again after this. */
const LONGEST_BLOCK = 60 * 60_000;

export class RateLimits {
  /** When each route that is closed opens again. */
  #routes = new Map<string, number>();
  #globalEnd = 0;
  #block = { end: 0, tries: 0, logged: false };

  /** When a request may next be sent. An answer to an interaction is outside the global limit. */
  openAt(route: string, global: boolean): number {
    return Math.max(this.#routes.get(route) ?? 0, this.#block.end, global ? this.#globalEnd : 0);
  }

  heed(route: string, { status, headers }: Response, body: string): void {
    const reset = milliseconds(headers.get("x-ratelimit-reset-after"));
    if (status !== 429) {
      if (headers.get("x-ratelimit-remaining") === "0" && reset) this.#close(route, reset);
      if (Date.now() < this.#block.end) return;
      if (this.#block.logged) log("Discord accepts this address again.");
      this.#block = { end: 0, tries: 0, logged: false };
      return;
    }
    const wait = milliseconds(headers.get("retry-after")) ??
      milliseconds(/"retry_after":\s*([\d.]+)/.exec(body)?.[1]) ?? reset;
    // Cloudflare's refusal has none of Discord's own headers.
    if (!wait || ![...headers.keys()].some((name) => name.startsWith("x-ratelimit-"))) {
      return this.#blockAddress(wait);
    }
    const global = headers.has("x-ratelimit-global");
    if (wait >= LONG && !(global && Date.now() < this.#globalEnd)) {
      // The rest of an interaction's route is its token.
      const what = global ? "all requests" : route.split("/", 3).join("/");
      log(`Discord limits ${what} until ${timeIn(wait)}.`);
    }
    if (global) this.#globalEnd = Date.now() + wait;
    else this.#close(route, wait);
  }

  #close(route: string, wait: number): void {
    for (const [route, end] of this.#routes) if (end < Date.now()) this.#routes.delete(route);
    this.#routes.set(route, Date.now() + wait);
  }

  #blockAddress(stated?: number): void {
    const block = this.#block;
    // Requests that were under way together meet the same block.
    if (Date.now() < block.end) return;
    const wait = stated ?? Math.min(FIRST_BLOCK * 2 ** block.tries++, LONGEST_GUESS);
    block.end = Date.now() + Math.min(wait, LONGEST_BLOCK);
    if (block.logged || stated && stated < LONG) return;
    block.logged = true;
    const end = stated ? timeIn(wait) : `${timeIn(wait)} at least`;
    log(
      `Discord blocks this address until ${end}. On a shared host, another bot may be the cause.`,
    );
  }
}

function milliseconds(seconds?: string | null): number | undefined {
  return Number(seconds) > 0 ? Math.min(Number(seconds), 1e9) * 1000 : undefined;
}

const timeIn = (wait: number): string =>
  new Date(Date.now() + wait).toISOString().replace(/\.\d+/, "");
