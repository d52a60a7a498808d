/**
 * Time-outs, retries and pacing for discordeno's REST manager, which still builds and sends each
 * request and tracks the rate limits. Its per-route queue is replaced: that one never reopens if
 * its first request gets no response, and polls only once a second.
 */
import { delay, type RestManager, type SendRequestOptions } from "discordeno";
import { log } from "../../host/log.ts";
import { backoff, createPacer } from "./pace.ts";

export interface Patience {
  timeout: number;
  /** Discord remembers a nonce for "a few minutes". A later retry could post twice. */
  giveUpAfter: number;
}

/** `status` is 999, as discordeno has it, when there was no response. */
interface Outcome {
  ok: boolean;
  status: number;
  body?: string;
}

/** Just under Discord's global limit of 50 requests a second. */
const GAP = 21;

/** Answers to interactions are outside the global limit, and wait for nothing else. */
const isUrgent = ({ runThroughQueue }: SendRequestOptions): boolean => runThroughQueue === false;

export function addRetries(
  rest: RestManager,
  { timeout, giveUpAfter }: Patience = { timeout: 10_000, giveUpAfter: 120_000 },
): void {
  const { createRequestBody, processHeaders } = rest;
  const identifier = `Bot ${rest.token}`;
  const globalTurn = createPacer(GAP);
  const lastOnRoute = new Map<string, Promise<void>>();

  rest.createRequestBody = (method, options) => ({
    ...createRequestBody.call(rest, method, options),
    signal: AbortSignal.timeout(timeout),
  });

  // discordeno heeds Retry-After only on a global limit, and retries other such 429s too soon.
  rest.processHeaders = (url, headers, id) => {
    const bucket = processHeaders(url, headers, id);
    const wait = Number(headers.get("retry-after")) * 1000;
    if (wait && !rest.checkRateLimits(url, identifier)) {
      rest.rateLimitedPaths.set(identifier + url, { url, resetTimestamp: Date.now() + wait });
      if (!rest.processingRateLimitedPaths) rest.processRateLimitedPaths();
    }
    return bucket;
  };

  async function turnOn(route: string): Promise<void> {
    do {
      const wait = rest.checkRateLimits(route, identifier);
      if (wait) await delay(wait);
      await globalTurn();
    } while (rest.checkRateLimits(route, identifier));
  }

  async function attempt(request: SendRequestOptions, route: string): Promise<Outcome> {
    if (!isUrgent(request)) await turnOn(route);
    await rest.invalidBucket.waitUntilRequestAvailable();
    return new Promise((resolve) => {
      const retryRequest = (): Promise<void> =>
        Promise.resolve(resolve({ ok: false, status: 429 }));
      rest.sendRequest({ ...request, resolve, reject: resolve, retryRequest })
        .catch(() => resolve({ ok: false, status: 999 }));
    });
  }

  async function deliver(request: SendRequestOptions, route: string): Promise<void> {
    const deadline = Date.now() + giveUpAfter;
    for (let failures = 0;;) {
      const outcome = await attempt(request, route);
      if (outcome.ok) return request.resolve(outcome);
      if (outcome.status === 429 && !isUrgent(request)) continue;
      // A webhook takes no nonce, so a retry could post twice.
      const repeatable = !(request.method === "POST" && request.route.startsWith("/webhooks/"));
      const again = outcome.status === 429 || outcome.status >= 500 && repeatable;
      if (!again || Date.now() > deadline) return request.reject(outcome);
      if (!failures) log(`A request failed (${describeFailure({ cause: outcome })}). Retrying.`);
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
    const route = rest.simplifyUrl(request.route, method);
    if (isUrgent(request)) return deliver(request, route);
    const done = Promise.resolve(lastOnRoute.get(route))
      .then(() => deliver(request, route))
      .catch(() => request.reject({ ok: false, status: 999 }))
      .finally(() => lastOnRoute.get(route) === done && lastOnRoute.delete(route));
    lastOnRoute.set(route, done);
    return done;
  };
}

/** The HTTP status of a failed request, and Discord's own code and message. */
export function causeOf(error: unknown): { status?: number; code?: number; message?: string } {
  const { status, body = "" }: Partial<Outcome> = Object(Object(error).cause);
  try {
    const { code, message } = JSON.parse(body);
    return { status, code, message };
  } catch {
    return { status };
  }
}

export function describeFailure(error: unknown): string {
  const { status, message = "" } = causeOf(error);
  if (status === 999) return "no response from Discord";
  return status ? `HTTP ${status} ${message}`.trim() : String(error);
}
