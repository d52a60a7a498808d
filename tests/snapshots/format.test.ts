/** The snapshot file is at home in Git. */
import { formatSnapshots, parseSnapshots } from "../../lib/snapshots/format.ts";
import { sectionsOf } from "../../lib/snapshots/sections.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { load, reportAgainst } from "./bot.ts";
import { sampleBot } from "./edits.ts";

const fileOf = (bot) => formatSnapshots(load(bot).sections);
const withText = (text) => ({
  description: text,
  categories: { [text]: { description: text } },
  customCommands: { equalTo: { "!a": { response: text, help: text } } },
});

Deno.test("any text comes back from the file, whatever Git or an editor does to its line ends", () => {
  const text =
    "`${x}` \\ \\` $ \r\n\n`;\nsnapshot[`the warnings 1`] = `\ud800\t\n¶\n!b (1): c | d\r\n";
  for (const bot of [withText(text), sampleBot(), {}]) {
    const file = fileOf(bot);
    assertNotMatch(file, /[^\S\n]$/m);
    for (const each of [file, file.replaceAll("\n", "\r\n"), file.trim()]) {
      assertEquals(
        reportAgainst(new TextDecoder().decode(new TextEncoder().encode(each)), bot),
        "",
      );
    }
  }
});

Deno.test("an answer about merge conflicts is not taken for one", () => {
  const file = fileOf(withText("<<<<<<< HEAD\n<<<<<<< HEAD\n=======\u2028<<<<<<< x\n>>>>>>> main"));
  assertMatch(reportAgainst(file, {}), /^Removed !a.$/m);
  const conflict = (before) => file.replace(before, "<<<<<<< HEAD\n$&");
  for (const before of ["export", "!a | ", "!a (1)", "## !a"]) {
    assertEquals(parseSnapshots(conflict(before)), "has a merge conflict");
  }
});

Deno.test("a file that has lost a part doesn't pass", () => {
  const bot = { ...sampleBot(), stray: 1 };
  const { sections } = load(bot);
  for (const damaged of ["", formatSnapshots(sections).slice(0, -9)]) {
    assertEquals(parseSnapshots(damaged), "is damaged");
  }
  for (const lost of sections.keys().drop(1)) {
    const rest = new Map(sections.entries().filter(([name]) => name !== lost));
    assert(reportAgainst(formatSnapshots(rest), bot), lost);
  }
});

Deno.test("adding a command only adds lines to the file, in a bot of any size or style", () => {
  for (const count of [1, 3, 99, 150]) {
    for (const style of ["quote", "table", "minimal"]) {
      const files = Object.fromEntries(Array.from({ length: count }, (_, i) => [`Fun/b${i}`, "B"]));
      const bot = (files) => ({ slash: true, help: { style }, files });
      const after = fileOf(bot({ ...files, "Fun/a-long-name": "A" })).split("\n");
      assertNotMatch(after.join(), /"name":"run"/);
      let at = 0;
      for (const line of fileOf(bot(files)).split("\n")) {
        at = after.indexOf(line, at) + 1;
        assert(at, `${count} ${style}: ${line}`);
      }
    }
  }
});

Deno.test("the project's own snapshot keeps its count, and may have an answer about conflicts", () => {
  const { problems, ...bot } = load(withText("Look for\n<<<<<<< HEAD"));
  const sections = sectionsOf(bot, problems, { isExact: true });
  assertEquals(parseSnapshots(formatSnapshots(sections)), sections);
  assertMatch(sections.get("the Text-only section")!, /supports 1 command which/);
});
