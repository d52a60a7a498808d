/** Prints how many of 40 messages are still in memory after a flood, of which 15 were dropped. */
import { pause } from "../../../lib/commands/waiting.ts";
import { Chat } from "../../../lib/discord/chat/answer.ts";
import { Trust } from "../../../lib/discord/servers/trust.ts";
import { botWith } from "../../bot.ts";
import { message } from "../../loopback/world.ts";

const { catalog, world } = botWith({ startsWith: { "say ": "%s" } }, { followEdits: true });
const lifted = Promise.withResolvers();
const rest = { routes: { channels: { messages: String } }, post: () => lifted.promise };
const [live, guilds] = [{ catalog, origin: "" }, new Map()];
const chat = new Chat(live, Object({ ...world, bot: { rest } }), guilds, new Trust(live, guilds));

const said = Array.from({ length: 40 }, (_, i) => {
  const event = message(`say ${i}`);
  chat.on("MESSAGE_CREATE", Object(event));
  return new WeakRef(event);
});
await chat.turns.ended();
lifted.resolve({ id: "1" });
await chat.outbox.drained();
await pause();
Object(globalThis).gc();
console.log(said.filter((each) => each.deref()).length);
await chat.turns.ended(); // So that the chat itself is not collected before the count.
