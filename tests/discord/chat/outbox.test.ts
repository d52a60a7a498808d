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

Deno.test("a channel's answers come in the order of its questions", async () => {
  const outbox = new Outbox();
  const slow = Promise.withResolvers<string>();
  const ready: string[] = [];
  const ask = (channel, answer) =>
    outbox.inTurn<string>(channel, () => answer, (text) => ready.push(text));
  const started = Promise.withResolvers<void>();
  const asked = [
    ask("1", slow.promise),
    outbox.inTurn("1", () => Promise.resolve(started.resolve()), () => ready.push("second")),
  ];
  await started.promise;
  await ask("2", Promise.resolve("elsewhere"));
  slow.resolve("first");
  await Promise.all(asked);
  assertEquals(ready, ["elsewhere", "first", "second"]);
});

Deno.test("those who give up on a slow answer keep their order, and a stop waits for it", async () => {
  const outbox = new Outbox();
  const slow = Promise.withResolvers<string>();
  const sent: string[] = [];
  const ask = (answer) =>
    outbox.inTurn<string>("1", () => answer, (text) => {
      outbox.add("1", () => Promise.resolve(void sent.push(text)));
    });
  ask(slow.promise);
  await Promise.all([..."abcde"].map((text) => ask(Promise.resolve(text))));
  const drained = outbox.drained();
  setTimeout(() => slow.resolve("slow"), 20);
  await drained;
  assertEquals(sent, [..."abcde", "slow"]);
});
