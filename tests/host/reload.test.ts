import { settling } from "../../lib/host/reload.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a file is loaded once it has stopped changing, and not while half written", () => {
  const looks = ["old", "half", "more", "new", "new", "new", "old", "old"];
  assertEquals(looks.map(settling("old")).flatMap((load, i) => load ? i : []), [4, 7]);
});

Deno.test("a file that never stops changing holds up a reload for 20 polls at most", () => {
  const looks = Array.from({ length: 45 }, (_, i) => `${i}`);
  assertEquals(looks.map(settling("old")).flatMap((load, i) => load ? i : []), [19, 39]);
});
