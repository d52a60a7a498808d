import { split } from "../../lib/text/pages.ts";
import { spansOf } from "../../lib/text/spans.ts";
import { assertEquals } from "../assert.ts";

const [a, b] = ["a".repeat(1500), "b".repeat(1500)];
const f = "```";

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
  assertEquals(split(`${f}js\n${a}\n${b}\n${f}`), [`${f}js\n${a}\n${f}`, `${f}js\n${b}\n${f}`]);
  assertEquals(split(`> ${a} ${b}`), [`> ${a}`, `> ${b}`]);
  assertEquals(split(`>>> ${a}\n${b}`), [`>>> ${a}`, `>>> ${b}`]);
  const quoted = (lines) => `> ${f}\n> ${lines}\n> ${f}`;
  assertEquals(split(quoted(`${a}\n> ${b}`)), [quoted(a), quoted(b)]);
  assertEquals(split(`${f}\n${a}\n${b}`), [`${f}\n${a}`, b]);
});

Deno.test("no page gets an empty code block", () => {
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

Deno.test("a spoiler around a list, a quote or a code block opens before it", () => {
  assertEquals(split(`||\n- ${a}\n- ${b}\n||`), [`||\n- ${a}||`, `||\n- ${b}\n||`]);
  assertEquals(split(`||\n> ${a}\n> ${b}||`), [`||\n> ${a}||`, `||\n> ${b}||`]);
  const hidden = (code) => `||${f}js\n${code}\n${f}||`;
  assertEquals(split(hidden(`${a}\n${b}`)), [hidden(a), hidden(b)]);
});

Deno.test("a code block in a list item is closed inside that item", () => {
  assertEquals(split(`- Run:\n  ${f}sh\n  ${a}\n  ${b}\n  ${f}`), [
    `- Run:\n  ${f}sh\n  ${a}\n  ${f}`,
    `${f}sh\n  ${b}\n  ${f}`,
  ]);
  assertEquals(split(`1. ${f}\n   ${a}\n   ${b}${f}`)[0], `1. ${f}\n   ${a}\n   ${f}`);
});

Deno.test("an opening fence and the empty lines after it stay with the code", () => {
  assertEquals(split(`${a}\n${f}java\n\n${b}\n${b}\n${f}`), [
    a,
    `${f}java\n\n${b}\n${f}`,
    `${f}java\n${b}\n${f}`,
  ]);
});

Deno.test("bullets that start a page stay siblings", () => {
  assertEquals(split(`- x\n  - ${a}\n  - ${b}\n    - c\n  - d\n- e\n  - f`), [
    `- x\n  - ${a}`,
    `- ${b}\n  - c\n- d\n- e\n  - f`,
  ]);
});

Deno.test("a block that fits a page moves there whole", () => {
  const c = "c".repeat(300);
  for (const block of [`${f}\n${c}\n${c}\n${f}`, `||${c}\n${c}||`, `- ${c}\n  - ${c}`]) {
    assertEquals(split(`${a}\n${block}`), [a, block]);
  }
});

Deno.test("a cut makes no bullet or quote of a sign in a sentence", () => {
  for (const sign of ["-", ">", "#", "2."]) {
    assertEquals(split(`${"a".repeat(1994)} x y ${sign} ${b}`)[1], `y ${sign} ${b}`);
  }
});

Deno.test("a mark doesn't run into the text beside a cut", () => {
  assertEquals(split(`||${a}| |${b}||`), [`||${a}|\u200b||`, `||\u200b|${b}||`]);
  assertEquals(split(`**${a}\\ ${b}**`)[0], `**${a}\\\u200b**`);
});

Deno.test("a mark inside one line is no block, so the start of a text fills its page", () => {
  assertEquals(split(`See **${a} ${"b".repeat(494)}** more`)[0], `See **${a}**`);
});

Deno.test("no page has only empty quoted lines", () => {
  assertEquals(split(`> a${"\n> ".repeat(1500)}b`).map((page) => page.at(-1)), ["a", "b"]);
});

Deno.test("the mention of a slash command stays whole", () => {
  for (let before = 1980; before < 2000; before++) {
    const pages = split(`${"a".repeat(before)} </tag add new:123> b`);
    assertEquals(pages.filter((page) => page.includes("</tag add new:123>")).length, 1);
  }
});

Deno.test("a heading starts the next message, and doesn't end one", () => {
  for (const head of ["# Title\n", "## Title\n\n", "# Title\n\n### Part\n"]) {
    assertEquals(split(`${a}\n${head}${b}`), [a, head + b]);
  }
  assertEquals(split(`> ${a}\n> # Title\n> \n> ${b}`), [`> ${a}`, `> # Title\n> \n> ${b}`]);
  const block = `${f}\n${b}\n${f}`;
  assertEquals(split(`${a}\n# Title\n${block}`), [a, `# Title\n${block}`]);
  const words = "word ".repeat(500).trim();
  assertEquals(split(`# Title\n${words}`)[0], `# Title\n${"word ".repeat(398).trim()}`);
});

Deno.test("a heading ends a message if nothing else keeps a line or a link whole", () => {
  const headings = "# A heading\n".repeat(300).trim();
  assertEquals(split(headings).join("\n"), headings);
  const link = `https://example.org/${"a".repeat(1978)}`;
  assertEquals(split(`# Title\n${link}`), ["# Title", link]);
  for (const whole of [`- ${link.slice(0, -3)}`, `${f}\n${"let a = 1;\n".repeat(181)}${f}`]) {
    assertEquals(split(`# Title\n${whole}`), ["# Title", whole]);
  }
});

Deno.test("a quote or a code block of ten million characters is one span", () => {
  const lines = `${"ж".repeat(999)}\n> `.repeat(10_000);
  for (const text of [`> ${lines}`, `\`\`\`${lines}\`\`\``]) {
    const [{ start, end }] = spansOf(text);
    assertEquals([start, end], [0, text.length]);
  }
});
