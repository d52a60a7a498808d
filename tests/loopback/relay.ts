/** A TCP relay on loopback. The network's faults happen here, below HTTP and WebSocket. */

export function startRelay(toPort) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const links = new Set<{ client: Deno.TcpConn; frozen: boolean; close(): void }>();
  const relay = {
    port: listener.addr.port,
    dials: 0,
    /** While true, every new connection is dropped at once. */
    down: false,
    /** While true, every new connection is held open and never answered. */
    mute: false,
    cut: () => links.forEach((link) => link.close()),
    /** The open connections stay open, and pass nothing more in either direction. */
    freeze: () => links.forEach((link) => link.frozen = true),
    /** Writes ready-made bytes to the newest connection, faster than a server could make them. */
    inject: (bytes) => writeAll([...links].at(-1)!.client, bytes),
    close() {
      listener.close();
      relay.cut();
    },
  };

  async function carry(client: Deno.TcpConn) {
    relay.dials++;
    if (relay.down) return client.close();
    const server = await Deno.connect({ hostname: "127.0.0.1", port: toPort });
    const link = {
      client,
      frozen: relay.mute,
      close: () => links.delete(link) && [client, server].forEach((end) => end.close()),
    };
    links.add(link);
    for (const [from, to] of [[client, server], [server, client]]) {
      from.setNoDelay();
      pump(from, (bytes) => link.frozen || writeAll(to, bytes)).catch(() => {})
        .then(() => link.frozen || link.close());
    }
  }
  (async () => {
    for await (const client of listener) carry(client).catch(() => client.close());
  })();
  return relay;
}

async function pump(from, write) {
  const buffer = new Uint8Array(65536);
  for (let n; (n = await from.read(buffer)) !== null;) await write(buffer.subarray(0, n));
}

async function writeAll(to, bytes) {
  for (let at = 0; at < bytes.length;) at += await to.write(bytes.subarray(at));
}
