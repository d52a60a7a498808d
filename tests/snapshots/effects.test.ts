/** The report says what an edit does, and states nothing that is only a guess. */
import { describeChanges } from "../../lib/snapshots/changes.ts";
import { describeReload } from "../../lib/snapshots/reload.ts";
import { atOnce } from "../../lib/text/steps.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { load, reportOn } from "./bot.ts";

const inConfig = (equalTo, more = {}) => ({ customCommands: { equalTo }, ...more });
const inFiles = (files, more = {}) => ({ files, ...more });
const linesFor = (before, after) =>
  reportOn(before, after).split("\n").filter((line) => !line.startsWith("This also"));

Deno.test("commands that share words, but no whole line, are not taken for a rename", () => {
  const before = inFiles({
    modlog: source("checks: {roles: [Mods]}", "https://example.org/modlog"),
  });
  const after = inFiles({ shop: "https://example.org/shop" });
  assertEquals(linesFor(before, after), [
    "Who may run a command has changed:",
    "  !modlog: removed or renamed (was: the role Mods)",
    "Added !shop, for everyone:",
    "  + https://example.org/shop",
  ]);
  assertEquals(atOnce(describeReload(load(before), load(after))), [
    "Changed who may run !modlog: removed or renamed (was: the role Mods)",
    "Reloaded the config. Commands: 1 added, 0 changed, 1 removed.",
  ]);
});

Deno.test("a rename needs half of both texts, by length, in whole lines", () => {
  const isRename = (a, b) => reportOn(inFiles({ a }), inFiles({ b })).includes("Renamed");
  assertEquals(isRename("same\nabcd", "same\nwxyz"), true);
  assertEquals(isRename("same\nabcd", "same\nvwxyz"), false);
  assertEquals(isRename("same\nabcde", "same"), false);
  assertEquals(isRename("a\nb\nc\nOne long line", "a\nb\nc\nAnother of them"), false);
  assertEquals(isRename("same\nsame\nsame", "same\nother"), false);
});

Deno.test("a command is renamed to one new command at most, the closest", () => {
  const old = "The same line\nA";
  for (const copies of [{ b: `${old}\nBB`, c: `${old}\nC` }, { c: old, d: old }]) {
    const headings = linesFor(inFiles({ a: old }), inFiles(copies)).filter((line) =>
      /^\S/.test(line)
    );
    assertEquals(headings.map((line) => line.split(" ")[0]).sort(), ["Added", "Renamed"]);
    assertMatch(headings.join(), /Renamed !a to !c/);
  }
});

Deno.test("a move between the config and a file shows each setting that changes in effect", () => {
  const [config, file] = [inConfig({ "!modcall": "<@&7>" }), inFiles({ modcall: "<@&7>" })];
  assertEquals(linesFor(config, file), [
    "Changed !modcall:",
    '  defined in: "file" (was: "equalTo")',
    "  pings: false (was: true)",
    "  ignoreExtra: true (was: false)",
  ]);
  assertMatch(reportOn(file, config), /pings: true \(was: false\)/);
  assertMatch(
    reportOn({ customCommands: { typed: { "!a": "Hi %a" } } }, inFiles({ a: "Hi %a" })),
    /fills %a.*: false \(was: true\)/,
  );

  const own = { pings: true, ignoreExtra: false };
  assertEquals(
    linesFor(
      inConfig({ "!a": { response: "# Hi", description: "Hi" } }),
      inFiles({ a: source(JSON.stringify(own), "# Hi") }),
    ),
    ["Changed !a:", '  defined in: "file" (was: "equalTo")'],
  );
});

Deno.test("a setting that is removed from a command is reported with its new value", () =>
  assertEquals(
    linesFor(inConfig({ "!a": { response: "A", pings: false } }), inConfig({ "!a": "A" })),
    [
      "Changed !a:",
      "  pings: true (was: false)",
    ],
  ));

Deno.test("a command that behaves as before is not called changed", () => {
  const commands = { "!a": { response: "A", pings: true } };
  const [before, after] = [inConfig(commands), inConfig(commands, { pings: false })];
  assertEquals(linesFor(before, after), ["Settings:", "  pings: false"]);
  assertMatch(atOnce(describeReload(load(before), load(after))).join(), /0 changed/);

  const withAlias = (a) =>
    inConfig({ "!a": { response: "A", ...a }, "!b": { alias: "!a", pings: true } });
  assertEquals(linesFor(withAlias({ category: "Fun" }), withAlias({ pings: false })), [
    "Changed !a:",
    "  pings: false (was: true)",
    '  category: not set (was: "Fun")',
  ]);
});

Deno.test("an alias is compared with the command that it stands for, and with no other", () => {
  const saying = (say, pings) => ({
    customCommands: {
      equalTo: {
        "!say": { response: "What?", pings: false },
        undefined: { response: "A", pings: false },
      },
      startsWith: { ...say, "!say ": "%s", "!echo ": { alias: "!say ", pings } },
      typed: { "!a": { format: "A", pings } },
    },
  });
  assertEquals(linesFor(saying({}, false), saying({}, undefined)), [
    "Changed !echo, !a:",
    "  pings: true (was: false)",
  ]);
  const twin = { "!say": { format: "%s", pings: false } };
  assertMatch(reportOn(saying(twin, false), saying(twin, undefined)), /Changed !echo/);

  const hiding = (hidden) =>
    inConfig({ "!a": { response: "A", hidden }, "!b": { alias: "!a", hidden: false } });
  assertEquals(linesFor(hiding(true), hiding(false)), [
    "Changed !a:",
    "  hidden: not set (was: true)",
  ]);
  const quiet = (b) => inConfig({ "!a": { response: "A", pings: false }, "!b": b });
  assertMatch(reportOn(quiet("B"), quiet({ alias: "!a" })), /pings: false \(was: true\)/);
});

Deno.test("a default that doesn't apply to a command is not said to change with a move", () => {
  const echo = { customCommands: { startsWith: { "!a ": "Hi" } }, ignoreExtra: true };
  assertMatch(
    reportOn(echo, inFiles({ a: "Hi" }, { ignoreExtra: true })),
    /ignoreExtra: true \(was: false\)/,
  );
  const checks = { roles: ["Mods"] };
  assertMatch(
    reportOn(
      inConfig({ "!a": { response: "# Hi", description: "Hi", checks } }),
      inFiles({ a: source(JSON.stringify({ checks }), "# Hi") }),
    ),
    /description: not set \(was: "Hi"\)/,
  );
});

Deno.test("a role or a trigger whose accent is stored differently doesn't look the same", () => {
  const bot = (name) => inConfig({ [`!${name}`]: { response: "A", checks: { roles: [name] } } });
  assertMatch(
    reportOn(bot("\u00e9"), bot("e\u0301")),
    /the role e\\u0301 \(was: the role \u00e9\)\nRenamed !\u00e9 to !e\\u0301/,
  );
});

Deno.test("each name that stops answering is reported, and no other", () => {
  const faq = (more = "") => source(`aliases: [q, ask]\n${more}`);
  assertEquals(linesFor(inFiles({ faq: faq() }), {}), ["Removed !faq, !q, !ask."]);
  assertEquals(
    linesFor(inFiles({ faq: faq() }), inConfig({ "!q": "Q" })).at(-1),
    "Removed !faq, !ask.",
  );
  assertMatch(
    reportOn(inFiles({ faq: faq("checks: {roles: [Mods]}") }), {}),
    /^ {2}!faq, !q, !ask: removed or renamed/m,
  );
  assertMatch(
    reportOn(inFiles({ faq: faq() }), inFiles({ faq: faq("disabled: true") })),
    /^ {2}!faq, !q, !ask: nobody/m,
  );
  assertEquals(linesFor(inFiles({ a: "A", b: "B" }), inFiles({ a: source("aliases: [b]", "A") })), [
    "Changed !a:",
    '  aliases: ["!b"]',
    "!b now gives the answer of !a (file).",
  ]);
});

Deno.test("a name is said to be gone, or to have another answer, only if that is so", () => {
  const withAlias = (alias, more = {}) =>
    inConfig({ "!a": { response: "A", aliases: [alias], ...more } });
  const lastLine = (commands, after) =>
    linesFor(inConfig({ "!a": "A", ...commands }), after).at(-1);
  assertEquals(lastLine({ hello: "Hi" }, withAlias("!hello")), "Removed hello.");
  assertEquals(
    lastLine({ "!B": "B" }, withAlias("!b")),
    "!B now gives the answer of !a (equalTo).",
  );
  assertEquals(lastLine({ "!b": { alias: "!a" } }, withAlias("!b")), '  aliases: ["!b"]');
  assertEquals(lastLine({ "!b": "B" }, withAlias("!b", { disabled: true })), '  aliases: ["!b"]');
});

Deno.test("a name that a second command takes over is not called removed", () => {
  const both = (more) => inConfig({ "!a": { response: "A", ...more } }, inFiles({ a: "B" }));
  const taken = "!a now gives the answer of !a (file).";
  assertEquals(linesFor(both({}), inFiles({ a: "B" }))[0], taken);
  assertEquals(linesFor(both({ checks: { roles: ["Mods"] } }), inFiles({ a: "B" })).slice(1, 3), [
    "  !a: everyone (was: the role Mods)",
    taken,
  ]);
});

const mentionsAfter = (before, after) =>
  linesFor(before, after).filter((line) => /mention/.test(line));

Deno.test("a name that stops answering is looked for in every text that people read", () => {
  const see = "Please see !logs.";
  const bot = (name) =>
    inFiles({
      [name]: "Logs",
      crash: see,
      card: source(`footer: ${see}`),
      short: source(`description: ${see}`),
      long: source(`help: ${see}`),
      off: source("disabled: true", see),
    }, { helpTopics: { bugs: { title: "Bugs", lines: [see] } } });
  assertEquals(mentionsAfter(bot("logs"), bot("log")), [
    "!logs no longer answers, but is still mentioned in !card, !crash, !long, !short, helpTopics.bugs.",
  ]);
  assertEquals(load(bot("log")).problems, []);

  const about = { description: see, activity: see, categories: { Fun: { description: see } } };
  assertEquals(
    mentionsAfter(
      inFiles({ logs: "Logs" }, about),
      inFiles({ logs: source("disabled: true") }, about),
    ),
    ["!logs no longer answers, but is still mentioned in the setting description, the setting activity, categories.Fun."],
  );
});

Deno.test("a mention is the whole name, with a prefix", () => {
  const isMention = (text) => {
    const bot = (files, equalTo) =>
      inFiles(
        { ...files, "logs old": "Old", a: text },
        inConfig(equalTo, { prefixes: ["!", "Bot "], guilds: { 1: { prefixes: ["$"] } } }),
      );
    return mentionsAfter(bot({ logs: "Logs" }, { hello: "Hi" }), bot({}, {})).length > 0;
  };
  for (
    const text of [
      "!logs",
      "`!logs`",
      "(!LOGS)",
      "_!logs_",
      "!logs older",
      "Say Bot logs!",
      "詳しくは!logsを",
      "!logs을",
      "$logs",
    ]
  ) {
    assertEquals(isMention(text), true, text);
  }
  for (
    const text of [
      "logs",
      "!logs2",
      "!logs-old",
      "!logs.txt",
      "wow!logs",
      "!logs old",
      "hello",
      "https://example.org/#!logs",
    ]
  ) {
    assertEquals(isMention(text), false, text);
  }
});

Deno.test("names that are mentioned in the same places share a line, and so does a prefix", () => {
  const bot = (prefixes, aliases = "[x, y]") =>
    inFiles({ a: source(`aliases: ${aliases}`, "See !b"), b: "See !a, !x or !y" }, { prefixes });
  assertEquals(mentionsAfter(bot(["!"]), bot(["!"], "[]")), [
    "!x, !y no longer answer, but are still mentioned in !b.",
  ]);
  assertEquals(mentionsAfter(bot(["!"]), bot(["?"])), [
    "The old prefix no longer answers, but is still mentioned in ?a, ?b.",
  ]);
  assertEquals(mentionsAfter(bot(["!"]), bot(["?", "!"])), []);
  const seeing = (prefix) => inFiles({ a: `See ${prefix}a` }, { prefixes: [prefix] });
  assertEquals(mentionsAfter(seeing("!"), seeing("!!")), []);
  // A trigger in the config keeps the prefix that it is written with, and loses the others.
  const withWifi = (prefixes) => inConfig({ "!wifi": "Try ?wifi" }, { prefixes });
  assertMatch(mentionsAfter(withWifi(["!", "?"]), withWifi(["?", "!"]))[0], /^\?wifi no longer/);
});

Deno.test("a change in generated text is not called a reordering because other text was reordered", () => {
  const { sections } = load(inFiles({ a: "A", b: "B" }, { slash: true }));
  const slash = sections.get("the slash commands")!.trim().split("\n").reverse().join("\n");
  const older = new Map(sections).set("the slash commands", slash);
  assertMatch(describeChanges(older, sections).join(), /^Only the order has changed/);
  older.set("the whole help", sections.get("the whole help")!.replace("static", "fixed"));
  assertMatch(describeChanges(older, sections).join("\n"), /^In the whole help.*\n {2}- .*fixed/);
});
