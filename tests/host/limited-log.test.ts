import { LimitedLog } from "../../lib/host/limited-log.ts";
import { assertEquals, assertMatch } from "../assert.ts";

function start() {
  const [lines, clock] = [Array<string>(), { minutes: 0 }];
  const log = new LimitedLog("calls", (line) => lines.push(line), () => clock.minutes * 60_000);
  return { lines, clock, write: (subject) => log.writeOnce(subject, () => subject) };
}

Deno.test("a subject is logged again after 10 minutes", () => {
  const { lines, clock, write } = start();
  for (const minutes of [0, 5, 9.9, 10, 19]) {
    clock.minutes = minutes;
    write("a");
  }
  assertEquals(lines, ["a", "a"]);
});

Deno.test("a flood adds 100 lines, and one that says so, in each 10 minutes", () => {
  const { lines, clock, write } = start();
  for (let i = 0; i < 20_000; i++) {
    clock.minutes = i / 1000;
    write(`channel ${i}`);
  }
  assertEquals(lines.length, 202);
  assertMatch(lines[100], /^There are too many calls to log/);
});
