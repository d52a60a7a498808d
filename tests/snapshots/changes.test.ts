import { describeChanges } from "../../lib/snapshots/changes.ts";
import { describeReload } from "../../lib/snapshots/reload.ts";
import { atOnce } from "../../lib/text/steps.ts";
import {
  assert,
  assertEquals,
  assertMatch,
  assertNotMatch,
  assertStringIncludes,
} from "../assert.ts";
import { items } from "../bot.ts";
import { source } from "../editing/bot.ts";
import { load, reportOn } from "./bot.ts";
import { edited, EDITS, PARAGRAPH, sampleBot } from "./edits.ts";

const MODS = { roles: ["Mods"] };
const withCommands = (equalTo) => ({ customCommands: { equalTo } });
const withAnswer = (a) => withCommands({ "!a": a });
const ALSO = /\nThis also changes .*\. --all shows how\.$/;

/** The report on some edits of the sample bot, without the line that sums up help. */
const reportAfter = (...edits) =>
  reportOn(sampleBot(), edited((...bot) => edits.forEach((edit) => edit(...bot)))).replace(
    ALSO,
    "",
  );

Deno.test("each edit is said once, under what was edited", () => {
  const REPORTS = {
    "add a file": "Added !flatpak, for everyone:\n  + Use the Flatpak.",
    "add a file with an embed":
      'Added !news, for everyone:\n  title: "News"\n  color: #ff0000\n  + None.',
    "remove a file": "Removed !install.",
    "remove a restricted file":
      "Who may run a command has changed:\n  !vault: removed or renamed (was: the role Mods)",
    "drop a check": "Who may run a command has changed:\n  !vault: everyone (was: the role Mods)",
    "change the name": 'Settings:\n  name: "Quillbot" (was: "Ferris")',
    "change a description":
      'Changed !wifi:\n  description: "Tells the password." (was: "Gets you online.")',
    "change a title": 'Changed !faq:\n  title: "Answers" (was: "Questions")',
    "change a heading": "Changed !map:\n  At line 1:\n  - # The map\n  + # The way",
    "change a colour": "Changed !donate:\n  color: #00ff00 (was: #ff8800)",
    "change a link":
      'Changed !donate:\n  url: "https://example.org/donates" (was: "https://example.org/donate")',
    "change a field": 'Changed !donate:\n  fields[1].value: "The box" (was: "The tin")',
    "add a field": 'Changed !donate:\n  + fields[0]: {"name":"A","value":"B"}',
    "change a cooldown": "Changed !faq:\n  cooldown.per: 6 (was: 60)",
    "change a weight":
      'Changed !lunch:\n  At line 2, below "(1) Soup":\n  - (3) Pizza\n  + (5) Pizza',
    "rename a parameter":
      'Changed !quote:\n  parameters[0].name: "line" (was: "words")\n  - Said: %{words}\n  + Said: %{line}',
    "change a word":
      "Changed !install:\n  At line 1:\n  - …whether you want a shortcut on the desktop. Nothing…\n" +
      "  + …whether you want a link on the desktop. Nothing…",
    "add spaces at the end of a line":
      "Changed !map:\n  At line 1:\n  - # The map\n  + # The map··",
    "flip ignoreExtra": "Settings:\n  ignoreExtra: true",
    "change the prefix": 'Settings:\n  prefixes[0]: "?" (was: "!")',
    "move a command":
      "Only the order has changed, in help and the slash commands. --all shows how.",
    "add a role to editors": "Who may run a command has changed:\n" +
      "  The setting editors: the role Helpers or Mods (was: the role Mods)\n" +
      "    That affects !command add, !command edit, !command remove, !command rename, " +
      "!command show, !command list, !command undo, !command redo.",
  };
  for (const [edit, report] of Object.entries(REPORTS)) {
    assertEquals(reportAfter(EDITS[edit]), report);
  }
});

Deno.test("an edit of one thing gives a report of at most 12 lines", () => {
  for (const [name, edit] of Object.entries(EDITS)) {
    const report = reportOn(sampleBot(), edited(edit));
    // The `snapshots` command adds two lines: what it has read, and how to accept the changes.
    assert(report && report.split("\n").length + 2 <= 12, `${name}:\n${report}`);
  }
});

Deno.test("a file that is renamed and edited shows the rename and the line", () =>
  assertEquals(
    reportAfter(
      EDITS["rename a file"],
      ({ files }) => files.setup = files.setup.replace("Quill.Quill", "Quill.Editor"),
    ),
    'Renamed !install to !setup:\n  At line 32, below "30. Do step number 30.":\n' +
      "  - winget install Quill.Quill\n  + winget install Quill.Editor",
  ));

Deno.test("an unrelated file that is added while another is removed is no rename", () =>
  assertEquals(
    reportAfter(EDITS["remove a file"], EDITS["add a file"]),
    "Added !flatpak, for everyone:\n  + Use the Flatpak.\nRemoved !install.",
  ));

Deno.test("a change of the name doesn't hide a change of a help text", () =>
  assertEquals(
    reportAfter(EDITS["change the name"], EDITS["change a help text"]),
    'Settings:\n  name: "Quillbot" (was: "Ferris")\n' +
      "Changed !wifi:\n  help:\n    At line 1:\n    - Ask a mod.\n    + Ask anyone.\n    + Or guess.",
  ));

Deno.test("nothing that the owner wrote is cut, however long", () => {
  const lines = Array.from({ length: 1500 }, (_, i) => `${i} ${PARAGRAPH}`);
  for (const before of ["Old", lines.map((line) => line.toUpperCase()).slice(0, 300).join("\n")]) {
    const report = reportOn(withAnswer(before), withAnswer(lines.slice(0, 300).join("\n")));
    assertEquals(report.match(/(?<=^ {2}\+ ).*/gm), lines.slice(0, 300));
  }
});

Deno.test("a difference that is hard to see is made visible", () => {
  for (
    const [before, after, lines] of [
      ["a b", "a  b", "- a·b\n  + a··b"],
      ["a b", "a\u00a0b", "- a·b\n  + a\\u00a0b"],
      ["ab", "a\u200bb", "- ab\n  + a\\u200bb"],
      ["a\nb", "a\n\tb", 'At line 2, below "a":\n  - b\n  + →b'],
      ["a\nb", "a\n\nb", 'At line 2, below "a":\n  + (an empty line)'],
      ["a", "a\n", 'At line 2, below "a":\n  + (an empty line)'],
      ["A caf\u00e9", "A cafe\u0301", "- A caf\u00e9\n  + A cafe\\u0301"],
      ["\u304b\u3099", "\u304c", "- \\u304b\\u3099\n  + \u304c"],
      ["a", "a¶", "- a\n  + a¶"],
      ["a", "b\u202e\x1b", "- a\n  + b\\u202e\\u001b"],
    ]
  ) assertEquals(reportOn(withAnswer(before), withAnswer(after)), `Changed !a:\n  ${lines}`);
  assertMatch(reportOn({ name: "\u00e9" }, { name: "e\u0301" }), /\+ e\\u0301$/m);
  assertMatch(reportOn({ name: "A B" }, { name: "A  B" }), /name:\n {4}- A·B\n {4}\+ A··B/);
});

Deno.test("--all only adds the generated lines, which are the report if nothing else has changed", () => {
  const [before, after] = [sampleBot(), edited(EDITS["change a description"])];
  const all = reportOn(before, after, { all: true });
  assert(
    all.startsWith(`${reportOn(before, after).replace(ALSO, "")}\nIn the Text-only section:\n`),
  );
  assertMatch(all, /^In the whole help, under !wifi:\n {2}- Gets you online.\n {2}\+ Tells the/m);

  const { sections } = load(before);
  const older = new Map(
    Array.from(sections, ([name, text]) => [name, text.replace("a static response", "one text")]),
  );
  assertMatch(
    describeChanges(older, sections).join("\n"),
    /^In the Text-only section:\n {2}- .*one text/,
  );
});

Deno.test("every way to change who may run a command is named as one", () => {
  const own = (more, top = {}) => ({ ...top, ...withAnswer({ response: "A", ...more }) });
  const staff = (checks) => own({ category: "Staff" }, { categories: { Staff: { checks } } });
  const owner = (administrator) => own({ checks: { ownerOnly: true } }, { administrator });
  const edits = [
    [own({ disabled: true }), own({}), "!a: everyone (was: nobody)"],
    [
      own({}, { checks: { guildOnly: true } }),
      own({}),
      "The setting checks: no checks (was: a server)\n    Now everyone may run !help, !help <topic>, !a.",
    ],
    [
      staff(MODS),
      staff({}),
      "The setting categories.Staff.checks: no checks (was: the role Mods)\n    Now everyone may run !a.",
    ],
    [staff(MODS), own({ category: "Staff" }), "!a: everyone (was: the role Mods)"],
    [owner("1"), owner("2"), "!a: the bot's administrator (2) (was: the bot's administrator (1))"],
    [
      own({ checks: { roles: ["A or B"] } }),
      own({ checks: { roles: ["A", "B"] } }),
      '!a: the role A or B (was: the role "A or B")',
    ],
    [own({ checks: { roles: ["A | B"] } }), own({}), "!a: everyone (was: the role A \\| B)"],
  ];
  for (const [before, after, lines] of edits) {
    assertStringIncludes(`${reportOn(before, after)}\n`, `has changed:\n  ${lines}\n`);
  }
  assertNotMatch(reportOn(own({ checks: MODS }), staff(MODS)), /Who may run/);
});

Deno.test("a command's own change of checks is not put down to a setting that changed too", () =>
  assertMatch(
    reportAfter(
      EDITS["restrict the whole bot"],
      EDITS["drop a check"],
      EDITS["change a category's role"],
    ),
    /^ {2}!vault: the channel bots \(was: the role Mods\)$/m,
  ));

Deno.test("a command that joins a category is not put down to that category's new checks", () =>
  assertMatch(
    reportAfter(
      EDITS["change a category's role"],
      (_, commands) => commands["!wifi"].category = "Staff",
    ),
    /^ {2}!wifi: the role Crew \(was: everyone\)$/m,
  ));

Deno.test("a trigger that keeps the old prefix is named", () =>
  assertMatch(
    reportAfter(EDITS["change the prefix"], (bot) =>
      bot.customCommands.equalTo["?lunch"].aliases = ["!food"]),
    /^Settings:\n.*\nStill written with the old prefix: !food.$/,
  ));

Deno.test("a setting at the top doesn't hide what a command says against it", () => {
  const bot = (pings, a, b) => ({
    pings,
    ...withCommands({ "!a": { response: "A", pings: a }, "!b": { alias: "!a", pings: b } }),
  });
  const top = "Settings:\n  pings: false";
  assertEquals(reportOn(bot(undefined, false, undefined), bot(false, false, undefined)), top);
  assertEquals(
    reportOn(bot(undefined, false, undefined), bot(false, false, true)),
    `${top}\nChanged !b:\n  pings: true (was: false)`,
  );
  assertEquals(
    reportOn(bot(undefined, undefined, undefined), bot(false, true, undefined)),
    top,
  );
});

Deno.test("reordering commands is one line, and --all files no line under the wrong command", () => {
  const commands = Object.entries({
    "!a": { response: "A", checks: MODS, aliases: ["!d"] },
    "!b": { response: "B", checks: { guildOnly: true } },
    "!c": { alias: "!a" },
  });
  const [before, after] = [commands, commands.toReversed()].map((all) =>
    withCommands(Object.fromEntries(all))
  );
  assertEquals(reportOn(before, after), "Only the order has changed, in help. --all shows how.");
  assertNotMatch(reportOn(before, after, { all: true }), /Needs/);
});

Deno.test("a built-in command that a command replaces is reported", () =>
  assertMatch(
    reportAfter((_, commands) => commands["!command list"] = "Mine"),
    /^ {2}!command list: everyone \(was: a server; the role Mods\)\n[^]*defined in: "equalTo" \(was: "built in"\)/m,
  ));

Deno.test("no name can start a line of its own in the report", () =>
  assertNotMatch(reportOn({}, { commandDescriptions: { play: { "a\r# Hi": 1 } } }), /\r/));

Deno.test("the same change to several commands is said once, with all their names", () => {
  const all = (more) =>
    withCommands(
      Object.fromEntries(Object.keys(items(30)).map((name) => [name, { response: "A", ...more }])),
    );
  const names = Object.keys(items(30)).join(", ");
  assertEquals(
    reportOn(all({ checks: MODS }), all({ pings: false })).replace(ALSO, ""),
    `Who may run a command has changed:\n  ${names}: everyone (was: the role Mods)\nChanged ${names}:\n  pings: false (was: true)`,
  );
});

Deno.test("two commands with one trigger are told apart, and neither seems renamed", () => {
  const bot = (equalTo, checks) => ({
    customCommands: { equalTo, startsWith: { "!a ": { format: "%s", checks } } },
  });
  assertMatch(
    reportOn(bot({ "!a": "A" }, MODS), bot({ "!a": "A" }, {})),
    /^.*\n {2}!a <text>: everyone \(was: the role Mods\)\nThis also/,
  );
  assertNotMatch(reportOn(bot({}, {}), bot({ "!a": "A" }, {})), /Renamed/);
  const hidden = (trigger) => withCommands({ [trigger]: { response: "A", hidden: true } });
  assertEquals(reportOn(hidden("!a [b]"), hidden("!a [c]")), "Renamed !a [b] to !a [c].");
});

Deno.test("a text that answers only through an alias, or only some messages, is shown", () => {
  const bot = (text) => ({
    customCommands: {
      equalTo: { "!a": "A" },
      targeted: { "!a": { format: text, replyOnly: true } },
    },
    files: { a: source("aliases: [b]", text) },
  });
  assertMatch(
    reportOn(bot("Old"), bot("New")),
    /^Changed !a \(again\), !a \(again\) \(again\):\n {2}- Old/,
  );
});

Deno.test("the order of warnings is no change, and many new ones are counted", () => {
  assertEquals(reportOn({ one: 1, two: 2 }, { two: 2, one: 1 }), "");
  const strays = Object.fromEntries([..."abcdefg"].map((key) => [key, 1]));
  assertMatch(
    reportOn({}, strays),
    /^New warnings:\n(.*Unknown key.*\n){4} {2}…and 3 more warnings/,
  );
  assertMatch(
    reportOn(strays, {}, { all: true }),
    /^Warnings that are gone:(\n.*Unknown key.*){7}$/,
  );
});

Deno.test("a reload counts what changed, and names each command that opened", () => {
  const before = withCommands({
    "!a": "A",
    "!b": "B",
    "!c": "C",
    "!d": { response: "D", checks: MODS },
  });
  const after = withCommands({
    "!a": "A",
    "!b": "New",
    "!d": "D",
    "!e": "E",
    "!f": "F",
    "!g": "G",
  });
  assertEquals(atOnce(describeReload(load(before), load(after))), [
    "Changed who may run !d: everyone (was: the role Mods)",
    "Reloaded the config. Commands: 3 added, 2 changed, 1 removed.",
  ]);
});

Deno.test("a command is followed through a new prefix, letter case, table or name", () => {
  const secret = (more = "") => source(`checks: {roles: [Mods]}\n${more}`, "1234");
  const opened = (name) => [`${name}: everyone (was: the role Mods)`];
  const door = (checks) => ({ "!door ": { format: "%s", checks } });
  const tables = (equalTo, startsWith) => ({ customCommands: { equalTo, startsWith } });
  const edits = [
    [{ files: { a: secret() } }, { prefixes: ["?", "!"], files: { a: "1234" } }, opened("?a")],
    [{ files: { a: secret() } }, { files: { A: "1234" } }, opened("!A")],
    [{ files: { a: secret() } }, withCommands({ "!a": "1234" }), opened("!a")],
    [{ files: { a: secret() } }, { files: { b: source("aliases: [a]") } }, opened("!a")],
    [
      { files: { a: secret("aliases: [b]") } },
      { files: { a: source("aliases: [b]") } },
      opened("!a"),
    ],
    [tables({ "!door": "Ask" }, door(MODS)), tables({}, door({})), opened("!door")],
    [tables({}, door(MODS)), tables({ "!door": "Ask" }, door(MODS)), []],
    [{ files: { a: secret() } }, { files: { b: "1234" } }, opened("!b")],
    [{ files: { a: secret("aliases: [b]") } }, { files: { b: "It is 1 2 3 4" } }, [
      ...opened("!b"),
      "!a: removed or renamed (was: the role Mods)",
    ]],
    [
      { files: { a: secret(), faq: source("aliases: [b]") } },
      { files: { b: "1234", faq: "Text" } },
      opened("!b"),
    ],
    [
      { files: { a: secret() } },
      { files: { a: secret() }, ...withCommands({ "!a": "Hi" }) },
      opened("!a"),
    ],
    [
      withCommands({ "!a": { response: "A", checks: MODS, aliases: ["!b|c"] } }),
      withCommands({ "!a": { response: "A", checks: MODS }, "!b|c": "B" }),
      opened("!b\\|c"),
    ],
    [
      withCommands({ "!a": { embed: { title: "Rules", description: "Behave" }, checks: MODS } }),
      withCommands({ "!b": { embed: { title: "Lunch", description: "Pizza" } } }),
      ["!a: removed or renamed (was: the role Mods)"],
    ],
    [{ checks: { roles: ["A", "B"] } }, { checks: { roles: ["B", "A"] } }, []],
  ] as const;
  for (const [before, after, lines] of edits) {
    const [who = ""] = /^Who.*(\n .*)+/.exec(reportOn(before, after)) ?? [];
    assertEquals(who.match(/(?<=^ {2}).*/gm) ?? [], lines);
    assertEquals(
      atOnce(describeReload(load(before), load(after))).slice(0, -1),
      lines.map((line) => `Changed who may run ${line}`),
    );
  }
});

Deno.test("a built-in command that an upgrade adds is reported", () => {
  const { sections } = load({});
  const older = new Map(sections).set("the commands", "!help | everyone | built in");
  assertEquals(describeChanges(older, sections), ["Added !help <topic>, for everyone."]);
});
