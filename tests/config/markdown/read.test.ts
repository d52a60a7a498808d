import { assertEquals, assertMatch } from "../../assert.ts";
import { answers, botWithFiles, loadAll, snapshot } from "../../bot.ts";
import { slowTest } from "../../slow.ts";

const matter = (yaml, body = "Text") => `---\n${yaml}\n---\n${body}`;
const problemsOf = (files, more = {}) =>
  loadAll([{ prefixes: ["!"], ...more }], [], files).problems;
const embedOf = async (text) => (await botWithFiles({ x: text }).replies("!x"))[0].embed;

Deno.test("any name is a command, and its body is as it was written", async () => {
  const body = "One\n\n---\n\n`%s %% {} %{x}` %a %%s 100%\n```py\n  {%s}\n```";
  const names = ["exit()", "why_java_8", "1.20", "1", "🎉"];
  const bot = botWithFiles(
    Object.fromEntries(
      names.map((name) => [name, matter("help: a\n\ncategory: b", `${name} ${body}\n`)]),
    ),
  );
  assertEquals(bot.problems, []);
  for (const name of names) assertEquals(await bot.ask(`!${name}`), `${name} ${body}`);
});

Deno.test("a file takes parameters, checks and a category, and has one line in help", () =>
  answers(
    botWithFiles({
      "Fun/roll": matter(
        "parameters: [{name: n, type: integer, max: 6}]\naliases: [r]",
        "%{n}%%, %{author}",
      ),
      titled: matter("title: A title\naliases: t"),
      staff: matter("description: Mine\ntitle: Other\nchecks: {roles: Mods}"),
    }),
    {
      "!r 5": "5%%, <@111>",
      "!staff": /needs the role Mods/,
      "!help other":
        /supports 2 commands[^]*:\n> - !roll <n> - Prints a static response based on <n>.\n> - !titled - A title$/,
      "!help": /!help Fun - \(1 command\)/,
      "!help titled": /Also: !t$/,
    },
  ));

Deno.test("an alias that is taken is a warning, and a file's own name wins", async () => {
  const bot = botWithFiles({
    a: matter("aliases: [A, b, c]", "a"),
    b: matter("aliases:\n - c", "b"),
    Help: "x",
  });
  assertEquals(bot.problems.map((problem) => problem.replace(/ already.*/, "")), [
    'Help.md:1:1: warning: "Help" is a name of the help command',
    'a.md:2:11: warning: aliases[0]: "A" is a name of this command',
    'a.md:2:14: warning: aliases[1]: "b" is a name of b.md',
    'b.md:3:4: warning: aliases[0]: "c" is a name of a.md',
  ]);
  await answers(bot, { "!b": "b", "!c": "a", "!Help": /Built-in/ });
});

Deno.test("what YAML reads as a number, a date or a boolean is its text", async () => {
  const aliases = ["1.20", "007", "2024-01-31", "no", "true", "null", "0x1F", "1e3"];
  const id = "123456789012345679";
  const bot = botWithFiles({
    x: matter(
      `aliases: [${aliases.join(", ")}]\nchecks:\n  roles: [${id}]\nfooter: 1.10\nhidden: yes`,
    ),
  });
  assertEquals(bot.problems, []);
  for (const alias of aliases) {
    assertEquals(await bot.ask(`!${alias}`, { roles: [{ id, name: "a" }] }), "Text\n1.10");
  }
});

Deno.test("a colour is a number, a name, or hex with or without quotes", async () => {
  for (const color of ["#ff8800", '"#F80"', "0xff8800", "16746496", "#ff8800 # mine"]) {
    assertEquals((await embedOf(matter(`color: ${color}`)))?.color, 0xff8800, color);
  }
  assertEquals((await embedOf(matter("embed:\n  color: #000123\n  title: a")))?.color, 0x123);
  assertEquals((await embedOf(matter("color: Orange")))?.color, 0xffa500);
  assertMatch(problemsOf({ x: matter("title: Issue #5") })[0], /takes #5 for a comment/);
});

Deno.test("an embed may have fields and no body, and a field may be a link", async () => {
  const card = await embedOf(matter("fields:\n  - name: Docs\n    value: https://a.b/c#d", ""));
  assertEquals(JSON.stringify(card), '{"fields":[{"name":"Docs","value":"https://a.b/c#d"}]}');
});

Deno.test("a file's mistakes have their line and remedy", (t) => {
  const files = {
    empty: "",
    unclosed: "---\ntitle: a\nText",
    prose: matter("Just a rule."),
    syntax: matter("help: a\ntitle: [a"),
    keys: matter("titel: a\nrandom: [b]\nurl: https://a.b", "%{nope}"),
    values: matter(
      `color: 12.5\nimage: a.png\ntitle: ${"x".repeat(257)}\nfooter: ${"x".repeat(2049)}`,
    ),
    open: matter("roles: [Mods]"),
    star: matter("title: *important"),
    long: matter("title: a", "word ".repeat(1000)),
  };
  return snapshot(t, problemsOf(files).join("\n"));
});

slowTest("YAML that expands without bound is refused", () => {
  const laughs = Array.from(
    { length: 30 },
    (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`,
  );
  for (
    const yaml of [`a0: &a0 x\n${laughs.join("\n")}`, "a: &a [*a]", `a: ${"[".repeat(50_000)}`]
  ) {
    assertMatch(problemsOf({ x: matter(yaml) }).join(), /^x.md:\d+:\d+: error: .*(too large|YAML)/);
  }
});

Deno.test("an anchor stands for its value", async () => {
  assertEquals((await embedOf(matter("title: &name Tea\nfooter: *name")))?.footer?.text, "Tea");
});

Deno.test("a parameter's default keeps all its digits", async () => {
  const id = "123456789012345679";
  for (const [type, expected] of [["word", id], ["user", `<@${id}>`]]) {
    const bot = botWithFiles({
      x: matter(`parameters: [{name: a, type: ${type}, default: ${id}}]`, "%{a}"),
    });
    assertEquals(await bot.ask("!x"), expected);
  }
});

Deno.test("a file whose name has the prefix gets a warning", () => {
  assertMatch(
    problemsOf({ "!rules": "x" }).join(),
    /^!rules.md:1:1: warning: Starts with a prefix/,
  );
});
