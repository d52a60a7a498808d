/** A restriction holds, or it closes its command. */
import * as fc from "fast-check";
import { readMarkdown } from "../../lib/config/markdown/read.ts";
import { asFile } from "../../lib/store/export.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWithFiles } from "../bot.ts";
import { source, storingBot } from "../editing/bot.ts";
import { slowTest } from "../slow.ts";

const SECRET = "The code is 1234.";
const mod = { roles: [{ id: "700000000000000007", name: "Mods" }] };
const member = { roles: [{ id: "1", name: "@everyone" }] };
const secret = (matter) => source(matter, SECRET);
const categories = { Staff: { checks: { roles: ["Mods"] } } };

Deno.test("what was plainly meant holds, in a file and in chat", async () => {
  const CHECKS = "checks: {roles: [Mods]}";
  for (
    const text of [
      ...[
        "checks: {roles:Mods}",
        "checks: {any:[{roles:[Mods]}]}",
        `title: A\n...\n${CHECKS}`,
        "checks: {roles: [@Mods]}",
        "checks:\n  roles: @Mods",
        "checks:\n  roles:\n    - “Mods”",
        "checks: {“roles”:[“Mods”]}",
        ...["“Mods”", "„Mods“", "‘Mods’", "« Mods »", "「Mods」"].map((name) =>
          `checks: {roles: [${name}]}`
        ),
      ].map(secret),
      `—-\n${CHECKS}\n—-\n${SECRET}`,
      `–-\n${CHECKS}\n---\n${SECRET}`,
    ]
  ) {
    const [file, chat] = [botWithFiles({ door: text }), await storingBot()];
    assertEquals(file.problems, [], text);
    assertMatch(await chat.ask(`!command add door ${text}`), /^Added !door.$/);
    for (const bot of [file, chat]) {
      await answers(bot, { "!door": /^Sorry, this command needs the role @?Mods/ }, member);
      await answers(bot, { "!door": /1234.$/ }, mod);
    }
  }
});

Deno.test("an alias loses its curly quotes, and a channel may have its sign", async () => {
  for (const aliases of ["[“sow”]", "“sow”", "“seed”, “sow”"]) {
    await answers(botWithFiles({ a: source(`aliases: ${aliases}`) }), { "!sow": "Text" });
  }
  const bot = botWithFiles({ a: source("checks: {channels: [#bots, #general]}") });
  await answers(bot, { "!a": "Text" }, { channel: { id: "10", name: "general" } });
  await answers(bot, { "!a": /needs the channel/ });
});

/** Each text, and what its report must tell to write. */
const IN_DOUBT = {
  [secret("checks: {Staff}")]: "checks: {roles: [Staff]}",
  [secret("checks:\n  any:")]: "checks: {roles: [Mods]}",
  [secret("checks:\n  roles:")]: "Has no value",
  [secret("checks:\n  channels: # staff")]: "checks: {channels: [staff]}",
  [secret("role: Helpers")]: "checks: {roles: [Helpers]}",
  [secret("role:")]: "checks: {roles: [Mods]}",
  [secret("owner_only: true")]: "checks: {ownerOnly: true}",
  [secret("restricted_to: [267629731250176001]")]: "checks: {roles: [267629731250176001]}",
  [secret("meta: {allowedChannels: [staff]}")]: "checks: {channels: [staff]}",
  [secret("checks: {roles: [Mods]}\nchecks: {guildOnly: true}")]: "Stands twice",
  [secret("embed:\n  checks: {roles: [Mods]}")]: "Does nothing at this depth",
  [secret("title: A\n--- # more\nchecks: {roles: [Mods]}")]: "multiple documents",
  [secret("help: |\n  Long\n  checks: {roles: [Mods]}")]: "restriction in its text",
  [`{require:Helpers} ${SECRET}`]: "checks: {roles: [Helpers]}",
  [`checks: {roles: [Mods]}\n${SECRET}`]: "between two lines of ---",
  [`# Title\n${secret("checks:\n  dmOnly: true")}`]: "between two lines of ---",
  [`--- checks: {roles: [Mods]} --- ${SECRET}`]: "between two lines of ---",
  [`—\nchecks: {roles: [Mods]}\n—\n${SECRET}`]: "between two lines of ---",
  [`--- role: Mods --- ${SECRET}`]: "between two lines of ---",
  [`checks: Mods\n${SECRET}`]: "between two lines of ---",
  [`It\`s so.\nchecks: {roles: [Mods]}\nDon\`t tell.`]: "between two lines of ---",
  [`—-\n  role : Helpers\n—-\n${SECRET}`]: "checks: {roles: [Helpers]}",
  ['{"content": "1234", "checks": {"roles": ["Mods"]}}']: "between two lines of ---",
  [secret("NSFWChannel: true")]: "checks: {nsfw: true}",
  [secret("roles: A, B")]: "checks: {roles: [A,B]}",
  [secret("blocked_roles: Muted")]: "checks: {roles: [Mods]}",
  [secret("staff_only: yes")]: "checks: {roles: [Mods]}",
  [secret("category: 'Staff'\ncategory: Fun")]: "Stands twice",
  [`--- category: Staff --- ${SECRET}`]: "Names a category that has checks",
  [`--\ncategory: Staff\n--\n${SECRET}`]: "Names a category that has checks",
};

Deno.test("in doubt, a file is silent and an edit is refused, with what to write", async () => {
  const chat = await storingBot({ categories });
  for (const [text, advice] of Object.entries(IN_DOUBT)) {
    const file = botWithFiles({ door: text, other: "Fine" }, { categories });
    const refusal = await chat.ask(`!command add door ${text}`);
    assertMatch(refusal, /^Nothing was changed/, text);
    assertMatch(file.problems.at(-1)!, /^door.md:\d+:\d+: error: /, text);
    for (const report of [file.problems.join(), refusal]) assert(report.includes(advice), report);
    await answers(file, { "!door": "", "!other": "Fine" }, mod);
    await answers(chat, { "!door": "" }, mod);
  }
});

Deno.test("in chat, a source is read without the code block that show prints", async () => {
  const bot = await storingBot();
  const block = `\`\`\`yaml\n${secret("checks: {roles: [Mods]}")}\n\`\`\``;
  await answers(bot, { [`!command add a ${block}`]: "Added !a.", "!a": /needs the role Mods/ });
  const shown = (await bot.ask("!command show a")).replace(/.*\n/, "");
  await answers(bot, { [`!command add b ${shown}`]: "Added !b.", "!b": /needs the role Mods/ });
  await answers(botWithFiles({ a: block }), { "!a": "" });
});

Deno.test("in the config, a command or category in doubt is off, and the rest runs", async () => {
  const bot = botOf(
    {
      prefixes: ["!"],
      categories: { Staff: { role: "Mods" } },
      customCommands: {
        equalTo: {
          "!a": { response: SECRET, role: "Mods", aliases: ["!a2"] },
          "!b": { response: SECRET, category: "staff" },
          "!c": { response: SECRET, category: "Staf" },
          "!d": `{require:Mods} ${SECRET}`,
          "!e": { response: SECRET, checks: { any: [{ role: "Mods" }] } },
          "!open": {
            response: "Open",
            replyOnly: true,
            reply_only: true,
            checks: null,
            role: null,
          },
        },
        startsWith: { "!": "Shorter" },
      },
    },
    {},
    [],
    { "Staff/f": SECRET },
  );
  for (const name of "a a2 b c d e f".split(" ")) await answers(bot, { [`!${name}`]: "" }, mod);
  await answers(bot, { "!open": "Open", "!help other": /supports 2 commands/ });
  const errors = bot.problems.filter((line) => line.includes(": error: "));
  assertEquals(errors.length, 4);
  assertMatch(errors[0], /Staff.role: .*Its commands are off.*"checks": \{"roles":\["Mods"\]\}/);
  assertMatch(errors[1], /"!a"\].role: .*The command is off/);
});

Deno.test("checks that a repeated key of the config replaces close their commands", async () => {
  const staff = '"Staff": {"checks": {"roles": ["Mods"]}}';
  const inStaff = '"customCommands": {"equalTo": {"a": {"response": "A", "category": "Staff"}}}';
  for (
    const keys of [
      `"categories": {${staff}}, "categories": {"Fun": {}}, ${inStaff}`,
      `"categories": {${staff}, "Staff": {"description": "Ours"}}, ${inStaff}`,
      '"customCommands": {"equalTo": {"a": {"response": "A", "checks": {"nsfw": true}, "checks": {}}}}',
    ]
  ) {
    const bot = botOf(`{${keys}}`);
    assertMatch(bot.problems.at(-1)!, /error: .* off until/);
    await answers(bot, { a: "" });
  }
});

Deno.test("a stored command in doubt is silent, and is shown, listed, exported and edited", async () => {
  const [text, { db, ask }] = [secret("role: Mods\naliases: [d]"), await storingBot()];
  await ask("!command add other x");
  db.query("INSERT INTO commands VALUES ('1', 'door', ?, 'door', '1', 0, ?)", "door\td", text);
  const bot = await storingBot({}, db);
  assertEquals(asFile(text), text);
  await answers(bot, {
    "!door": "",
    "!command show d": /^It is closed.*\n- line 2: role: .*checks: \{roles: \[Mods\]\}[^]*1234/,
    "!command list": /!door, !other\n!door is closed.*\n- line 2: role: /,
    "!command edit door New": /^Nothing was changed/,
    "!command rename door gate": /^Renamed.*\nIt is closed/,
    "!command remove d": /^Removed !gate/,
    "!command undo gate": /^Took back.*\nIt is closed/,
    [`!command edit gate ${source("", "Open")}`]:
      /^Changed !gate.\nIt was closed.*no checks.*\nThese settings are gone: aliases: d.$/,
    "!gate": "Open",
  });
});

Deno.test("a confirmation names a role or channel that the server doesn't have", async () => {
  const known = { "@&": "Mods", "#": "general" };
  const directory = {
    server: "Home",
    idOf: (mark, name) =>
      known[mark].toLowerCase() === name.replace(/^[#@]/, "").toLowerCase()
        ? mod.roles[0].id
        : undefined,
    nameOf: (mark, id) => id === mod.roles[0].id ? known[mark] : undefined,
  };
  const add = async (checks) =>
    (await storingBot()).ask(`!command add a ${source(`checks: {${checks}}`)}`, { directory });
  assertMatch(await add("roles: [Mods, Modz]"), /^Added !a.\n.*has no role Modz[^\n]*$/);
  assertMatch(await add("any: [{roles: [mods]}, {channels: [gen]}]"), /role mods.*\n.*channel gen/);
  const { id } = mod.roles[0];
  assertEquals(await add(`roles: [@Mods, ${id}, <@&${id}>], channels: [#general]`), "Added !a.");
});

Deno.test("what is plainly public stays open", async () => {
  for (
    const text of [
      "Pick your roles: red or blue",
      "roles: red or blue\nchannels: see the list",
      "Daily checks: roles, channels and bans. Background checks: any member may ask.",
      "Write this:\n```yaml\n---\nchecks:\n  roles: [Mods]\n---\n```",
      "Carl has `{require:Mods}`.",
      "Above\n\n---\n\nBelow",
      "Things to check:\n- Permissions: see above.\n**Daily checks:**\n- Roles: look for twins",
      "Ability check: {d20}\nChannel: [YouTube]\nTicket category: Staff, Billing",
      "```yaml\n---\n- hosts: all\n  roles: [web]\n```",
      "—-\nTitle: Dune\n—-\nRead it",
      "—-\nWelcome: one and all\n—-",
      source("layout: post\nrules: none\ncompany: A\n# checks: {roles: [Mods]}"),
      source("checks:\n# category: Staff", "Category: Staff"),
    ]
  ) {
    const bot = botWithFiles({ a: text }, { categories });
    assertNotMatch(bot.problems.join(), /error/, text);
    assertEquals(await bot.ask("!a"), text.replace(/^---\n[^]*?---\n/, ""));
  }
});

Deno.test("a value that YAML would cut short is whole, or reported", async () => {
  const titleOf = async (matter) => {
    const bot = botWithFiles({ a: source(matter) });
    return [(await bot.replies("!a"))[0]?.embed?.title, bot.problems.join()];
  };
  assertEquals(await titleOf("embed: {title:Hi}"), ["Hi", ""]);
  assertEquals(await titleOf("title: #1 fan"), ["#1 fan", ""]);
  assertEquals(await titleOf("title: “A” and “B”"), ["“A” and “B”", ""]);
  assertMatch(`${await titleOf("title: &more stuff")}`, /warning: YAML leaves out &more/);
  assertMatch(`${await titleOf("embed: {title: A, Hi}")}`, /warning: embed.Hi: Unknown key/);
  assertMatch(`${await titleOf("alias: [a, b]")}`, /error: alias: .*write "aliases"/);
});

Deno.test("comments, and quotes that were meant, stay what they are", async () => {
  const read = (matter) => readMarkdown({ file: "", text: source(matter) }, "").definition;
  for (
    const [matter, plain] of [
      ["aliases: [b] #c", "aliases: [b]"],
      ["aliases: [\n  b, #short one\n  #c,\n  d\n]", "aliases: [b, d]"],
      ["color: #ff8800 #orange", "color: 0xff8800"],
      ["footer:\n  Hello\n  “friend”", 'footer: "Hello “friend”"'],
    ]
  ) assertEquals(read(matter), read(plain) ?? {});
  await answers(await storingBot(), {
    '!command add a {"title": "「Tea」"}': /^Added/,
    "!a": "**「Tea」**",
  });
});

Deno.test("a command made in chat is told that its category is closed", async () => {
  const bot = await storingBot({ categories: { Staff: { role: "Mods" } } });
  assertMatch(
    await bot.ask(`!command add a ${source("category: Staff")}`),
    /mistake in the config/,
  );
});

/** The lines that restrict are marked with a § at their end. */
const RESTRICTED = [
  "---\nchecks: {roles: [Mods]}§\n---",
  '---\ntitle: Door\nchecks:§\n  roles: ["Mods", Admins]§\naliases: [gate]\n---',
  "---\n# For staff\nchecks:§\n  roles:§\n    - Mods§\ncolor: #ff8800\n---",
  "---\nhelp: |\n  Long text\nchecks:§\n  guildOnly: true\n  roles: Mods§\ndescription: 'A door'\n---",
  "---\nembed:\n  title: Door\nchecks:§\n  ownerOnly: true§\ncooldown:\n  per: 5\n---",
  "---\nchecks:§\n  any:§\n    - roles: [Mods]§\n    - permissions: [BAN_MEMBERS]§\n---",
  "—-\ndescription: A door # old\nchecks: {channels: [“staff”]}§\n—-",
  "---\ntitle: Door\ncategory: Staff§\nhidden: true\n---",
].map((matter) => `${matter}\n${SECRET}\nKeep it safe.`);

const swapped = (list, i) => list.toSpliced(i, 2, ...list.slice(i, i + 2).reverse());
const EDITS = [
  (list, i) => list.toSpliced(i, 1),
  (list, i) => list.toSpliced(i, 0, list[i]),
  swapped,
];
const OTHER_SIGNS = { '"': "'“”", "'": '"‘’', "“": "\"'", "”": "\"'", "-": "–—_", "—": "-–" };

/** Every text that is one slip away, by kind of slip. None drops a whole line that restricts. */
function slipsOf(marked: string): string[][] {
  const text = marked.replaceAll("§", "");
  const [signs, lines] = [[...text], text.split("\n")];
  const bySign = (change) => signs.flatMap((sign, i) => change(sign, i)).map((s) => s.join(""));
  const byLine = (change) => lines.flatMap((line, i) => change(line, i)).map((l) => l.join("\n"));
  const restricts = (i) => marked.split("\n")[i].endsWith("§");
  return [
    ...EDITS.map((edit) => bySign((_, i) => [edit(signs, i)])),
    ...EDITS.map((edit, n) => byLine((_, i) => !n && restricts(i) ? [] : [edit(lines, i)])),
    bySign((sign, i) => [sign.toUpperCase(), sign.toLowerCase()].map((s) => signs.with(i, s))),
    bySign((sign, i) => [...OTHER_SIGNS[sign] ?? ""].map((other) => signs.with(i, other))),
    byLine((line, i) =>
      [` ${line}`, `  ${line}`, `\t${line}`, line.replace("  ", ""), line.trimStart()]
        .map((other) => lines.with(i, other))
    ),
    byLine((line, i) => lines.map((_, to) => lines.toSpliced(i, 1).toSpliced(to, 0, line))),
  ].map((slips) => slips.filter((slip) => slip !== text));
}

slowTest("after one slip in a restricted source, a member never gets the answer", async () => {
  const kinds = RESTRICTED.flatMap(slipsOf).filter(({ length }) => length);
  const slip = fc.constantFrom(...kinds).chain((slips) => fc.constantFrom(...slips));
  const chat = await storingBot({ categories });
  let held = 0;
  await fc.assert(
    fc.asyncProperty(slip, async (text) => {
      const file = botWithFiles({ door: text }, { categories });
      await chat.ask(`!command add door ${text}`);
      for (const bot of [file, chat]) assertNotMatch(await bot.ask("!door", member), /1234|code/);
      held += Number(/1234/.test(await file.ask("!door", { operator: true })));
      await chat.ask("!command remove door");
    }),
    { seed: 25, numRuns: 1500 },
  );
  assert(held > 100, "Many slips leave a command that works.");
});

Deno.test("the edit that mends a command names the settings that went, and no others", async () => {
  const { db, ask } = await storingBot();
  await ask("!command add door x");
  const text = source("role: Mods\naliases: a, b\ntitle: Hi\nembed: {color: red}");
  db.query("UPDATE commands SET source = ?", text);
  const mended = source("checks: {roles: [Mods]}\naliases: [a]\nembed: {title: Hi}");
  await answers(await storingBot({}, db), {
    [`!command edit door ${mended}`]: "Changed !door.\nThese settings are gone: color, aliases: b.",
  });
});
