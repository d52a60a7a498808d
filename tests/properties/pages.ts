/** Pages against a parser of Discord's Markdown that is not ours. */
import { parse } from "discord-markdown-parser";
import * as fc from "fast-check";
import { split } from "../../lib/text/pages.ts";
import { assert, assertEquals } from "../assert.ts";

/** Each letter and digit that a message shows, with "h" if it is hidden and "c" if it is code. */
function shown(node, state = "") {
  if (typeof node === "string") return node.match(/[\p{L}\p{N}]/gu)?.map((c) => c + state) ?? [];
  if (Array.isArray(node)) return node.flatMap((child) => shown(child, state));
  const more = { spoiler: ":h", codeBlock: ":c", inlineCode: ":c" }[node.type] ?? "";
  return shown(node.content ?? node.id ?? "", state + more);
}
const read = (message) => shown(parse(message.trim(), "extended"));

const word = fc.constantFrom(
  ...["word", "Wörter", "x".repeat(45), "-", ">", "#", "2.", "a|b", "\\*", "\\|\\|", "\\`", "👩‍👩‍👧"],
  ...["<@123456789012345678>", "<https://a.b/c_d>", "[a b](https://a.b/c)"],
);
const some = (part, separator, maxLength) =>
  fc.array(part, { minLength: 1, maxLength, size: "max" }).map((all) => all.join(separator));
const words = some(word, " ", 12).map((text) => `so ${text} on`);
const inlineCode = fc.tuple(fc.constantFrom("`", "``"), words)
  .map(([mark, text]) => mark + text.replaceAll("`", "") + mark);

/** A line with marks inside marks. None is inside itself. */
const lineWith = (marks) =>
  some(
    fc.oneof(
      words,
      inlineCode,
      ...marks.map((mark, i) => lineWith(marks.slice(i + 1)).map((text) => mark + text + mark)),
    ),
    " ",
    2,
  ).map((text) => marks.length < 3 ? `a ${text} z` : text);

function blocksWith(marks) {
  const line = lineWith(marks);
  const code = fc.tuple(
    fc.constantFrom("", "java"),
    fc.constantFrom("\n", "\n\n"),
    some(fc.oneof(words, fc.constantFrom("", "java", "    indented", "- a")), "\n", 8),
  ).map(([language, gap, lines]) => `\`\`\`${language}${gap}run\n${lines}\n\`\`\``);
  const item = fc.tuple(line, fc.option(fc.oneof(code, some(line.map((l) => `- ${l}`), "\n", 4))))
    .map(([head, inside]) => `- ${head}${inside ? `\n${inside}`.replaceAll("\n", "\n  ") : ""}`);
  const plain = some(fc.oneof(line, code, some(item, "\n", 3), fc.constant("")), "\n", 3);
  const quote = plain.map((text) => `> a\n> ${text.replaceAll("\n", "\n> ")}\n> z`);
  return { plain, any: fc.oneof(plain, quote, words.map((text) => `## ${text}`)) };
}

const open = blocksWith(["||", "**", "~~", "_"]);
const hidden = blocksWith(["__", "*"]);
const spoiler = fc.oneof(
  some(hidden.any, "\n", 2).map((text) => `||\n${text}\nend||`),
  hidden.plain.map((text) => `> ||a\n${text}\nz||`.replaceAll("\n", "\n> ")),
);
const ending = fc.oneof(fc.constant(""), open.plain.map((text) => `\n>>> a\n${text}`));
const texts = fc.tuple(some(fc.oneof(open.any, spoiler), "\n\n", 3), ending)
  .map((parts) => parts.join("").trim());

Deno.test("each character is as hidden, and as much code, on its page as in the whole text", () => {
  const seen = new Set();
  fc.assert(
    fc.property(texts, fc.integer({ min: 100, max: 400 }), (text, limit) => {
      const pages = split(text, limit);
      assert(pages.every(({ length }) => length <= limit));
      assertEquals(pages.flatMap(read).join(" "), read(text).join(" "), pages.join("\n-----\n"));
      for (const page of pages.slice(1)) seen.add(read(page)[0]?.slice(1));
    }),
    { seed: 32, numRuns: 600 },
  );
  // Pages did start in a spoiler, in code, and in both.
  assert([":h", ":c", ":h:c"].every((state) => seen.has(state)));
});
