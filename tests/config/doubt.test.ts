/** A restriction holds, or it closes its command. */
import * as fc from "fast-check";
import { readMarkdown } from "../../lib/config/markdown/read.ts";
import { asFile } from "../../lib/store/export.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWithFiles, loadLayers } from "../bot.ts";
import { botThatStored, source, storingBot } from "../editing/bot.ts";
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
  [secret("meta: {checks: {channels: [staff]}}")]: "Does nothing at this depth",
  [secret("embed: {allowedChannels: [staff]}")]: "checks: {channels: [staff]}",
  [secret("chanels: [staff]")]: "checks: {channels: [staff]}",
  [secret("permisions: [BAN_MEMBERS]")]: "checks: {permissions: [BAN",
  [secret("checks:\n  roles: [Mods]\n  roles: [Members]")]: "Stands twice",
  [secret("title: A # oldchecks: {roles: [Mods]}")]: "checks inside a comment",
  [source("checks:", `  roles: [Mods]\n${SECRET}`)]: "restriction in its text",
  [source("title: A", `roles: [Mods]\n${SECRET}`)]: "restriction in its text",
  [`checks:\n  role: Mods\n${SECRET}`]: "restriction in its text",
  [source("title: A", `category: Staff\n${SECRET}`)]: "Names a category that has checks",
  [`category: Staff\ntitle: A\n---\n${SECRET}`]: "Names a category that has checks",
  [`--\nroles: [Mods]\ntitle: A\n${SECRET}`]: "between two lines of ---",
  [`title: A\nownerOnly: true\n---\n${SECRET}`]: "between two lines of ---",
  [secret("checks: {roles: [Mods]}\nchecks: {guildOnly: true}")]: "Stands twice",
  [secret("embed:\n  checks: {roles: [Mods]}")]: "Does nothing at this depth",
  [secret("title: A\n--- # more\nchecks: {roles: [Mods]}")]: "multiple documents",
  [secret("help: |\n  Long\n  checks: {roles: [Mods]}")]: "restriction in its text",
  [`{require:Helpers} ${SECRET}`]: "checks: {roles: [Helpers]}",
  [`checks: {roles: [Mods]}\n${SECRET}`]: "between two lines of ---",
  [`# Title\n${secret("checks:\n  dmOnly: true")}`]: "between two lines of ---",
  [`--- checks: {roles: [Mods]} --- ${SECRET}`]: "between two lines of ---",
  [`—\nchecks: {roles: [Mods]}\n—\n${SECRET}`]: "between two lines of ---",
  [`--- roles: Mods --- ${SECRET}`]: "between two lines of ---",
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
  await answers(botWithFiles({ a: block }), { "!a": block });
  for (
    const matter of ['"checks": {roles: [Mods]}', "\n  checks: {roles: [Mods]}", "admin: true"]
  ) {
    const chat = await storingBot();
    await chat.ask(`!command add a \`\`\`\n${secret(matter)}\n\`\`\``);
    assertNotMatch(await chat.ask("!a", member), /1234/);
  }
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
    assertMatch(bot.problems.join("\n"), /error: .* off until/);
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

/** Asserts that a text answers everyone: in a file, in the config, typed in chat, and stored already. */
async function assertPublic(text) {
  const typed = await storingBot({ categories });
  assertMatch(await typed.ask(`!command add a ${text}`), /^Added/, text);
  const bots = [
    botWithFiles({ a: text }, { categories }),
    botWithFiles({ a: source("linkPreviews: false", text) }, { categories }),
    botOf({ categories, customCommands: { equalTo: { "!a": text } } }),
    typed,
    await botThatStored(text, { categories }),
  ];
  for (const bot of bots) await answers(bot, { "!a": text }, member);
}

Deno.test("text is text, and answers everyone", async () => {
  for (
    const text of [
      "Copy this form:\nName:\nRoles: [tank, healer or dps]",
      "Set this:\nreadOnly: true",
      "Channels: [#help, #bugs]",
      "name: {required: true}",
      "channel: #support -- ask there",
      "Quick checks:\n- permissions: can it send messages?",
      "```yaml\n---\n- hosts: all\n  roles: [common]\n---\n```",
      "Pick your roles: red or blue",
      "roles: red or blue\nchannels: see the list",
      "Daily checks: roles, channels and bans. Background checks: any member may ask.",
      "Write this:\n```yaml\n---\nchecks:\n  roles: [Mods]\n---\n```",
      "Carl has `{require:Mods}`.",
      "Rules\n---\nnsfw: no\nspam: no",
      "FAQ\n---\n- roles: ask a mod",
      "Usage:\n--channels: which to list\n-- roles: pick one",
      "```yaml\n---\nkind: Role\nmetadata:\n  roles: [a]\n---\nkind: Pod\n```",
      "Above\n\n---\n\nBelow",
      "Apply here\n---\nRoles: tank\n\ncategory: Staff",
      "Things to check:\n- Permissions: see above.\n**Daily checks:**\n- Roles: look for twins",
      "Ability check: {d20}\nChannel: [YouTube]\nTicket category: Staff, Billing",
      "—-\nTitle: Dune\n—-\nRead it",
      "—-\nWelcome: one and all\n—-",
    ]
  ) await assertPublic(text);
});

/** Lines as people write them, in which no setting of this bot's stands outside code. */
const NAMES = ["roles", "channels", "permissions", "checks", "nsfw", "category", "any", "readOnly"];
const noun = fc.constantFrom(...NAMES, "role", "channel", "name", "adminOnly", "required");
const capital = noun.map((word) => word[0].toUpperCase() + word.slice(1));
const value = fc.constantFrom(
  ...["true", "[a, b]", "[#help, #bugs]", "Staff", "{required: true}", "can it send?", "#a -- b"],
);
const lineOf = (lead, key) =>
  fc.tuple(fc.constantFrom(...lead), key, value).map(([a, b, c]) => `${a}${b}: ${c}`);
const lines = (line) => fc.array(line, { minLength: 1, maxLength: 4 }).map((all) => all.join("\n"));
const settings = lines(lineOf(["", "  ", "- ", "  - "], noun));
const paragraph = fc.oneof(
  lines(lineOf(["Pick your ", "Daily ", "We ask for the ", "> See "], noun)),
  lines(fc.oneof(lineOf(["", "- ", "1. ", "**"], capital), fc.constantFrom("---", "——"))),
  settings.map((list) => `Quick checks:\n${list}`),
  settings.map((yaml) => `Set this:\n${yaml}`),
  settings.map((yaml) => `\`\`\`yaml\n---\n${yaml}\nchecks: {roles: [a]}\n---\n\`\`\``),
  fc.constantFrom("---", "# Roles", "Write `checks: {roles: [Mods]}` or `{require:Mods}`."),
);

slowTest(
  "no answer made of prose, forms, lists and other programs' settings is closed",
  () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(paragraph, { minLength: 1, maxLength: 4 }),
        (paragraphs) => assertPublic(["Hello.", ...paragraphs].join("\n\n")),
      ),
      { seed: 34, numRuns: 300 },
    ),
);

Deno.test("another tool's keys close no file, and no command that is stored", async () => {
  for (
    const matter of [
      "youtube_channel: https://example.org/c",
      "channels: https://example.org/c",
      "links:\n  Role Guide: https://example.org/r",
      "meta: {allowedChannels: [staff]}",
      "layout: post\nrules: none\nchanges: few\ncompany: A\n# checks: {roles: [Mods]}",
      "checks:\n# category: Staff",
      "require: Mods",
      "admin: true",
    ]
  ) {
    const [text, more] = [source(matter), { categories }];
    for (const bot of [botWithFiles({ a: text }, more), await botThatStored(text, more)]) {
      await answers(bot, { "!a": "Text" }, member);
    }
  }
});

Deno.test("an unknown key is refused if it is newly typed, and else stays", async () => {
  for (const matter of ["require: Mods", "admin: true", "embed: {titel: A}"]) {
    await answers(await storingBot(), {
      [`!command add a ${source(matter)}`]: /^Nothing was changed.*\n- line 2: .*Unknown key\./,
    });
    await answers(await botThatStored(source(matter)), {
      "!command edit a New": /^Changed/,
      [`!command edit a ${source(matter, "Newer")}`]: /^Changed/,
      [`!command edit a ${source(`${matter}\nhidden: true`)}`]: /^Nothing was changed/,
      "!a": "Newer",
    });
  }
});

Deno.test("a report gives the line of what it found, and quotes it", () => {
  const reportOf = (a) => botWithFiles({ a }, { categories }).problems.at(-1)!;
  const body = "```\nOne\n```\nTwo {require:Mods}";
  assertMatch(reportOf(body), /^a\.md:4:1: .*"\{require:Mods\}"/);
  assertMatch(reportOf(`\n${source("title: A", body)}`), /^a\.md:8:1: /);
  assertMatch(reportOf("A\n\n--\ncategory: Staff"), /^a\.md:4:1: .*"category: Staff"/);
  assertMatch(reportOf(source("title: A\n# oldchecks: B")), /^a\.md:3:1: .*"# oldchecks: B"/);
});

const STAFF = '{"Staff": {"checks": {"roles": ["Mods"]}}}';
const COMMANDS =
  `"prefixes": ["!"], "slash": true, "commandAliases": [{"alias": "!h", "target": "help"}],
  "customCommands": {"equalTo": {"!a": {"response": "A", "category": "Staff"}, "!b": "B"}}`;

Deno.test("a doubt about the top level, or a server's entry, closes every command", async () => {
  for (
    const [keys, advice] of [
      [`"category": ${STAFF}`, 'Did you mean "categories"?'],
      [`"catagories": ${STAFF}`, 'Did you mean "categories"?'],
      ['"Checks": {"roles": ["Mods"]}', 'Did you mean "checks"?'],
      ['"channels": ["bot-spam"]', 'Write "checks": {"channels":["bot-spam"]}'],
      ['"checks": {"roles": ["Mods"]}, "checks": {"guildOnly": true}', "Write it once"],
      ['"guilds": {"1": {"checks": {"nsfw": true}}}', 'Write "checks" at the top of the config'],
      ['"guilds": {"1": {"roles": ["Mods"]}, "1": {}}', 'Write "checks": {"roles":["Mods"]}'],
      ['"guilds": {"1": {"nsfw": true}}, "guilds": {}', 'Write "checks": {"nsfw":true}'],
      ['"checks": {"guildOnly": true, "guildOnly": false}', "Write it once"],
      ['"staff": {"!a": {"checks": {"nsfw": true}}}', 'Write "checks" at the top of the config'],
    ]
  ) {
    const bot = botOf(`{${keys}, ${COMMANDS}}`, {}, [], { f: "F" });
    const [error, ...more] = bot.problems.filter((line) => line.includes(": error: "));
    assert(error.includes(advice) && error.includes("All commands are off") && !more.length, error);
    await answers(bot, { "!a": "", "!b": "", "!f": "", "!help": "", "!h": "" }, mod);
    assertEquals(bot.catalog.slash?.registration, []);
    assertNotMatch(bot.problems.join(), /Help is off/);
  }
  await answers(await botThatStored("A", { roles: ["Mods"] }), { "!a": "", "!command list": "" });
});

Deno.test("checks or categories beside the tables close every command", async () => {
  for (const key of ["checks", "categories"]) {
    const bot = botOf({ customCommands: { equalTo: { a: "A" }, [key]: { dmOnly: true } } });
    assertMatch(bot.problems.join(), new RegExp(`error: .*Write "${key}" at the top`));
    await answers(bot, { a: "" });
  }
});

Deno.test("in the config, a key that holds a web address stops and closes nothing", async () => {
  for (const key of ["roles", "check", "category_"]) {
    const link = { [key]: "https://example.org/r" };
    const a = { response: "A", category: "Fun", ...link };
    const bot = botOf({ categories: { Fun: link }, customCommands: { equalTo: { a } } });
    assertMatch(bot.problems.join("\n"), /^(.*: warning: .*Unknown key, ignored.*\n?){2}$/);
    await answers(bot, { a: "A" }, member);
  }
  await answers(botWithFiles({ a: secret("checks: {rolls: https://example.org/r}") }), {
    "!a": "",
  });
});

Deno.test("other unknown keys at the top close nothing", async () => {
  const keys = '"rules": ["Be kind"], "channel": "https://example.org/c", "channelId": "1"';
  await answers(botOf(`{${keys}, "category": "Fun", ${COMMANDS}}`), { "!b": "B" });
});

Deno.test("with editors twice, nobody edits, and what is stored still answers", async () => {
  const { db, ask } = await storingBot();
  await ask("!command add a One");
  const twice = '"editors": {"roles": ["Mods"]}, "editors": {"guildOnly": true}';
  const bot = await storingBot(`{"prefixes": ["!"], "slash": true, ${twice}}`, db);
  await answers(bot, { "!a": "One", "!command add b Two": "", "!command": "", "!b": "" }, mod);
  assertEquals(bot.catalog.slash?.editing?.size ?? 0, 0);
  assertMatch(loadLayers('{"editors": {"nsfw": true, "nsfw": true}}').problems.join(), /is off/);
  assertMatch(
    loadLayers(`{${twice}}`).problems.join(),
    /error: editors: .*Editing from chat is off/,
  );
});

Deno.test("a trigger that is defined again without its checks is off", async () => {
  const guarded = '"a": {"response": "A", "checks": {"roles": ["Mods"]}}';
  const answerWith = (tables) =>
    botOf(`{"categories": ${STAFF}, "customCommands": {${tables}}}`).ask("a", mod);
  for (const earlier of [guarded, '"a": {"response": "A", "category": "staff"}']) {
    assertEquals(await answerWith(`"equalTo": {${earlier}, "a": "B"}`), "");
    assertEquals(await answerWith(`"equalTo": {${earlier}}, "equalTo": {"a": "B"}`), "");
    assertEquals(await answerWith(`"equalTo": {"a": "B", ${earlier}, ${earlier}}`), "A");
  }
  assertEquals(await answerWith('"equalTo": {"a": {"checks": {}}, "a": "B"}'), "B");
});

Deno.test("in the config, a typo of a check closes its command", async () => {
  const bot = botOf({ customCommands: { equalTo: { a: { response: "A", chanels: ["staff"] } } } });
  assertMatch(bot.problems.join(), /error: .*Write "checks": \{"channels":\["staff"\]\}/);
  await answers(bot, { a: "" });
});

Deno.test("quotes that never close are read as they stand, however many", () => {
  const text = source(`aliases: [${"’a,".repeat(4000)}“b”]`);
  const { definition } = readMarkdown({ file: "", text }, "");
  assertEquals(definition?.aliases?.slice(-2), ["’a", "b"]);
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

/**
 * Slips that make text of a restriction, which nothing tells from a form or from another program's
 * settings. Such a file has a warning at most.
 */
const AS_TEXT = [
  /^---c\nhecks/,
  // A check, apart from its `checks:`, below the answer's first line or in the long help.
  /1234\.\n(?:Keep it safe\.\n)?(?: {2}roles| {2}ownerOnly|category):/,
  /^help: \|\n(?: {2}Long text(?:checks:)?\n(?: {2}guildOnly.*\n)?)? {2}roles/m,
];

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
  ].map((slips) => slips.filter((slip) => slip !== text && !AS_TEXT.some((is) => is.test(slip))));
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
