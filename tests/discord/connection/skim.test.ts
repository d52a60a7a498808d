import * as fc from "fast-check";
import { skipUnwantedChat } from "../../../lib/discord/connection/skim.ts";
import { assertEquals } from "../../assert.ts";

const frame = (d, t = "MESSAGE_CREATE") => JSON.stringify({ t, s: 7, op: 0, d });

Deno.test("a frame is skipped only if its text is not wanted", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom('"content":"x"', '\\"', "\\"),
  );
  return fc.assert(
    fc.property(text, text, (content, quoted) => {
      const both = frame({ type: 19, referenced_message: { content: quoted }, content });
      assertEquals(skipUnwantedChat(both, (text) => text === content), undefined);
      assertEquals(
        skipUnwantedChat(frame({ type: 0, content }), (text) => text === content),
        undefined,
      );
      assertEquals(skipUnwantedChat(both, (text) => text !== content && text !== quoted), 7);
    }),
    { seed: 3 },
  );
});

Deno.test("any other frame is left to be parsed", () => {
  const others = [
    frame({ content: "x", t: "MESSAGE_CREATE" }, "INTERACTION_CREATE"),
    frame({}),
    JSON.stringify({ d: { content: "x" }, t: "MESSAGE_CREATE", s: 7 }),
    JSON.stringify({ t: "MESSAGE_CREATE", s: 7, d: { content: "x" } }, null, 1),
  ];
  for (const other of others) assertEquals(skipUnwantedChat(other, () => false), undefined);
});
