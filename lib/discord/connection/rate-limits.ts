/**
 * Tracks the rate limits that Discord's responses announce, to say when a request may be sent. A
 * limit applies to one route or to all requests (the global limit). There are also "blocks", in
 * which Cloudflare, in front of Discord, refuses everything from this machine's IP address.
 */
import { log, logTrouble } from "../../host/log.ts";

/** A wait of fewer milliseconds than this is routine, and is not logged. */
const LONG = 10_000;
/** If a block states no end, wait this long. The wait doubles each time, up to `LONGEST_GUESS`. */
const FIRST_BLOCK = 2000;
const LONGEST_GUESS = 15 * 60_000;
/** The longest wait during a block. Blocks are often lifted before their stated end. */
const LONGEST_BLOCK = 60 * 60_000;

export class RateLimits {
  /** For each route that is rate-limited, the time at which the limit ends. */
  #routes = new Map<string, number>();
  #globalEnd = 0;
  #block = { end: 0, tries: 0, logged: false };

  /**
   * The earliest time at which a request may be sent on this route. Pass false for `global` if the
   * global limit doesn't apply, as for a response to an interaction.
   */
  openAt(route: string, global: boolean): number {
    return Math.max(this.#routes.get(route) ?? 0, this.#block.end, global ? this.#globalEnd : 0);
  }

  /** Records what a response says about rate limits. */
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
    // A 429 without Discord's "x-ratelimit-" headers comes from Cloudflare, and means a block. A
    // 429 that doesn't say how long to wait is treated as a block too.
    if (!wait || ![...headers.keys()].some((name) => name.startsWith("x-ratelimit-"))) {
      return this.#blockAddress(wait);
    }
    const global = headers.has("x-ratelimit-global");
    if (wait >= LONG && !(global && Date.now() < this.#globalEnd)) {
      // Log only the start of the route, because the rest may contain an interaction's secret
      // token.
      const what = global ? "all requests" : route.split("/", 3).join("/");
      logTrouble(`Discord limits ${what} until ${timeIn(wait)}.`);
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
    // Requests that were in flight together all hit the same block. Count it only once, or each of
    // them would double the wait.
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
