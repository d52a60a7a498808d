/** A Discord on loopback: REST and gateway, with the rules of Discord's documentation. */
import { createGateway } from "./gateway.ts";
import { createInteractions } from "./interactions.ts";
import { createLimiter } from "./limits.ts";
import { botPermissions, channelIn, EMBED, HISTORY, SEND, SEND_IN_THREADS } from "./permissions.ts";
import { startRelay } from "./relay.ts";
import { failure, messageBreach, pinged } from "./rules.ts";
import { BOT, dmOf, guild, message, OWNER, TOKEN, user } from "./world.ts";

export { failure };
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits for something to be true. The deadline only ends a test that would otherwise hang. */
export async function until(condition, explain = () => "") {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(5)) {
    const value = condition();
    if (value) return value;
  }
  throw new Error(`Never came true: ${condition}\n${explain()}`);
}

const DEFAULTS = {
  limit: 5,
  window: 200,
  heartbeat: 41_250,
  shards: 1,
  concurrency: 1,
  sessionsLeft: 1000,
  application: <object> { owner: user(OWNER), team: null },
  resetAfter: 1500,
  contentIntent: true,
  membersIntent: true,
  guilds: [guild()],
  /** The users who take no direct messages. */
  closedDms: Array<string>(),
  /** Whether posts to a channel are refused for a reason that the gateway doesn't show. */
  forbidden: (_channel) => false,
  /** While set, it gives the response to every request. */
  block: <(() => Response) | undefined> undefined,
  /** `cert` and `key`, to speak TLS and with it HTTP/2. */
  tls: <object | undefined> undefined,
};

export function startDiscord(overrides = {}) {
  const options = { ...DEFAULTS, ...overrides };
  const secure = options.tls ? "s" : "";
  const gatewayUrl = () => `ws${secure}://127.0.0.1:${gatewayLine.port}`;
  const gateway = createGateway(options, gatewayUrl);
  const interactions = createInteractions(gateway, options.guilds);
  const limiter = createLimiter(options);
  /** The messages that the bot has made. */
  const posts = Array<ReturnType<typeof JSON.parse>>();
  const requests: { route: string; status?: number; left?: string; at: number }[] = [];
  const faults: { route: RegExp; act }[] = [];

  function createMessage(body, channel) {
    const guild = options.guilds.find((guild) => channelIn(guild, channel));
    if (guild) {
      const held = botPermissions(guild, channel);
      if (!held) return failure(403, 50001, "Missing Access");
      if (!(held & (channelIn(guild, channel).type >= 10 ? SEND_IN_THREADS : SEND))) {
        return failure(403, 50013, "Missing Permissions");
      }
      if (body.message_reference && !(held & HISTORY)) return failure(403, 160002);
      if (!(held & EMBED)) body = { ...body, embeds: [] };
    }
    if (options.forbidden(channel)) return failure(403, 50013, "Missing Permissions");
    const breach = messageBreach(body);
    if (breach) return failure(400, 50035, breach);
    if (options.closedDms.includes(channel.slice(2))) return failure(403, 50007);
    const earlier = body.enforce_nonce && posts.find(({ nonce }) => nonce === body.nonce);
    if (earlier) return earlier.created;
    const created = message(body.content ?? "", { channel, author: BOT });
    const { content } = created;
    posts.push({ ...body, content, channel, created, pinged: pinged(body), at: Date.now() });
    // An edit changes who is highlighted, and notifies nobody.
    const { message_reference: to, allowed_mentions: allowed } = body;
    posts.at(-1).notified = [
      ...pinged(body),
      ...to && allowed?.replied_user ? [to.message_id] : [],
    ];
    gateway.dispatch("MESSAGE_CREATE", created);
    return created;
  }

  /** Discord keeps the fields that an edit leaves out, but not its `allowed_mentions`. */
  function editMessage(body, channel, id) {
    const post = discord.shownIn(channel).find(({ created }) => created.id === id);
    if (!post) return failure(404, 10008, "Unknown Message");
    const edited = { ...post, allowed_mentions: undefined, ...body };
    const breach = messageBreach(edited);
    if (breach) return failure(400, 50035, breach);
    Object.assign(post, edited, { pinged: pinged(edited) });
    return discord.edit(post.created, post.content);
  }

  function deleteMessage(_, channel, id) {
    const post = discord.shownIn(channel).find(({ created }) => created.id === id);
    if (!post) return failure(404, 10008, "Unknown Message");
    discord.remove(post.created);
    return new Response(null, { status: 204 });
  }

  let resetAt;
  function countLogins() {
    if (Date.now() >= resetAt) [options.sessionsLeft, resetAt] = [1000, undefined];
    if (options.sessionsLeft <= options.shards) resetAt ??= Date.now() + options.resetAfter;
  }

  const routes: [RegExp, (body, ...ids: string[]) => unknown][] = [
    [/^GET \/gateway\/bot$/, () => (countLogins(), {
      url: gatewayUrl(),
      shards: options.shards,
      session_start_limit: {
        total: 1000,
        remaining: options.sessionsLeft,
        reset_after: options.resetAfter,
        max_concurrency: options.concurrency,
      },
    })],
    [/^POST \/channels\/(\d+)\/messages$/, createMessage],
    [/^PATCH \/channels\/(\d+)\/messages\/(\d+)$/, editMessage],
    [/^DELETE \/channels\/(\d+)\/messages\/(\d+)$/, deleteMessage],
    [/^POST \/users\/@me\/channels$/, ({ recipient_id }) => ({ id: dmOf(recipient_id), type: 1 })],
    [/^GET \/guilds\/(\d+)$/, (_, wanted) => options.guilds.find(({ id }) => id === wanted)],
    [/^GET \/oauth2\/applications\/@me$/, () => ({ id: BOT.id, ...options.application })],
    [
      /^PUT \/channels\/\d+\/messages\/\d+\/reactions\/[^/]+\/@me$/,
      () => new Response(null, { status: 204 }),
    ],
    ...interactions.routes,
  ];

  function serve(route, body, authorization) {
    if (options.block) return options.block();
    // These carry their own token, and are outside the global limit.
    const free = /^\w+ \/(interactions|webhooks)\//.test(route);
    if (!free && authorization !== `Bot ${TOKEN}`) return failure(401, 0, "401: Unauthorized");
    const limits = free ? {} : limiter(route);
    if (limits instanceof Response) return limits;
    const [pattern, handler] = routes.find(([pattern]) => pattern.test(route)) ?? [];
    const result = handler?.(body, ...pattern!.exec(route)!.slice(1)) ?? failure(404, 0);
    const response = result instanceof Response ? result : Response.json(result);
    for (const [name, value] of Object.entries<string>(limits)) response.headers.set(name, value);
    return response;
  }

  const stopped = Promise.withResolvers<Response>();
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {}, ...options.tls },
    async (request) => {
      if (request.headers.get("upgrade")) return gateway.accept(request);
      const { pathname, searchParams } = new URL(request.url);
      const route = `${request.method} ${pathname.replace("/api/v10", "")}`;
      const authorization = request.headers.get("authorization");
      const text = await request.text();
      const body = request.method === "GET"
        ? Object.fromEntries(searchParams)
        : JSON.parse(text || "null");
      const entry: typeof requests[0] = { route, at: Date.now() };
      requests.push(entry);
      const normally = () => serve(route, body, authorization);
      const at = faults.findIndex((fault) => fault.route.test(route));
      const response = await (at < 0 ? normally() : faults.splice(at, 1)[0].act(normally, body));
      entry.status = response.status;
      entry.left = response.headers.get("x-ratelimit-remaining");
      return response;
    },
  );
  const [restLine, gatewayLine] = [startRelay(server.addr.port), startRelay(server.addr.port)];

  const discord = {
    url: `http${secure}://127.0.0.1:${restLine.port}/api`,
    options,
    gateway,
    interactions,
    restLine,
    gatewayLine,
    posts,
    requests,
    /** The attempts to post a message. */
    attempts: () => requests.filter(({ route }) => route.endsWith("/messages")),
    count: (status) => requests.filter((request) => request.status === status).length,
    /** Has `act` answer the next matching request. It is given the normal way to answer. */
    fault: (act, route = /messages$/) => faults.push({ route, act }),
    /** A response that doesn't come. */
    never: () => stopped.promise,
    say(content, more = {}) {
      const said = message(content, more);
      gateway.dispatch("MESSAGE_CREATE", said);
      return said;
    },
    /** Edits a message, `after` so many milliseconds by Discord's own clock. */
    edit(said, content, after = 1000) {
      const at = Date.parse(said.edited_timestamp ?? said.timestamp) + after;
      // A reply that pinged goes on mentioning the author of the earlier message.
      const replied = said.mentions.filter(({ id }) => id === said.referenced_message?.author.id);
      const mentions = [...replied, ...message(content).mentions];
      Object.assign(said, { content, mentions, edited_timestamp: new Date(at).toISOString() });
      gateway.dispatch("MESSAGE_UPDATE", said);
      return said;
    },
    /** Deletes a message, or several in a purge. */
    remove(...messages) {
      const [{ id, channel_id, guild_id }, ids] = [messages[0], messages.map(({ id }) => id)];
      for (const post of posts) if (ids.includes(post.created.id)) post.deleted = true;
      if (ids.length > 1) gateway.dispatch("MESSAGE_DELETE_BULK", { ids, channel_id, guild_id });
      else gateway.dispatch("MESSAGE_DELETE", { id, channel_id, guild_id });
    },
    /** The bot's messages that a channel shows now. */
    shownIn: (id) => posts.filter(({ channel, deleted }) => channel === id && !deleted),
    /** Says something, and returns the bot's next message. */
    ask(content, more = {}) {
      const next = posts.length;
      discord.say(content, more);
      return until(() => posts[next], () => content);
    },
    async close() {
      stopped.resolve(failure(503, 0));
      restLine.close();
      gatewayLine.close();
      await server.shutdown();
    },
  };
  return discord;
}
