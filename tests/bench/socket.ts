// The limit: a WebSocket that logs in, parses nothing, and posts when a frame ends in a mark.
const [api, token] = [`${Deno.env.get("DISCORD_API_URL")}/v10`, Deno.env.get("DISCORD_TOKEN")];
const headers = { authorization: `Bot ${token}` };
const socket = new WebSocket((await (await fetch(`${api}/gateway/bot`, { headers })).json()).url);
socket.onopen = () => socket.send(JSON.stringify({ op: 2, d: { token, intents: 37377 } }));
socket.onmessage = ({ data }) => {
  if (!data.endsWith('"mark":1}}')) return;
  fetch(`${api}/channels/1/messages`, { method: "POST", headers, body: '{"content":"Item"}' });
};
