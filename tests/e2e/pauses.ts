/** Long work lets other work run, and nothing sees it half done. */
import { readSources } from "../../lib/compile/load.ts";
import { Loader } from "../../lib/host/loader.ts";
import { assert, assertEquals } from "../assert.ts";
import { botWith, items } from "../bot.ts";

/** Makes every step of a job seem to use up its slice, however fast the machine is. */
function slowClock() {
  let now = 0;
  performance.now = () => now += 10;
  return { [Symbol.dispose]: () => Reflect.deleteProperty(performance, "now") };
}

Deno.test("a reload pauses, and the old config is in use until the reload has ended", async () => {
  const loader = new Loader();
  const text = JSON.stringify({ customCommands: { equalTo: items(20) } });
  const load = () => loader.load(readSources([{ file: "config.json", text }]));
  await load();
  const [old, seen] = [loader.current, [] as boolean[]];
  using _ = slowClock();
  const timer = setInterval(() => seen.push(loader.current === old));
  await load();
  clearInterval(timer);
  // Compiling alone has a step for each command, and so do its check and the log's summary.
  assert(seen.length > 40, `${seen.length}`);
  assertEquals([...new Set(seen)], [true]);
});

Deno.test("long help pauses, and its requests are answered in the order in which they came", async () => {
  const { ask } = botWith({ equalTo: items(150) });
  await ask("Cadence help");
  using _ = slowClock();
  const done: string[] = [];
  const timer = setTimeout(() => done.push("a timer"), 20);
  const requests = ["Cadence help other 2", "Cadence help other 1", "Cadence help help"];
  await Promise.all(requests.map((text) => ask(text).then(() => done.push(text))));
  clearTimeout(timer);
  assertEquals(done, ["a timer", ...requests]);
});
