import { assertEquals, assertMatch } from "../../assert.ts";
import { botWith, botWithFiles } from "../../bot.ts";
import { storingBot } from "../../editing/bot.ts";

const adviceIn = ({ problems }) =>
  problems.map((line) => /here\. (.*), or put/.exec(line)?.[1] ?? line);
const ARGS = "Add parameters: [{name: args, type: text}] to the front matter, and write %{args}";

Deno.test("another bot's placeholder gets one warning, with what to write here", async () => {
  const ADVICE = {
    "{user}": "Write %{author}",
    "{author.mention}": "Write %{author}",
    "%user.mention%": "Write %{author}",
    "$(user)": "Write %{author}",
    "%{author.mention}": "Write %{author}",
    "%{user}": "Write %{author}",
    "{user(name)}": "Write %{author.name}",
    "${server}": "Write %{server}",
    "_{user}_": "Write %{author}",
    "{user.avatar}": "Nothing here prints that. Remove it",
    "{{.User.Mention}}": "Write %{author}",
    "{{ .User.Username }}": "Write %{author.name}",
    "$(touser)": 'Add a parameter "who" of type "user", and write %{who}',
    "{random:a,b}": 'List the answers under "random"',
    "{args}": ARGS,
    "{0}": ARGS,
  };
  for (const [habit, advice] of Object.entries(ADVICE)) {
    assertEquals(adviceIn(botWithFiles({ a: `Hi ${habit}, ${habit}!` })), [advice], habit);
  }
  const { ask } = await storingBot();
  assertMatch(
    await ask("!command add a Hi {user}"),
    /^Added !a.*\n- .*{user} is no placeholder here/,
  );
});

Deno.test("the advice fits the kind of command, and works when followed", async () => {
  const bot = botWith({
    equalTo: { a: "{args}", b: { response: "x", embed: { title: "{user}" } } },
    startsWith: { "c ": "{args}" },
    typed: { d: { format: "{who} {1}", parameters: [{ name: "who" }, { name: "what" }] } },
  });
  assertEquals(adviceIn(bot), [
    'Move the command to "startsWith", and write %s',
    "Write %{author}",
    "Write %s",
    "Write %{who}",
    "Write %{what}",
  ]);
  const followed = botWithFiles({ a: `---\n${/parameters.*]/.exec(ARGS)}\n---\nGot %{args}` });
  assertEquals([followed.problems, await followed.ask("!a x y")], [[], "Got x y"]);
});

Deno.test("code, links, prose and the bot's own placeholders get none", () => {
  const a =
    "`{user}` ```\n{0}\n``` a{2} [0-9]{3} x^{2} frac{1}{2} \\{user} {anything} https://a.bc/{user} 5%1% %{author} %{server}";
  assertEquals(botWithFiles({ a }).problems, []);
});

Deno.test("a body that is only a picture's link, under a title, points to image", () => {
  const link = "https://a.bc/map.png?ex=1";
  assertMatch(
    botWithFiles({ a: `---\ntitle: Map\n---\n${link}` }).problems.join(),
    /Make it the "image"/,
  );
  assertEquals(botWithFiles({ a: link }).problems, []);
});

Deno.test("an embed has Discord's timestamp, and one that is no date is left out with a warning", async () => {
  const embedWith = (timestamp) => ({ response: "x", embed: { timestamp } });
  const bot = botWith({
    equalTo: { a: embedWith("2030-01-31T18:00Z"), b: embedWith("soon"), c: embedWith(true) },
  });
  assertEquals((await bot.replies("a"))[0].embed?.timestamp, "2030-01-31T18:00:00.000Z");
  assertEquals([await bot.ask("a"), await bot.ask("b")], ["x\n2030-01-31 18:00 UTC", "x"]);
  assertMatch(bot.problems.join("\n"), /^(.*warning.*timestamp: Is not a date.*\n?){2}$/);
});

Deno.test("a timestamp alone makes no embed of a file", async () => {
  const bot = botWithFiles({ a: "---\ntimestamp: 2024-05-01\n---\nHi" });
  assertEquals([(await bot.replies("!a"))[0].embed, bot.problems.length], [undefined, 1]);
});

Deno.test("a picture in Markdown's own form gets a warning, and a link after a ! none", () => {
  const { problems } = botWithFiles({
    a: "Here:\n![map](https://example.org/map.png)",
    b: "Look![map](https://example.org) `![map](map.png)`",
  });
  assertEquals(problems.length, 1);
  assertMatch(problems[0], /^a.md.*no picture.*image/);
});

Deno.test("a video's address as the picture gets a warning", () => {
  const warningsOn = (url) => botWithFiles({ a: `---\nimage: ${url}\n---\nx` }).problems.join();
  for (const url of ["https://a.bc/d.MP4?ex=1", "https://youtu.be/abc"]) {
    assertMatch(warningsOn(url), /warning: embed.image: An embed shows no video/);
  }
  assertEquals(warningsOn("https://a.bc/d.mp4.gif?from=a.mp4"), "");
});

Deno.test("what stands for the arguments gets its warning in a link too", async () => {
  for (const habit of ["{args}", "%s", "%{args}"]) {
    const a = `https://example.org/?q=${habit}`;
    assertEquals(adviceIn(botWithFiles({ a })), [ARGS]);
    assertMatch(await (await storingBot()).ask(`!command add a ${a}`), /no placeholder here/);
  }
  assertEquals(botWith({ startsWith: { "a ": "https://a.bc/?q=%s&r=%sx" } }).problems, []);
  assertEquals(botWith({ equalTo: { a: "https://a.bc/?q=%%s" } }).problems, []);
  assertEquals(botWithFiles({ a: "https://a.bc/%site%20x %s" }).problems, []);
});

Deno.test("a placeholder that nothing fills is told what would", () => {
  const { problems } = botWith({
    targeted: { "hug ": { format: "%a hugs %u" } },
    typed: { b: "Hi%{args}", c: "%{query}" },
  });
  assertMatch(problems[0], /Write %\{author\}, or/);
  assertMatch(problems[1], /Add "args" to its "parameters", or/);
  assertMatch(problems[2], /Add "query" to its "parameters", or/);
});

Deno.test("a comment, and a link whose address is below, get a warning", () => {
  const warningsOn = (a) => botWithFiles({ a }).problems.join();
  assertMatch(warningsOn("Hi\n<!-- note -->"), /warning: Discord shows <!--/);
  assertMatch(warningsOn("[Rules][R]\n\n[r]: https://a.bc"), /warning: Discord makes no link/);
  assertEquals(warningsOn("Write `<!-- a -->`, or a[0][1].\n[2]: https://a.bc"), "");
});

Deno.test("a warning about a file's text has its line", () => {
  const FAULTS = [
    ...["{user}", "https://a.bc/?q={args}", "%{nothing}", ":smile:", "hidden: true", "<!-- a -->"],
    ...["![a](https://a.bc/d.png)", "[a][b]\n[b]: https://a.bc"],
  ];
  for (const fault of FAULTS) {
    const body = `\n\`\`\`\n${FAULTS[0]}\n\`\`\`\n${fault}`;
    for (const [matter, line] of [["", 5], ["---\npings: false\n---\n", 8]]) {
      const { problems } = botWithFiles({ a: matter + body });
      assertEquals(problems.map((problem) => problem.split(": ")[0]), [`a.md:${line}:1`], fault);
    }
  }
});
