import { describeChanges } from "../../lib/snapshots/changes.ts";
import { formatSnapshots, parseSnapshots } from "../../lib/snapshots/format.ts";
import { describeReload } from "../../lib/snapshots/reload.ts";
import { assertEquals, assertMatch, assertNotMatch, assertStringIncludes } from "../assert.ts";
import { items } from "../bot.ts";
import { source } from "../editing/bot.ts";
import { load, reportOn } from "./bot.ts";

const MODS = { roles: ["Mods"] };
const withCommands = (equalTo) => ({ customCommands: { equalTo } });
const withFile = (matter, body?) => ({ files: { vault: source(matter, body) } });

Deno.test("a hidden command that loses its checks is the first thing in the report", () => {
  const report = reportOn(
    withFile("hidden: true\nchecks: {roles: [Mods]}"),
    withFile("hidden: true"),
  );
  assertEquals(report.split("\n").slice(0, 2), [
    "Who may run a command has changed:",
    "  !vault: everyone (was: the role Mods)",
  ]);
});

Deno.test("every way to change who may run a command is named as one", () => {
  const own = (more, top = {}) => ({
    ...top,
    ...withCommands({ "!a": { response: "A", ...more } }),
  });
  const staff = (checks) => own({ category: "Staff" }, { categories: { Staff: { checks } } });
  const owner = (administrator) => own({ checks: { ownerOnly: true } }, { administrator });
  const edits = [
    [own({ disabled: true }), own({}), "everyone (was: nobody)"],
    [own({}, { checks: { guildOnly: true } }), own({}), "everyone (was: a server)"],
    [staff(MODS), staff({}), "everyone (was: the role Mods)"],
    [owner("1"), owner("2"), "the bot's administrator (2) (was: the bot's administrator (1))"],
    [
      own({ checks: { roles: ["A or B"] } }),
      own({ checks: { roles: ["A", "B"] } }),
      'the role A or B (was: the role "A or B")',
    ],
    [own({ checks: { roles: ["A | B"] } }), own({}), "everyone (was: the role A \\| B)"],
  ];
  for (const [before, after, line] of edits) {
    assertStringIncludes(reportOn(before, after), `\n  !a: ${line}\n`);
  }
  assertNotMatch(reportOn(own({ checks: MODS }), staff(MODS)), /Who may run/);
});

Deno.test("a changed setting is named, with the old line before the new", () => {
  const edits = [
    ["prefixes", ["!", "?"], ["!", "$"], '- prefixes: ["!","?"]\n+ prefixes: ["!","$"]'],
    ["guilds", {}, { 1: { prefixes: ["?"] } }, '+ guilds.1: {"prefixes":["?"]}'],
    ["mentionPrefix", true, undefined, "- mentionPrefix: true"],
    ["administrator", "1", "2", '- administrator: "1"\n+ administrator: "2"'],
    ["bannedUsers", [], ["7"], '+ bannedUsers: ["7"]'],
    ["help", {}, { verifyChecks: false }, "+ help.verifyChecks: false"],
    ["messages", {}, { tooSoon: "Wait." }, '+ messages.tooSoon: "Wait."'],
    ["pings", undefined, false, "+ pings: false"],
  ] as const;
  const bot = withCommands({ "!a": "A" });
  for (const [key, before, after, lines] of edits) {
    assertEquals(
      reportOn({ ...bot, [key]: before }, { ...bot, [key]: after }),
      `In the settings:\n${lines}`,
    );
  }
});

Deno.test("a changed cooldown names its command, hidden or not", () => {
  const [before, after] = [60, 6].map((per) => `cooldown: {per: ${per}}`);
  assertStringIncludes(
    reportOn(withFile(before), withFile(after)),
    "In the whole help, under !vault:\n- Cooldown: 1 in 1 min, for each user\n+ Cooldown: 1 in 6 s,",
  );
  assertMatch(
    reportOn(withFile(`hidden: true\n${before}`), withFile(`hidden: true\n${after}`)),
    /^In the commands:\n- !vault .*"per":60.*\n\+ !vault .*"per":6,.*$/,
  );
});

Deno.test("a line deep in an answer is listed under its command", () => {
  const answer = (last) => ({
    files: { a: "One", b: `How to:\nStep (1): Go\n${last}`, c: "Three" },
  });
  assertEquals(
    reportOn(answer("Left"), answer("Right")),
    "In the Markdown answers, under !b:\n- Left\n+ Right",
  );
  assertEquals(reportOn(answer("x"), answer("\nx")), "In the Markdown answers, under !b:\n+");
});

Deno.test("changes to who may run a command are never cut, and the rest says how to see it", () => {
  const before = { checks: MODS, ...withCommands(items(30)) };
  const after = withCommands(items(33));
  const lines = reportOn(before, after).split("\n");
  assertEquals(
    lines.slice(1, 33).filter((line) => line.endsWith("(was: the role Mods)")).length,
    32,
  );
  assertMatch(lines.join("\n"), /^…and \d+ more lines\. Add --all to see them\.$/m);
  const all = reportOn(before, after, { all: true });
  assertNotMatch(all, /more line/);
  assertMatch(all, /^\+ Cadence item 32 \| everyone \| equalTo$/m);
});

Deno.test("two commands with one trigger each have a line", () => {
  const bot = (checks) => ({
    customCommands: { equalTo: { "!a": "A" }, startsWith: { "!a ": { format: "%s", checks } } },
  });
  assertMatch(
    reportOn(bot(MODS), bot({})),
    /^.*\n {2}!a <text>: everyone \(was: the role Mods\)\nIn/,
  );
});

Deno.test("a change of order alone is a change", () => {
  const [a, b] = [{ response: "A", hidden: true }, { response: "B", hidden: true }];
  assertMatch(
    reportOn(withCommands({ "!a": a, "!b": b }), withCommands({ "!b": b, "!a": a })),
    /^In the commands, the order/,
  );
});

Deno.test("any text comes back from the file, whatever its line ends", () => {
  const text = "`${x}` \\ \\` $\r\n\n`;\nsnapshot[`the warnings 1`] = `\ud800\r\n";
  const { sections } = load(withCommands({ "!a": text }));
  const file = formatSnapshots(sections);
  for (const each of [file, file.replaceAll("\n", "\r\n")]) {
    const stored = new TextDecoder().decode(new TextEncoder().encode(each));
    assertEquals(describeChanges(parseSnapshots(stored)!, sections), []);
  }
});

Deno.test("a file that has lost a part doesn't pass", () => {
  const { sections } = load(withCommands({ "!a": "A" }));
  const file = formatSnapshots(sections);
  for (const damaged of ["", file.slice(0, -9), `<<<<<<< HEAD\n${file}`]) {
    assertEquals(parseSnapshots(damaged), undefined);
  }
  for (const lost of sections) {
    const saved = parseSnapshots(formatSnapshots(sections.filter((each) => each !== lost)))!;
    assertMatch(describeChanges(saved, sections)[0], new RegExp(`^In ${lost.name}`));
  }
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
  assertEquals(describeReload(load(before), load(after)), [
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
    [{ files: { a: secret() } }, { files: { b: "1234" } }, [
      "!a: removed or renamed (was: the role Mods)",
    ]],
    [{ checks: { roles: ["A", "B"] } }, { checks: { roles: ["B", "A"] } }, []],
  ] as const;
  for (const [before, after, lines] of edits) {
    assertEquals(reportOn(before, after).match(/(?<=^ {2}).*/gm) ?? [], lines);
    assertEquals(
      describeReload(load(before), load(after)).slice(0, -1),
      lines.map((line) => `Changed who may run ${line}`),
    );
  }
});
