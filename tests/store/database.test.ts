import { Database } from "../../lib/store/database.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a change is made once if another process creates the file at that moment", async () => {
  const db = new Database(":memory:");
  await db.write(() => {});
  // The first look finds no file, and every later one finds the other process's.
  let looks = 0;
  Object.assign(db.file, {
    stat: () => looks++ ? {} : undefined,
    dropIfReplaced() {},
    create() {},
  });
  await db.write(() => db.query("INSERT INTO bans VALUES ('1', NULL, NULL)"));
  assertEquals(db.query("SELECT user FROM bans").length, 1);
});
