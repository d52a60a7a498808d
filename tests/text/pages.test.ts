import { split } from "../../lib/text/pages.ts";
import { assertEquals } from "../assert.ts";

const [a, b] = ["a".repeat(1500), "b".repeat(1500)];

Deno.test("text splits at a line, else at a word", () => {
  assertEquals(split("x".repeat(2000)).length, 1);
  assertEquals(split(`${a}\nx ${b}`), [a, `x ${b}`]);
  assertEquals(split(`${a} x ${b}`), [`${a} x`, b]);
});

Deno.test("never inside a character, mention or emoji", () => {
  for (
    const unit of ["👩‍👩‍👧", "🇫🇷", "e\u0301", "<@123456789012345678>", "<a:wave:12345678901234567>"]
  ) {
    for (let shift = 0; shift < unit.length; shift++) {
      const text = "x".repeat(shift) + unit.repeat(1100);
      const pages = split(text);
      assertEquals(pages.join(""), text);
      assertEquals(pages.map((page) => page.replaceAll(unit, "")).join(""), "x".repeat(shift));
    }
  }
});

Deno.test("an open code block or quote continues on the next page", () => {
  const f = "```";
  assertEquals(split(`${f}js\n${a}\n${b}\n${f}`), [`${f}js\n${a}\n${f}`, `${f}js\n${b}\n${f}`]);
  assertEquals(split(`> ${a} ${b}`), [`> ${a}`, `> ${b}`]);
  assertEquals(split(`>>> ${a}\n${b}`), [`>>> ${a}`, `>>> ${b}`]);
  assertEquals(split(`> ${f}\n> ${a}\n> ${b}`), [`> ${f}\n> ${a}\n> ${f}`, `> ${f}\n> ${b}`]);
});

Deno.test("no page gets an empty code block", () => {
  const f = "```";
  assertEquals(split(`${a}\n${f}\n${b}\n${f}`), [a, `${f}\n${b}\n${f}`]);
  const full = `${f}\n${"a".repeat(1989)}\n${f}`;
  assertEquals(split(`${full}\n${b}`), [full, b]);
});

Deno.test("an inline mark closes and reopens, and a stray one doesn't", () => {
  for (const mark of ["||", "**", "*", "***", "_", "__", "~~", "`", "``"]) {
    assertEquals(split(`${mark}${a} ${b}${mark}`), [mark + a + mark, mark + b + mark]);
  }
  assertEquals(split(`> ||${a}\n> ${b}||`), [`> ||${a}||`, `> ||${b}||`]);
  assertEquals(split(`||${a}${a}||`).map((page) => /^\|\|a+\|\|$/.test(page)), [true, true]);
  assertEquals(split(`2 * 3 snake_case ||${a} ${b}_x *`), [`2 * 3 snake_case ||${a}`, `${b}_x *`]);
});

Deno.test("a link moves whole to the next page", () => {
  const start = "x".repeat(1980);
  for (
    const link of ["https://example.org/a/long/path", "[a b c d e f g h](https://example.org)"]
  ) {
    assertEquals(split(`${start}:${link}`), [`${start}:`, link]);
  }
});
