export const ROUNDS = Number(Deno.args[1] ?? 5);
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
