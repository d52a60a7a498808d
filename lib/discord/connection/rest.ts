/**
 * Sends the requests that discordeno's REST manager builds, with time-outs, retries and pacing. Its
 * own queue never reopens if a first request gets no response, and retries at once, for ever, a 429
 * that has no Retry-After.
 */
import { delay, type RestManager, type SendRequestOptions } from "discordeno";
import { log } from "../../host/log.ts";
import { describeFailure, type RestResult } from "../../model/failure.ts";
import { Allowance } from "./allowance.ts";
import { backoff, createPacer } from "./pace.ts";
import { RateLimits } from "./rate-limits.ts";

export interface Patience {
  timeout: number;
  /** Discord remembers a nonce for "a few minutes". A later retry could post twice. */
  giveUpAfter: number;
}

/** Just under Discord's global limit of 50 requests a second. */
const GAP = 21;
/** Discord takes no later first response to an interaction. */
const CALLBACK_LIFE = 3000;
/** A rate limit lasts past the request's deadline. */
const HELD_BACK: RestResult = { ok: false, status: 429, withheld: true };
/** The request's signal has called it off, because a newer answer takes over. It has no status. */
const CANCELLED: RestResult = { ok: false, status: 0, withheld: true };

/** Answers to interactions are outside the global limit, and wait for nothing else. */
const isUrgent = ({ runThroughQueue }: SendRequestOptions): boolean => runThroughQueue === false;

/** A post has a signal if a newer answer may call it off before it is sent. */
const signalOf = (request: SendRequestOptions): AbortSignal | undefined =>
  Object(request.requestBodyOptions).signal;

/**
 * If a connection drops, Deno's `fetch` sends a text body again without telling us. We could then
 * call off a post that Discord already has, and never learn its ID. It doesn't repeat a Blob.
 */
const sentOnce = (body: RequestInit["body"]): RequestInit["body"] =>
  typeof body === "string" ? new Blob([body]) : body;

export function addRetries(
  rest: RestManager,
  { timeout, giveUpAfter }: Patience = { timeout: 10_000, giveUpAfter: 120_000 },
): void {
  const limits = new RateLimits();
  const allowance = new Allowance();
  const globalTurn = createPacer(GAP);
  const lastOnRoute = new Map<string, Promise<void>>();
  let client = Deno.createHttpClient({});

  async function send(request: SendRequestOptions, route: string): Promise<RestResult> {
    const used = client;
    const signal = AbortSignal.timeout(timeout);
    try {
      const init: RequestInit = rest.createRequestBody(request.method, request.requestBodyOptions);
      const url = `${rest.baseUrl}/v${rest.version}${request.route}`;
      if (signalOf(request)) init.body = sentOnce(init.body);
      const response = await fetch(url, { ...init, client, signal });
      const { ok, status } = response;
      const body = await response.text();
      limits.heed(route, response, body);
      if (!isUrgent(request)) allowance.count(route, status);
      return { ok, status, body: body || undefined };
    } catch {
      // A time-out only resets an HTTP/2 stream, and the next request would take the same dead line.
      if (signal.aborted && client === used) {
        client = Deno.createHttpClient({});
        Deno.unrefTimer(setTimeout(() => used.close(), timeout));
      }
      return { ok: false, status: 999 };
    }
  }

  /** Waits for the rate limits, unless they last past the deadline. `signal` may call it off. */
  async function attempt(
    request: SendRequestOptions,
    route: string,
    deadline: number,
    signal?: AbortSignal,
  ): Promise<RestResult> {
    const queued = !isUrgent(request);
    const wait = (): number => limits.openAt(route, queued) - Date.now();
    do {
      if (wait() > Math.max(deadline - Date.now(), 0)) return HELD_BACK;
      if (wait() > 0) await delay(wait());
      if (queued) await globalTurn();
    } while (wait() > 0);
    if (signal?.aborted) return CANCELLED;
    // The bot can't log in again without the gateway's route.
    const permitted = !queued || route.startsWith("/gateway/") || allowance.permits(route);
    return permitted ? send(request, route) : { ok: false, status: 403, withheld: true };
  }

  async function deliver(request: SendRequestOptions, route: string): Promise<void> {
    const patience = request.route.startsWith("/interactions/") ? CALLBACK_LIFE : giveUpAfter;
    const deadline = Date.now() + patience;
    // A webhook takes no nonce, so a retry could post twice.
    const repeatable = !(request.method === "POST" && request.route.startsWith("/webhooks/"));
    const signal = signalOf(request);
    for (let failures = 0;;) {
      // After a failure, Discord may have the post all the same, and only a retry tells us its ID.
      // So from then on the request can't be called off.
      const result = await attempt(request, route, deadline, failures ? undefined : signal);
      if (result.ok) return request.resolve(result);
      if (result.status === 429 && !result.withheld) continue;
      if (result.status < 500 || !repeatable || Date.now() > deadline) {
        return request.reject(result);
      }
      if (!failures) log(`A request failed (${describeFailure({ cause: result })}). Retrying.`);
      await delay(backoff(failures++));
    }
  }

  rest.processRequest = (request) => {
    const { method, requestBodyOptions: options } = request;
    if (
      method === "POST" && /^\/channels\/\d+\/messages\??$/.test(request.route) && options?.body
    ) {
      // Makes Discord drop the second copy, should a retry follow a post whose response was lost.
      options.body = { ...options.body, enforce_nonce: true };
      options.body.nonce ??= crypto.randomUUID().slice(-25);
    }
    // discordeno's `resolve` throws on a body that is not JSON, such as a proxy's page.
    const settle = (route: string): Promise<void> =>
      deliver(request, route).catch(() => request.reject({ ok: false, status: 999 }));
    if (isUrgent(request)) return settle(request.route);
    const route = rest.simplifyUrl(request.route, method);
    const done = Promise.resolve(lastOnRoute.get(route))
      .then(() => settle(route))
      .finally(() => lastOnRoute.get(route) === done && lastOnRoute.delete(route));
    lastOnRoute.set(route, done);
    return done;
  };
}
