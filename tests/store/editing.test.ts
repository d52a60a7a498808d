import * as fc from "fast-check";
import { assertEquals } from "../assert.ts";
import { storingBot } from "./bot.ts";

Deno.test("random edits, undos and restarts leave what a plain model says", () => {
  const step = fc.record({
    action: fc.constantFrom("add", "edit", "edit", "remove", "undo", "undo", "restart"),
    name: fc.constantFrom("a", "A", "b c", "é"),
    times: fc.constantFrom(1, 1, 1, 2, 23),
  });
  return fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
      let bot = await storingBot();
      const model = new Map<string, (string | undefined)[]>();
      let serial = 0;
      for (const { action, name } of steps.flatMap((step) => Array(step.times).fill(step))) {
        if (action === "restart") {
          bot = await storingBot({}, bot.db);
          continue;
        }
        const versions = model.get(name.toLowerCase()) ?? [undefined];
        const text = action === "add" || action === "edit" ? `#${serial++}` : undefined;
        if (action === "undo" && versions.length > 1) versions.pop();
        else if (action !== "undo" && (action === "add") === (versions.at(-1) === undefined)) {
          versions.push(text);
        }
        model.set(name.toLowerCase(), versions.slice(-21));
        await bot.ask(`!command ${action} "${name}" ${text ?? ""}`);
        for (const [name, versions] of model) {
          assertEquals(await bot.ask(`!${name}`), versions.at(-1) ?? "");
        }
      }
    }),
    { seed: 6, numRuns: 20 },
  );
});
