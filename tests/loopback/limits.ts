/** Discord's rate limits: 50 requests a second in all, and a window for each route. */

export function createLimiter({ limit, window }) {
  let recent: number[] = [];
  const buckets = new Map();
  const refusal = (seconds, global, headers) =>
    Response.json({ message: "You are being rate limited.", retry_after: seconds, global }, {
      status: 429,
      headers: { ...headers, "retry-after": `${Math.ceil(seconds)}` },
    });

  /** A 429 response, or the headers for the route's own response. */
  return (route) => {
    const now = Date.now();
    recent = recent.filter((at) => at > now - 1000);
    if (recent.length >= 50) {
      return refusal(1, true, { "x-ratelimit-global": "true", "x-ratelimit-scope": "global" });
    }
    recent.push(now);
    if (!(buckets.get(route)?.reset > now)) buckets.set(route, { reset: now + window, used: 0 });
    const bucket = buckets.get(route);
    const seconds = (bucket.reset - now) / 1000;
    const headers = {
      "x-ratelimit-limit": `${limit}`,
      "x-ratelimit-remaining": `${Math.max(limit - ++bucket.used, 0)}`,
      "x-ratelimit-reset": `${bucket.reset / 1000}`,
      "x-ratelimit-reset-after": `${seconds}`,
      "x-ratelimit-bucket": route.replace(/\d+|\W/g, ""),
    };
    if (bucket.used <= limit) return headers;
    return refusal(seconds, false, { ...headers, "x-ratelimit-scope": "user" });
  };
}
