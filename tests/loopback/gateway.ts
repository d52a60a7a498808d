/** Discord's gateway: sessions, heartbeats, intents, shards, and replay on resume. */
import { asTheBotSees } from "./permissions.ts";
import { BOT, TOKEN } from "./world.ts";

const MESSAGE_CONTENT = 1 << 15;

function intentFor(t, d) {
  if (t.startsWith("MESSAGE_")) return d?.guild_id ? 1 << 9 : 1 << 12;
  if (t === "GUILD_MEMBER_UPDATE" && d.user.id === BOT.id) return 0;
  if (t.startsWith("GUILD_MEMBER_")) return 1 << 1;
  return /^(GUILD|CHANNEL|THREAD)_/.test(t) ? 1 : 0;
}

export function createGateway(options, url) {
  type Session = { id: string; intents: number; shard: number[]; log: string[]; socket: WebSocket };
  const sessions = new Set<Session>();
  const send = (socket, text) => socket.readyState === WebSocket.OPEN && socket.send(text);
  const op = (socket, op, d: unknown = null) => send(socket, JSON.stringify({ op, d }));

  const faults = new Map<string, (socket) => void>();
  /** Does a step of a login, unless a fault waits for it. */
  function step(name, socket, normally) {
    const act = faults.get(name) ?? normally;
    faults.delete(name);
    act(socket);
  }

  function emit(session, t, d) {
    session.log.push(JSON.stringify({ t, s: session.log.length + 1, op: 0, d }));
    send(session.socket, session.log.at(-1));
  }

  function owns({ shard }, guildId) {
    const [id, count] = shard;
    return Number((BigInt(guildId ?? 0) >> 22n) % BigInt(count)) === id;
  }

  async function identify(socket, { token, intents, shard = [0, 1], presence }) {
    gateway.presence = presence;
    options.sessionsLeft--;
    gateway.identifies.push({ intents, shard, at: Date.now() });
    if (token.replace(/^Bot /, "") !== TOKEN) return socket.close(4004, "Authentication failed.");
    if (
      intents & MESSAGE_CONTENT && !options.contentIntent || intents & 2 && !options.membersIntent
    ) {
      return socket.close(4014, "Disallowed intent(s).");
    }
    if ([...sessions].some((s) => s.socket === socket)) return socket.close(4005);
    await options.beforeReady?.();
    const session = { id: crypto.randomUUID(), intents, shard, log: [], socket };
    const guilds = options.guilds.filter(({ id }) => owns({ shard }, id)).filter(({ members }) =>
      members.length
    );
    sessions.add(session);
    emit(session, "READY", {
      v: 10,
      user: BOT,
      guilds: guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: url(),
      shard,
      application: { id: BOT.id, flags: 0 },
    });
    if (intents & 1) {
      for (const guild of guilds) emit(session, "GUILD_CREATE", asTheBotSees(guild));
    }
  }

  function resume(socket, { session_id, seq }) {
    const session = [...sessions].find(({ id }) => id === session_id);
    if (!session) return op(socket, 9, false);
    gateway.resumes.push(seq);
    session.socket = socket;
    for (const frame of session.log.slice(seq)) send(socket, frame);
    emit(session, "RESUMED", {});
  }

  const gateway = {
    sessions,
    identifies: [] as { intents: number; shard: number[]; at: number }[],
    /** The sequence number that each RESUME carried. */
    resumes: [] as number[],
    closes: [] as number[],
    heartbeats: 0,
    presence: Object(),
    /** Has `act` get the socket in place of the next "hello", "identify" or "resume". */
    fault: (name, act) => faults.set(name, act),
    accept(request) {
      const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
      socket.onopen = () =>
        step("hello", socket, () => op(socket, 10, { heartbeat_interval: options.heartbeat }));
      socket.onmessage = ({ data }) => {
        const { op: code, d } = JSON.parse(data);
        if (code === 1) gateway.heartbeats++, op(socket, 11);
        if (code === 2) step("identify", socket, () => identify(socket, d));
        if (code === 3) gateway.presence = d;
        if (code === 6) step("resume", socket, () => resume(socket, d));
      };
      socket.onclose = ({ code }) => {
        gateway.closes.push(code);
        if (code !== 1000 && code !== 1001) return;
        for (const session of sessions) if (session.socket === socket) sessions.delete(session);
      };
      return response;
    },
    dispatch(t, d) {
      const intent = intentFor(t, d);
      for (const session of sessions) {
        if (intent && !(session.intents & intent) || !owns(session, d?.guild_id)) continue;
        const blind = /^MESSAGE_(CREATE|UPDATE)/.test(t) && d?.guild_id &&
          !(session.intents & MESSAGE_CONTENT) && !d.mentions.some(({ id }) => id === BOT.id);
        emit(session, t, blind ? { ...d, content: "" } : d);
      }
    },
    sendRaw: (text) => sessions.forEach(({ socket }) => send(socket, text)),
    sendOp: (code, d?) => sessions.forEach(({ socket }) => op(socket, code, d)),
    close: (code) => sessions.forEach(({ socket }) => socket.close(code)),
  };
  return gateway;
}
