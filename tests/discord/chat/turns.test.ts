import { Turns } from "../../../lib/discord/chat/turns.ts";
import { assertEquals } from "../../assert.ts";
import { slowTest } from "../../slow.ts";

function startTurns() {
  const [turns, ready] = [new Turns(), Array<unknown>()];
  const ask = (channel, decide, runsCode?) =>
    turns.take(channel, () => Promise.try(decide), runsCode).catch(() => "failed")
      .then((text) => ready.push(text));
  return { turns, ready, ask, slow: Promise.withResolvers<string>() };
}

Deno.test("a channel's answers come in the order of its questions", async () => {
  const { ask, ready, slow } = startTurns();
  const asked = [() => slow.promise, () => "second"].map((decide) => ask("1", decide));
  await ask("2", () => "elsewhere");
  slow.resolve("first");
  await Promise.all([...asked, ask("1", () => Promise.reject())]);
  assertEquals(ready, ["elsewhere", "first", "second", "failed"]);
});

slowTest(
  "those who give up on a slow answer keep their order, and a stop waits for it",
  async () => {
    const { ask, ready, slow, turns } = startTurns();
    ask("1", () => slow.promise);
    await Promise.all([..."abcde"].map((text) => ask("1", () => text)));
    setTimeout(() => slow.resolve("slow"), 20);
    await turns.ended();
    assertEquals(ready, [..."abcde", "slow"]);
  },
);

Deno.test("a message sees what the code before it did, and not what the code after it does", async () => {
  const { ask, ready, turns } = startTurns();
  let value = 0;
  const later = async (ticks, work) => {
    while (ticks--) await null;
    return work();
  };
  for (const ticks of [9, 0, 30]) {
    ask("1", () => later(ticks, () => ++value), true);
    ask("1", () => later(5, () => value));
  }
  await turns.ended();
  assertEquals(ready, [1, 1, 2, 2, 3, 3]);
});

Deno.test("code that ends at once holds up no other message, even for a tick", async () => {
  const { ask, ready } = startTurns();
  let hasTicked = false;
  const timer = setTimeout(() => hasTicked = true);
  await Promise.all(Array.from({ length: 50 }, (_, i) => ask("1", () => i, true)));
  clearTimeout(timer);
  assertEquals([hasTicked, ready], [false, Array.from({ length: 50 }, (_, i) => i)]);
});

Deno.test("a message that comes between two pieces of code waits for the second too", async () => {
  const { ask, ready, turns } = startTurns();
  let value = 0;
  ask("1", () => ++value, true);
  ask("1", async () => {
    // The first piece of code has ended by now, and this one has only just started.
    await null;
    ask("1", () => `saw ${value}`);
    for (let ticks = 0; ticks < 20; ticks++) await null;
    return ++value;
  }, true);
  await turns.ended();
  assertEquals(ready, [1, 2, "saw 2"]);
});
