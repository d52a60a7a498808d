/**
 * Walks the config's schema, gives each key two values in turn, and expects the new value in the
 * snapshots' report. So a key that is added to the schema fails here until the report shows it.
 */
import * as z from "zod";
import { definitions, frontMatter } from "../../lib/config/definitions.ts";
import { schema } from "../../lib/config/schema.ts";
import { assert, assertEquals } from "../assert.ts";
import { source } from "../editing/bot.ts";
import { slowTest } from "../slow.ts";
import { reportOn } from "./bot.ts";

/** The keys whose value changes nothing that the bot does, each with the reason. */
const CHANGE_NOTHING = {
  "top level: $schema": "Only text editors read it.",
  "multitargeted: totalCount": "It only repeats how many values parseFormat has.",
  "startsWith: ignoreExtra": "The command takes all the text after it, so nothing is extra.",
  "targeted: ignoreExtra": "The command already accepts any text after the mention.",
};

/** Pairs of values to try, by type. A key takes only some of them, such as the two addresses. */
const PAIRS = {
  boolean: [[false, true]],
  number: [[2, 3], [undefined, 0]],
  string: [
    ["one", "two"],
    ["1", "2"],
    ["https://example.org/a", "https://example.org/b"],
    ["2030-01-01", "2031-01-01"],
    ["help", "helpTopic"],
    ["%u0 and %u1", "%u0 or %u1"],
  ],
};

/** What a key needs beside it to be valid, by its name or by the name of the object that it is in. */
const BESIDE = {
  min: { type: "integer" },
  max: { type: "integer" },
  target: { prefix: true },
  editors: { channels: ["staff"] },
  any: { channels: ["staff"] },
  embed: { title: "A" },
  bannedUsers: { id: "1" },
  commandAliases: { target: "help" },
};

/** The path of each key in a schema, with pairs of objects that differ only in that key. */
function keysOf(type): Map<string, unknown[][]> {
  const root = Object(z.toJSONSchema(type, { io: "input" }));

  function pairsAt(written, path: string[]): { path: string[]; pair: unknown[] }[] {
    const node = written.$ref ? root.$defs[written.$ref.split("/").at(-1)] : written;
    const inside = (inner, step, wrap) =>
      pairsAt(inner, [...path, step]).map((each) => ({ ...each, pair: each.pair.map(wrap) }));
    // `any` holds more checks, which can hold `any` again.
    if (path.indexOf("any") !== path.lastIndexOf("any") || "const" in node) return [];
    if (node.anyOf) return node.anyOf.flatMap((branch) => pairsAt(branch, path));
    if (node.items) return inside(node.items, "0", (value) => [value]);
    if (node.type === "object" && !node.properties) {
      return inside(node.additionalProperties, "1", (value) => ({ 1: value }));
    }
    if (!node.properties) {
      const types = [node.type].flat().map((type) => type === "integer" ? "number" : type);
      const pairs = node.enum ? [node.enum.slice(0, 2)] : types.flatMap((type) => PAIRS[type]);
      return pairs.map((pair) => ({ path, pair }));
    }
    const required = Object.fromEntries((node.required ?? []).map((name) => {
      const pairs = pairsAt(node.properties[name], path);
      return [name, pairs[name === "url" ? 2 : 0].pair[0]];
    }));
    const owner = path.findLast((step) => step !== "0")!;
    return Object.entries(node.properties).flatMap(([name, inner]) => {
      const beside = { ...required, ...BESIDE[owner], ...path.length && BESIDE[name] };
      return inside(inner, name, (value) => ({ ...beside, [name]: value }));
    });
  }
  const byPath = Map.groupBy(pairsAt(root, []), ({ path }) => path.join("."));
  return new Map(Array.from(byPath, ([path, all]) => [path, all.map(({ pair }) => pair)]));
}

/** The same edit also changes the bot's name and adds a command, which must not hide the key. */
const withOtherEdits = (bot) => ({ name: "Other", ...bot, files: { ...bot.files, added: "New" } });

/**
 * The lines of the short report that are not about the other edits, or nothing if the bot has an
 * error. Warnings are left out, as they can differ where the bot doesn't.
 */
function linesAbout(before, after) {
  try {
    const others = reportOn(before, withOtherEdits(before)).split("\n");
    return reportOn(before, withOtherEdits(after)).split("\n")
      .filter((line) => !others.includes(line) && !/warning|^This also/i.test(line));
  } catch {
    return [];
  }
}

/** How the report writes the values that it doesn't show as they are in the config. */
const WORDING = {
  color: "#000003",
  guildOnly: "a server",
  dmOnly: "a direct message",
  ownerOnly: "the bot's administrator",
  nsfw: "an age-restricted channel",
  disabled: "nobody",
  continues: "<text>",
  parseFormat: "<user1> or <user2>",
};

/** Whether the lines have the value at `path` of the edited object, and not only as the old one. */
function showsValue(lines: string[], path: string, edited) {
  const steps = path.split(".");
  const value = steps.reduce((inner, step) => inner[step], edited);
  const now = lines.filter((line) => !/^ *- /.test(line)).join("\n").replace(/ \(was: .*/g, "");
  const key = steps.at(-1)!;
  // A value that is the default is shown as "not set".
  const ways = [`${value}`, WORDING[key], typeof value === "boolean" && `${key}: not set`];
  return ways.some((way) => way && now.includes(way));
}

slowTest(
  "the report has the new value of any key, unless that is listed as changing nothing",
  () => {
    const [tried, unseen] = [new Set(), new Set()];
    function walk(place, type, botWith) {
      for (const [path, pairs] of keysOf(type)) {
        const name = `${place}: ${path}`;
        const isSeen = pairs.some(([before, after]) =>
          showsValue(linesAbout(botWith(before), botWith(after)), path, after)
        );
        tried.add(name);
        if (!isSeen) unseen.add(name);
      }
    }

    // The commands and the topics "one" and "two" are there for an alias to point to.
    const others = { one: "1", two: "2" };
    walk("top level", schema.in.omit({ customCommands: true }), (value) => ({
      ...value,
      helpTopics: { one: { title: "One" }, two: { title: "Two" }, ...value.helpTopics },
    }));
    // A hidden command is in no help, so only the other sections can show its changes.
    for (const hidden of [true, false]) {
      for (const [kind, type] of Object.entries(definitions)) {
        const base = { hidden, [kind === "equalTo" ? "response" : "format"]: "Text" };
        walk(kind, type, (value) => ({
          customCommands: { [kind]: { ...others, "!a ": { ...base, ...value } } },
        }));
      }
      walk("front matter", frontMatter, (value) => ({
        files: { ...others, a: source(JSON.stringify({ title: "A", hidden, ...value })) },
      }));
    }

    assertEquals([...unseen].sort(), Object.keys(CHANGE_NOTHING).sort());
    assert(tried.has("top level: categories.1.checks.roles.0"));
    assert(tried.has("typed: cooldown.exempt.any.0.nsfw"));
    assert(tried.has("front matter: footer.text"));
  },
);
