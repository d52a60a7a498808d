import { assertMatch } from "../assert.ts";
import { answers, botOf, botWith } from "../bot.ts";

Deno.test("a command is found with its usage, or with arguments", async () => {
  const { ask } = botOf();
  for (const subject of ["echo <text>", "echo hello", "Cadence echo hello there"]) {
    assertMatch(await ask(`Cadence help ${subject}`), /^> \*\*Cadence echo <text>\*\*/);
  }
  assertMatch(await ask("Cadence help echo to <user> <text>"), /^> \*\*Cadence echo to <user>/);
});

Deno.test('a category named "Other" is shown where the summary offers it', async () => {
  const equalTo = { a: { response: "x", category: "Other" }, b: "x" };
  await answers(botWith({ equalTo }), {
    "Cadence help Other": "> **Other**\n> - a - Prints a static response.",
    "Cadence help other": /^> \*\*Text-only[^]*\*\*Other\*\*/,
  });
});
