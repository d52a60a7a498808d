/** The whole trigger counts in the report, even if it looks like what the snapshot adds to one. */
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { reportOn } from "./bot.ts";

const bot = (equalTo, more = {}) => ({ customCommands: { equalTo, ...more } });

Deno.test("a trigger with brackets is not taken for another one", () => {
  for (const others of [{}, { "!map": "The map" }]) {
    const report = reportOn(
      bot({ ...others, "!map [north]": "Hills" }),
      bot({ ...others, "!map [south]": "Sea" }),
    );
    assertMatch(report, /^Added !map \[south\], .*\n.*Sea\nRemoved !map \[north\]\./);
  }
});

Deno.test("a trigger with an angle bracket is looked for whole", () => {
  const others = { "!a": "Say !i <3 you", "!b": "Say !i" };
  assertMatch(
    reportOn(bot({ ...others, "!i <3 you": "Aw" }), bot(others)),
    /^!i <3 you no longer answers, but is still mentioned in !a\.$/m,
  );
});

Deno.test("a trigger that looks like the start of an answer keeps its answer", () => {
  for (const others of [{}, { "!rule": "Which one (1): or (2): ?" }]) {
    const [before, after] = ["Don't", "Never"].map((text) =>
      bot({ ...others, "!rule (1): spam": text })
    );
    assertEquals(reportOn(before, after), "Changed !rule (1): spam:\n  - Don't\n  + Never");
  }
});

Deno.test("what tells two commands of one trigger apart is no part of that trigger", () => {
  const parameters = [{ name: "n", type: "integer", default: 1 }];
  for (
    const more of [
      { startsWith: { "!hi ": "Hi %s" } },
      { startsWith: { "!yo ": "Hi %s", "!hi ": { alias: "!yo " } } },
      { typed: { "!hi ": { parameters, format: "Hi %{n}" } } },
      { targeted: { "!hi ": { replyOnly: true, format: "Hi" } } },
    ]
  ) assertNotMatch(reportOn(bot({ "!hi": "Hello" }, more), bot({}, more)), /Renamed|Added/);
});
