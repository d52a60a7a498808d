/** Which reloads are refused because a command would lose its checks. */
import { lostChecks } from "../../lib/host/lost-checks.ts";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { loadAll } from "../bot.ts";
import { source } from "../editing/bot.ts";

const MODS = { checks: { roles: ["Mods"] } };
const [STAFF, TEAM] = [{ categories: { Staff: MODS } }, { categories: { Team: MODS } }];
const DOOR = { "Staff/door": "1234" };
const BROKEN = source("cooldown: never");
const withDoor = (door, more = {}) => ({
  customCommands: { equalTo: { "!door": { response: "1234", ...door } } },
  ...more,
});

function refusal(...bots) {
  const [before, after] = bots.map(({ files, ...config }) =>
    Object(loadAll([{ prefixes: ["!"], ...config }], [], files))
  );
  return lostChecks(before, after).map(({ text }) => text).join("\n");
}

/** Each row has the bot before, the bot after, and the commands that the refusal names. */
const ROWS = {
  "it has a weaker check of its own": [
    { ...STAFF, files: { "Staff/door": source("checks: {guildOnly: true}") } },
    { ...TEAM, files: { "Staff/door": source("checks: {guildOnly: true}") } },
    "!door",
  ],
  "it has the category's check itself": [
    withDoor({ ...MODS, category: "Staff" }, STAFF),
    withDoor({ ...MODS, category: "Staff" }, TEAM),
  ],
  "its own check gives way to a category that is not listed": [
    withDoor(MODS),
    withDoor({ category: "Mods" }),
    "!door",
  ],
  "its own check changes, in a category that is not listed": [
    withDoor({ ...MODS, category: "Tools" }),
    withDoor({ checks: { roles: ["Helpers"] }, category: "Tools" }),
  ],
  "its own check breaks, which switches it off": [
    withDoor({ ...MODS, category: "Tools" }),
    withDoor({ role: "Mods", category: "Tools" }),
  ],
  "it is renamed in the same save, and has an alias": [
    { ...STAFF, files: { "Staff/door": source("aliases: [gate]") } },
    { ...STAFF, files: { "Team/hatch": source("aliases: [gate]") } },
    "!hatch",
  ],
  "it is new, and uses the old name": [STAFF, { ...TEAM, files: DOOR }, "!door"],
  "it is new, in a new category": [STAFF, { ...STAFF, files: { "Fun/door": "Ha" } }],
  "it is disabled for now": [
    withDoor({ category: "Staff", disabled: true }, STAFF),
    withDoor({ category: "Staff", disabled: true }, TEAM),
    "!door",
  ],
  "it is public once it is no longer disabled": [
    withDoor({ category: "Fun", disabled: true }),
    withDoor({ category: "Fun" }),
  ],
  "its file had an error": [
    { ...STAFF, files: { "Staff/door": BROKEN } },
    { ...STAFF, files: { "Team/door": "1234" } },
    "!door",
  ],
  "its file had an error, in a public folder": [
    { files: { "Fun/door": BROKEN } },
    { files: { "Fun/door": "Ha" } },
  ],
  "its file has an error, and names the category itself": [
    { ...STAFF, files: { door: source("category: Staff\ncooldown: never") } },
    { ...TEAM, files: { door: source("category: Staff\ncooldown: never") } },
    "!door",
  ],
  "its file had an error, and names a public category": [
    { ...STAFF, files: { "Staff/door": source("category: Fun\ncooldown: never") } },
    { ...STAFF, files: { "Staff/door": source("category: Fun") } },
  ],
  "its broken restriction gives way to a category that is not listed": [
    { files: { door: source("role: Mods") } },
    { files: { door: source("category: Mods") } },
    "!door",
  ],
  "one of its checks gives way to such a category, and a weaker one stays": [
    withDoor({ checks: { roles: ["Mods"], guildOnly: true } }),
    withDoor({ checks: { guildOnly: true }, category: "Mods" }),
    "!door",
  ],
  "it keeps its checks in a new category": [
    withDoor(MODS),
    withDoor({ ...MODS, category: "Tools" }),
  ],
  "it loses its own check where it is": [
    withDoor({ ...MODS, category: "Tools" }),
    withDoor({ category: "Tools" }),
    "!door",
  ],
  "its category was broken": [
    { categories: { Staff: { role: "Mods" } }, files: DOOR },
    { ...TEAM, files: DOOR },
    "!door",
  ],
  "the only other command of its new category is disabled": [
    { ...STAFF, files: { ...DOOR, "Team/a": source("disabled: true") } },
    { ...STAFF, files: { "Team/door": "1234", "Team/a": source("disabled: true") } },
    "!door",
  ],
  "the top level has checks too": [
    withDoor(MODS, { checks: { guildOnly: true } }),
    withDoor({ category: "Mods" }, { checks: { guildOnly: true } }),
    "!door",
  ],
  "the top level had the category's check, and loses it": [
    { ...STAFF, ...MODS, files: DOOR },
    { ...TEAM, files: DOOR },
    "!door",
  ],
  "only the top level loses its checks": [
    { ...MODS, files: { "Fun/door": "Ha" } },
    { files: { "Fun/door": "Ha" } },
  ],
};

for (const [name, [before, after, named]] of Object.entries(ROWS)) {
  Deno.test(`a reload is ${named ? "refused" : "taken"} if ${name}`, () => {
    assertEquals(/listed in the config: (.*?)\. /.exec(refusal(before, after))?.[1], named);
  });
}

Deno.test("a new name that reads like a typo is refused too, though a restart would open nothing", () => {
  const text = refusal({ ...STAFF, files: DOOR }, { categories: { Staffs: MODS }, files: DOOR });
  assertMatch(text, /"Staff".*!door/);
  assertNotMatch(text, /restart/);
});
