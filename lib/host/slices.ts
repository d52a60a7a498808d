const SLICE = 5;

/** Repeats a step until it returns false, and lets other work in every few milliseconds. */
export async function inSlices(step: () => boolean): Promise<void> {
  for (let end = performance.now() + SLICE; step();) {
    if (performance.now() < end) continue;
    await new Promise((resolve) => setTimeout(resolve));
    end = performance.now() + SLICE;
  }
}
