/**
 * Sends the requests that discordeno's REST manager builds, with time-outs, retries and pacing.
 * This replaces discordeno's own queue, which has two faults: it stalls for good if its first
 * request gets no response, and it retries a 429 without Retry-After immediately and endlessly.
 */
import { delay, type RestManager, type SendRequestOptions } from "discordeno";
import { logTrouble } from "../../host/log.ts";
import { describeFailure, type RestResult } from "../../model/failure.ts";
import { Allowance } from "./allowance.ts";
import { backoff, createPacer } from "./pace.ts";
import { RateLimits } from "./rate-limits.ts";

interface Patience {
  timeout: number;
  /**
   * Milliseconds after which a failing request is no longer retried. Discord recognises a repeated
   * post by its nonce for only "a few minutes", so a later retry could post twice.
   */
  giveUpAfter: number;
}

/** Milliseconds between requests, to stay just under Discord's global limit of 50 a second. */
const GAP = 21;
/** Discord accepts the first response to an interaction for only this many milliseconds. */
const CALLBACK_LIFE = 3000;
/** The result of a request that was not sent, because a rate limit lasts past its deadline. */
const HELD_BACK: RestResult = { ok: false, status: 429, withheld: true };
/**
 * The result of a request that was not sent because its signal was aborted, which happens when a
 * newer answer replaces it. There is no HTTP status, hence the 0.
 */
const CANCELLED: RestResult = { ok: false, status: 0, withheld: true };

/**
 * Whether the request responds to an interaction. Such a request is exempt from Discord's global
 * limit, and doesn't queue behind other requests.
 */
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
      // A time-out resets only this request's HTTP/2 stream, so the next request would reuse the
      // same dead connection. Switch to a new client, and close the old one once its other requests
      // have had time to end.
      if (signal.aborted && client === used) {
        client = Deno.createHttpClient({});
        Deno.unrefTimer(setTimeout(() => used.close(), timeout));
      }
      return { ok: false, status: 999 };
    }
  }

  /**
   * Waits for the rate limits and then sends the request once. It sends nothing if the limits last
   * past `deadline`, if `signal` is aborted, or if `allowance` doesn't permit the route.
   */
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
    // After many refused requests, `allowance` permits only routes that are known to work. The
    // gateway's route is exempt, because the bot can't log in again without it.
    const permitted = !queued || route.startsWith("/gateway/") || allowance.permits(route);
    return permitted ? send(request, route) : { ok: false, status: 403, withheld: true };
  }

  async function deliver(request: SendRequestOptions, route: string): Promise<void> {
    const patience = request.route.startsWith("/interactions/") ? CALLBACK_LIFE : giveUpAfter;
    const deadline = Date.now() + patience;
    // A post to a webhook, such as a later page of a slash command's answer, can't carry a nonce,
    // by which Discord would recognise a duplicate. So it is not retried here after a server error
    // or a lost response. It can still be posted twice, because `fetch` itself sends it again if
    // the connection is reset. Preventing that would lose the page whenever Discord never received
    // it.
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
      if (!failures) {
        logTrouble(`A request failed (${describeFailure({ cause: result })}). Retrying.`);
      }
      await delay(backoff(failures++));
    }
  }

  rest.processRequest = (request) => {
    const { method, requestBodyOptions: options } = request;
    if (
      method === "POST" && /^\/channels\/\d+\/messages\??$/.test(request.route) && options?.body
    ) {
      // If a post succeeds but its response is lost, the bot retries it. With `enforce_nonce`,
      // Discord sees that the nonce is the same and doesn't create a second message.
      options.body = { ...options.body, enforce_nonce: true };
      options.body.nonce ??= crypto.randomUUID().slice(-25);
    }
    // discordeno's `resolve` throws if the body is not JSON, such as a proxy's HTML page. Reject
    // the request then with 999, which is discordeno's status for "no response".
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
