import { settling } from "../../lib/host/reload.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a file is loaded once it has stopped changing, and not while half written", () => {
  const looks = ["old", "half", "more", "new", "new", "new", "old", "old"];
  assertEquals(looks.map(settling("old")).flatMap((load, i) => load ? i : []), [4, 7]);
});
