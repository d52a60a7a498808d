import { readSources } from "../../lib/compile/load.ts";
import { formatProblems } from "../../lib/config/problems.ts";
import { decode } from "../../lib/host/files.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { botOf, botWithFiles, items, loadLayers, snapshot } from "../bot.ts";
import { slowTest } from "../slow.ts";

Deno.test("a file reads the same however it was saved", async () => {
  const text = '// mine\r\n{"customCommands": {"equalTo": {"café": "€5 — ça va", /* x */},},}\r\n';
  const utf16 = (text, littleEndian) => {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    [...text].forEach((c, i) => view.setUint16(i * 2, c.charCodeAt(0), littleEndian));
    return new Uint8Array(view.buffer);
  };
  const files = [
    ...[text, `\ufeff${text}`].map((text) => new TextEncoder().encode(text)),
    ...[true, false].map((littleEndian) => utf16(`\ufeff${text}`, littleEndian)),
    Uint8Array.from(text, (c) => ({ "€": 0x80, "—": 0x97 })[c] ?? c.charCodeAt(0)),
  ];
  for (const bytes of files) {
    assertEquals(decode(bytes).mayBeMisread, bytes === files.at(-1));
    assertEquals(await botOf(decode(bytes).text).ask("café"), "€5 — ça va");
  }
});

Deno.test("a file in another code page is not misread in silence", () => {
  const cyrillic = Uint8Array.from(
    '{\n"name": "\xcf\xf0\xe8\xe2\xe5\xf2"}',
    (c) => c.charCodeAt(0),
  );
  const { problems } = readSources([{ file: "a.json", ...decode(cyrillic) }]);
  assertMatch(formatProblems(problems)[0], /^a.json:1:1: notice: .*Windows-1252.*as UTF-8/);
  assert(decode(Uint8Array.of(0xef, 0xbb, 0xbf, 0xe9)).mayBeMisread);
});

Deno.test("a merge conflict in the config or in front matter is named as one", () => {
  const conflict = (line) => `<<<<<<< HEAD\r\n${line}\r\n=======\r\n${line}\r\n>>>>>>> main`;
  const { problems } = loadLayers(`{\n${conflict('"name": "A"')}\n}`);
  assertMatch(problems.join("\n"), /^a.json:2:1: error: Has a merge conflict[^\n]*$/);
  const bot = botWithFiles({ a: `---\n${conflict("title: A")}\n---\nText` });
  assertMatch(bot.problems.join("\n"), /^a.md:2:1: error: Has a merge conflict/m);
});

Deno.test("a config or an answer that is not plain text is an error", async () => {
  for (const text of ["{\0}\0", "\0\0\0", "{\\rtf1\\ansi Noon}"]) {
    assertMatch(loadLayers(text).problems.join("\n"), /^a.json:1:1: error: .*as plain text[^\n]*$/);
    const bot = botWithFiles({ meet: text });
    assertMatch(bot.problems.join("\n"), /^meet.md:1:1: error: .*as plain text[^\n]*$/);
    assertEquals(await bot.ask("!meet"), "");
  }
});

Deno.test("a later file overrides key by key, and its list items come first", () => {
  const config = Object(
    loadLayers(
      {
        name: "A",
        bannedUsers: ["1"],
        customCommands: { equalTo: { x: { random: ["a"] }, y: "y" } },
      },
      {
        name: null,
        bannedUsers: [2],
        customCommands: { equalTo: { x: { random: ["b"] }, y: "z" } },
      },
    ).catalog!.config,
  );
  assertEquals([config.name, config.bannedUsers], ["A", ["2", "1"]]);
  assertEquals(config.customCommands.equalTo, { x: { random: ["b", "a"] }, y: "z" });
});

Deno.test("a problem in a joined list is placed in its own file", () => {
  const { problems } = loadLayers('{"bannedUsers": [\n"me"]}', '{"bannedUsers": ["1", "2"]}');
  assertEquals(problems.length, 1);
  assertMatch(problems[0], /^a\.json:2:1: error: bannedUsers/);
});

Deno.test("every problem comes at once, with its place and remedy", async (t) => {
  const { catalog, problems } = loadLayers(`{
  "nmae": "Bot",
  "administrator": "Alex#1234",
  "bannedUsers": [{"id": "1", "end": "someday"}],
  "commandAliases": [{"alias": "?", "target": "hlep"}],
  "helpTopics": {"a": {"alias": "nowhere"}, "b": "text", "c": {"internalKey": "nope"}},
  "customCommands": {
    "equalTo": {
      "empty": {"respones": "hi"},
      "hello": "one",
      "hello": "%s"
      "dangling": {"alias": "helo"},
      "loop 1": {"alias": "loop 2"},
      "loop 2": {"alias": "loop 1"},
      "heavy": {"random": [{"option": "a", "weight": 0}, {"option": "b", "weight": "two"}]},
      "alias of heavy": {"alias": "heavy"},
      " ": "blank",
      "__proto__": "reserved"
    },
    "targeted": {"hug ": {"format": "%u", "replyOnly": "maybe"}, "both ": "%u"},
    "multitargeted": {
      "duel ": {"format": "%u0", "parseFormat": "%u0 vs %u1", "totalCount": 3},
      "twice ": {"format": "%u0", "parseFormat": "%u0 %u0"}
    },
    "startsWith": {"both ": "%s", "none ": {"random": []}}
  }
}`);
  assertEquals(catalog, undefined);
  await snapshot(t, problems.join("\n"));
});

Deno.test("bad syntax is named once", async (t) => {
  const files = [
    "",
    "[]",
    '{"name": “Bot”}',
    "{name: 'Bot'}",
    '{"name": "Bot}',
    '{"helpTopics": {"a": "custom"}',
    '{"name": "C:\\dir"}',
    '{"name": "a"}}',
  ];
  const problems = files.map((text) => loadLayers(text).problems);
  assert(problems.every((list) => list.length === 1), problems.join("\n"));
  await snapshot(t, problems.map((list, i) => `${files[i]}\n  ${list}`).join("\n"));
});

Deno.test("CadenceBot's other settings load, in one notice", () => {
  const { catalog, problems } = loadLayers({
    commands: { play: "go", help: "?" },
    commandDescriptions: { play: { description: "Plays." } },
    API: { anything: 1 },
    enableLogMailing: true,
  });
  assert(catalog);
  assertEquals(problems.length, 1);
  assertMatch(problems[0], /^notice: .*commands.play, commandDescriptions.play, API, enableLog/);
});

slowTest("past a limit, the refusal names it", () => {
  const equalTo = (table) => ({ customCommands: { equalTo: table } });
  const spelling = (n) => [..."abcdef"].map((c, i) => n >> i & 1 ? c.toUpperCase() : c).join("");
  const cases = [
    ["[".repeat(100_000), /over 64 levels/],
    [equalTo({ ["x".repeat(1001)]: "y" }), /trigger to 1000 characters/],
    [equalTo({ x: "y".repeat(100_001) }), /limit is 100000/],
    [
      equalTo(Object.fromEntries(Array.from({ length: 33 }, (_, n) => [spelling(n), "y"]))),
      /Over 32/,
    ],
    [equalTo(items(200_001)), /over 200000 commands/],
    [
      equalTo({ x: { response: "y", aliases: Object.keys(items(200_000)) } }),
      /over 200000 commands/,
    ],
    [
      Object.fromEntries(
        Array.from({ length: 1005 }, (_, i) => [`checks${i}`, 1]).concat([["name", " "]]),
      ),
      /and 6 more/,
    ],
  ] as const;
  for (const [config, refusal] of cases) {
    const { catalog, problems } = loadLayers(config);
    assertEquals(catalog, undefined);
    assertMatch(problems.at(-1)!, refusal);
  }
});

slowTest("a long chain of aliases resolves", async () => {
  const chain = Array.from({ length: 20_000 }, (_, i) => [`a${i}`, { alias: `a${i + 1}` }]);
  const equalTo = { ...Object.fromEntries(chain), a20000: "end" };
  assertEquals(await botOf({ customCommands: { equalTo } }).ask("a0"), "end");
});

Deno.test("what is pasted a line off is told where it belongs", () => {
  const COMMAND = /If it is a command, move it into a table/;
  const SETTING = /If you meant the setting "(editors|commandFolders)", move it out/;
  const among = (equalTo) => ({ customCommands: { equalTo } });
  for (
    const [config, advice] of [
      [{ "Cadence hello": "Hi" }, COMMAND],
      [{ customCommands: { "!hello": "Hi" } }, COMMAND],
      [among({ a: { response: "A", "Cadence hello": "Hi" } }), COMMAND],
      [{ "command folders": ["tags"] }, /Did you mean "commandFolders"/],
      [among({ a: { response: "A", checks: { "guild only": true } } }), /"guildOnly":true/],
      [{ customCommands: { commandFolders: ["tags"] } }, SETTING],
      [among({ commandFolders: ["tags"] }), SETTING],
      [among({ editors: { permissions: ["MANAGE_GUILD"] } }), SETTING],
    ] as const
  ) assertMatch(loadLayers(config).problems.join("\n"), advice);
  assertEquals(loadLayers(among({ editors: "Ask Mods." })).problems, []);
});
