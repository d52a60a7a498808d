import { Outbox } from "../../../lib/discord/chat/outbox.ts";
import { assertEquals } from "../../assert.ts";

Deno.test("the overall cap keeps room for quiet channels, and holds", async () => {
  const outbox = new Outbox();
  const sent: string[] = [];
  const add = (channel) => outbox.add(channel, () => Promise.resolve(void sent.push(channel)));
  for (let i = 0; i < 10_000; i++) add(`flood ${i % 400}`);
  add("quiet");
  for (let i = 0; i < 10_000; i++) add(`wide ${i}`);
  await outbox.drained();
  assertEquals([sent.length, sent.includes("quiet")], [5000, true]);
});
