/** Once a category has checks, every category must be listed. */
import { reference } from "../../lib/snapshots/reference.ts";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWithFiles } from "../bot.ts";
import { source } from "../editing/bot.ts";

const Staff = { checks: { roles: ["Mods"] } };
const mod = { roles: [{ id: "7", name: "Mods" }] };
const errorsOf = ({ problems }) => problems.filter((line) => line.includes(": error: "));

Deno.test("each unlisted name is one error, and the last has all the lines to paste", async () => {
  const files = {
    "Staff/a": "A",
    "Fun/b": source("aliases: bb", "B"),
    "Staff/Old/c": "C",
    d: source("category: fun", "D"),
    e: "E",
  };
  const customCommands = { equalTo: { "!f": { response: "F", category: 'Q "&" A' } } };
  const bot = botWithFiles(files, { categories: { Staff }, customCommands });
  const errors = errorsOf(bot);
  assertEquals(errors.length, 3);
  assertMatch(
    errors[1],
    /"Fun" is not listed.* off: !b, !d\. .*renamed or mistyped.*"Fun": \{\},$/,
  );
  await answers(
    bot,
    { "!a": "A", "!b": "", "!bb": "", "!c": "", "!d": "", "!e": "E", "!f": "" },
    mod,
  );

  const pasted = /paste: (.*),$/.exec(errors[2])![1];
  const categories = { ...JSON.parse(`{${pasted}}`), Staff };
  const fixed = botWithFiles(files, { categories, customCommands });
  assertEquals(fixed.problems, []);
  await answers(fixed, { "!bb": "B", "!c": /needs the role Mods/, "!d": "D", "!f": "F" });
});

Deno.test("a category whose checks are broken makes listing a must too", async () => {
  const bot = botWithFiles({ "Fun/a": "A" }, { categories: { Staff: { role: "Mods" } } });
  await answers(bot, { "!a": "" });
});

Deno.test("a command in code needs a listed category too", async () => {
  const code = [{ trigger: "x", category: "Mods", run: () => "ok" }];
  const bot = botOf({ categories: { Staff } }, {}, code);
  assertMatch(errorsOf(bot).join(), /"Mods" is not listed/);
  await answers(bot, { x: "" }, mod);
});

Deno.test("where no category has checks, none needs listing", async () => {
  const bot = botWithFiles({ "Fun/Old/a": "A" }, { categories: { FAQ: {} } });
  assertEquals(bot.problems, []);
  await answers(bot, { "!a": "A" });
});

Deno.test("a restricted title is shown only to those who may run its command", async () => {
  const files = {
    door: source("title: Code 4711\naliases: gate\nchecks: {roles: [Mods]}"),
    safe: source("title: Code 4711\ndescription: The safe\nchecks: {roles: [Mods]}"),
    map: source("title: Our map"),
  };
  const bot = botWithFiles(files, { help: { verifyChecks: false } });
  for (const subject of ["other", "door", "gate", "code"]) {
    assertNotMatch(await bot.ask(`!help ${subject}`), /Code|about/);
    assertMatch(await bot.ask(`!help ${subject}`, mod), /Code 4711/);
  }
  await answers(bot, { "!help other": /!safe - The safe\n> - !map - Our map/ });
  assertNotMatch(reference(bot.catalog), /4711/);
  assertMatch(reference(bot.catalog), /Our map/);
});
