import { commandOf, ROOT } from "../loopback/process.ts";
import { sh } from "../origin.ts";

export const ROUNDS = Number(Deno.args[1] ?? 3);
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Of each column, the median. */
export const summarize = (runs) =>
  Object.fromEntries(
    Object.keys(runs[0]).map((key) => [
      key,
      Number(median(runs.map((run) => run[key])).toPrecision(3)),
    ]),
  );

/** The milliseconds that a process has spent on a CPU, in all its threads. */
export function cpuOf({ child: { pid } }) {
  const fields = Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

export const peakOf = ({ child: { pid } }) =>
  Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]) / 1024;

export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The longest time for which nothing else could run, and the time until the answer. */
export async function stallOf(work) {
  let [last, longest] = [performance.now(), 0];
  function tick() {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  }
  const timer = setInterval(tick, 1);
  const wait = await timed(work);
  tick();
  clearInterval(timer);
  return { stall: longest, wait };
}

/** The command line of this version, and of the commit that BASE names, if that variable is set. */
export const VERSIONS = { "this bot": commandOf("start") };
const base = Deno.env.get("BASE");
if (base) {
  const copy = Deno.makeTempDirSync();
  await sh(ROOT, `git archive "$BASE" | tar -x -C "${copy}"`);
  addEventListener("unload", () => Deno.removeSync(copy, { recursive: true }));
  VERSIONS[base] = commandOf("start").with(-1, `${copy}/main.ts`);
}

/** Measures the bots in turns, and prints each round and then the medians. */
export async function compare(title, bots, measure) {
  const runs = {};
  console.log(`${title}:`);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, bot] of Object.entries(bots)) {
      if (!name.match(Deno.args[2] ?? "")) continue;
      (runs[name] ??= []).push(await measure(bot));
      console.log(`  ${name}: ${Object.values(summarize(runs[name].slice(-1))).join(", ")}`);
    }
  }
  console.table(Object.fromEntries(Object.keys(runs).map((name) => [name, summarize(runs[name])])));
}
