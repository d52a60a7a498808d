/** The report says where in a text or a list a change is. */
import { assertEquals } from "../assert.ts";
import { reportOn } from "./bot.ts";
import { PARAGRAPH } from "./edits.ts";

const withCommand = (a) => ({ customCommands: { typed: { "!a": { hidden: true, ...a } } } });
const linesFor = (before, after) =>
  reportOn(withCommand(before), withCommand(after)).split("\n").slice(1).map((line) => line.trim());
const text = (...lines) => ({ format: lines.join("\n") });

Deno.test("the same line in one block or in another gives different reports", () => {
  const install = (linux: string[] = [], mac: string[] = []) =>
    text(
      "**Linux**",
      "```sh",
      ...linux,
      "make",
      "```",
      "",
      "**macOS**",
      "```sh",
      ...mac,
      "make",
      "```",
    );
  assertEquals(linesFor(install(), install(["cd src"])), [
    'At line 3, below "**Linux**":',
    "+ cd src",
  ]);
  assertEquals(linesFor(install(), install([], ["cd src"])), [
    'At line 8, below "**macOS**":',
    "+ cd src",
  ]);
});

Deno.test("each change has its own place, and a long line above it is shortened", () =>
  assertEquals(
    linesFor(
      text("Hello", "", PARAGRAPH, "", "Bye"),
      text("Hi", "", PARAGRAPH, "", "New", "", "Bye"),
    ),
    [
      "At line 1:",
      "- Hello",
      "+ Hi",
      'At line 5, below "Download the installer from our site, and run it …":',
      "+ New",
      "+",
    ],
  ));

Deno.test("a list shows only the item that moved, came, went or changed", () => {
  const [a, b, c] = [..."abc"].map((name) => ({ name, value: name.repeat(2) }));
  const fields = (...fields) => ({ embed: { fields } });
  const item = '{"name":"c","value":"cc"}';
  assertEquals(linesFor(fields(a, b, c), fields(c, a, b)), [
    `+ fields[0]: ${item}`,
    `- fields[2]: ${item}`,
  ]);
  assertEquals(linesFor(fields(a, b, c), fields(b, { ...c, value: "d" })), [
    '- fields[0]: {"name":"a","value":"aa"}',
    'fields[1].value: "d" (was: "cc")',
  ]);
  const aliases = (names) => ({ format: "A", aliases: [...names].map((name) => `!${name}`) });
  assertEquals(linesFor(aliases("xyz"), aliases("yzx")), [
    '- aliases[0]: "!x"',
    '+ aliases[2]: "!x"',
  ]);
});

Deno.test("a topic's lines are compared as a text", () => {
  const topic = (...lines) => ({ helpTopics: { law: { title: "Law", lines } } });
  assertEquals(reportOn(topic("One", "Two"), topic("One", "And", "Two")).split("\n").slice(1, 4), [
    "  helpTopics.law.lines:",
    '    At line 2, below "One":',
    "    + And",
  ]);
});
