/** A restriction holds, or it switches its command off. */
import * as fc from "fast-check";
import { readMarkdown } from "../../lib/config/markdown/read.ts";
import { asFile } from "../../lib/store/export.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, botWithFiles, loadLayers } from "../bot.ts";
import { botThatStored, source, storingBot } from "../editing/bot.ts";
import { slowTest } from "../slow.ts";
import { publicText, SECRET, SLIPS } from "./texts.ts";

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
const BROKEN = {
  [secret("private: true")]: "checks: {roles: [Mods]}",
  [secret("categories: [Fun, Staff]")]: "categories: Unknown key",
  [`\\---\nchecks:\n&#x20; roles: \\[Mods]\n\\---\n${SECRET}`]: "restriction in its text",
  [`--- checks: roles: Server Staff --- ${SECRET}`]: "restriction in its text",
  [secret("checks: {Staff}")]: "checks: {roles: [Staff]}",
  [secret("checks:\n  any:")]: "checks: {roles: [Mods]}",
  [secret("checks:\n  roles:")]: "Has no value",
  [secret("checks:\n  channels: # staff")]: "checks: {channels: [staff]}",
  [secret("channels: https://discord.com/channels/1/2")]: "checks: {channels: [",
  [`roles: 700000000000000002\n---\n${SECRET}`]: "restriction in its text",
  [`ownerOnly: true #x\n---\n${SECRET}`]: "restriction in its text",
  [`{require:Mods,\nAdmins} ${SECRET}`]: "restriction in its text",
  [secret("role: Helpers")]: "checks: {roles: [Helpers]}",
  [secret("role:")]: "checks: {roles: [Mods]}",
  [secret("owner_only: true")]: "checks: {ownerOnly: true}",
  [secret("restricted_to: [267629731250176001]")]: "checks: {roles: [267629731250176001]}",
  [secret("meta: {checks: {channels: [staff]}}")]: "Does nothing inside another setting",
  [secret("embed: {allowedChannels: [staff]}")]: "checks: {channels: [staff]}",
  [secret("chanels: [staff]")]: "checks: {channels: [staff]}",
  [secret("permisions: [BAN_MEMBERS]")]: "checks: {permissions: [BAN",
  [secret("checks:\n  roles: [Mods]\n  roles: [Members]")]: "Is written twice",
  [secret("title: A # oldchecks: {roles: [Mods]}")]: "checks inside a comment",
  [source("checks:", `  roles: [Mods]\n${SECRET}`)]: "restriction in its text",
  [source("title: A", `roles: [Mods]\n${SECRET}`)]: "restriction in its text",
  [`checks:\n  role: Mods\n${SECRET}`]: "restriction in its text",
  [source("title: A", `category: Staff\n${SECRET}`)]: "Names a category that has checks",
  [`--\nroles: [Mods]\ntitle: A\n${SECRET}`]: "between two lines of ---",
  [`title: A\nownerOnly: true\n---\n${SECRET}`]: "between two lines of ---",
  [secret("checks: {roles: [Mods]}\nchecks: {guildOnly: true}")]: "Is written twice",
  [secret("embed:\n  checks: {roles: [Mods]}")]: "Does nothing inside another setting",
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
  [secret("category: 'Staff'\ncategory: Fun")]: "Is written twice",
  [`--- category: Staff --- ${SECRET}`]: "Names a category that has checks",
  [`--\ncategory: Staff\n--\n${SECRET}`]: "Names a category that has checks",
  ["The code is 12. checks: { roles: Server Staff }"]: "restriction in its text",
  [`checks: { permissions: [Manage Messages] } ${SECRET}`]: "restriction in its text",
  [`checks: {nsfw: false, roles: [Mods]} ${SECRET}`]: "restriction in its text",
  [`checks:\n  roles: Server Staff\n---\n${SECRET}`]: "restriction in its text",
  [`title: A\ncategory: Staff\naliases: [b]\n---\n${SECRET}`]: "Names a category that has checks",
  [`${"category: Fun\n---\n".repeat(50)}roles: [Mods]`]: "restriction in its text",
};

Deno.test("with a broken restriction, a file is silent and an edit is refused, with what to write", async () => {
  const chat = await storingBot({ categories });
  for (const [text, advice] of Object.entries(BROKEN)) {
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
  for (
    const matter of ['"checks": {roles: [Mods]}', "\n  checks: {roles: [Mods]}", "admin: true"]
  ) {
    const chat = await storingBot();
    await chat.ask(`!command add a \`\`\`\n${secret(matter)}\n\`\`\``);
    assertNotMatch(await chat.ask("!a", member), /1234/);
  }
});

Deno.test("in the config, a command or category with a broken restriction is off, and the rest runs", async () => {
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
  assertEquals(errors.length, 5);
  assertMatch(errors[0], /"Staf" is not listed/);
  assertMatch(
    errors[1],
    /Staff.role: .*Its commands are switched off.*"checks": \{"roles":\["Mods"\]\}/,
  );
  assertMatch(errors[2], /"!a"\].role: .*The command is switched off/);
});

Deno.test("checks that a repeated key of the config replaces switch their commands off", async () => {
  const staff = '"Staff": {"checks": {"roles": ["Mods"]}}';
  const inStaff = '"customCommands": {"equalTo": {"a": {"response": "A", "category": "Staff"}}}';
  for (
    const keys of [
      `"categories": {${staff}, "Staff": null}, ${inStaff}`,
      `"categories": {${staff}, "Staff": {"description": "Ours"}}, ${inStaff}`,
      '"customCommands": {"equalTo": {"a": {"response": "A", "checks": {"nsfw": true}, "checks": {}}}}',
      '"customCommands": {"equalTo": {"a": {"response": "A", "checks": {"nsfw": true}, "checks": null}}}',
      '"customCommands": {"equalTo": {"a": {"response": "A", "checks": {"nsfw": true, "nsfw": null}}}}',
      `"categories": {${staff}}, ${inStaff.replace('"Staff"', '"Staff", "category": null')}`,
    ]
  ) {
    const bot = botOf(`{${keys}}`);
    assertMatch(bot.problems.join("\n"), /error: .* off until/);
    await answers(bot, { a: "" });
  }
});

Deno.test("a stored command with a broken restriction is silent, and is shown, listed, exported and edited", async () => {
  const [text, { db, ask }] = [secret("role: Mods\naliases: [d]"), await storingBot()];
  await ask("!command add other x");
  db.query("INSERT INTO commands VALUES ('1', 'door', ?, 'door', '1', 0, ?)", "door\td", text);
  const bot = await storingBot({}, db);
  assertEquals(asFile(text), text);
  await answers(bot, {
    "!door": "",
    "!command show d":
      /^It is switched off.*\n- line 2: role: .*checks: \{roles: \[Mods\]\}[^]*1234/,
    "!command list": /!door, !other\n!door is switched off.*\n- line 2: role: /,
    "!command edit door New": /^Nothing was changed/,
    "!command rename door gate": /^Renamed.*\nIt is switched off/,
    "!command remove d": /^Removed !gate/,
    "!command undo gate": /^Took back.*\nIt is switched off/,
    [`!command edit gate ${source("", "Open")}`]:
      /^Changed !gate.\nIt was switched off.*\nEveryone can now run it.\nThese settings are gone: aliases: d.$/,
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
      "Hi\nroles: red or blue\nchannels: see the list",
      "Daily checks: roles, channels and bans. Background checks: any member may ask.",
      "Write this:\n```yaml\n---\nchecks:\n  roles: [Mods]\n---\n```",
      "Carl has `{require:Mods}`.",
      "Rules\n---\nnsfw: no\nspam: no",
      "FAQ\n---\n- roles: ask a mod",
      "Usage:\n--channels: which to list\n-- roles: pick one",
      "```yaml\n---\nkind: Role\nmetadata:\n  roles: [a]\n---\nkind: Pod\n```",
      "Above\n\n---\n\nBelow",
      "# Rules\n---\nnsfw: not allowed",
      "**Server**\nchannels: 12\nroles: 5\n---",
      "roles: [pick here](https://example.org)",
      "Channel: #cinema\n- roles: Mods\n  - nsfw: true\ncategory: Fun",
      "```\nroles: [Mods]\nchecks:\n{require:Mods}\n```",
      "Form\n---\nname: ___\nroles: ___\n---",
      "permissions: none\n---",
      "nsfw: false\n---",
      "channels: https://example.org/list\n---",
      "Hi\n\n---\n- roles: [a, b]",
      "Apply here\n---\nRoles: tank\n\nCategory: Staff",
      "Things to check:\n- Permissions: see above.\n**Daily checks:**\n- Roles: look for twins",
      "Ability check: {d20}\nChannel: [YouTube]\nTicket category: Staff, Billing",
      "—-\nTitle: Dune\n—-\nRead it",
      "—-\nWelcome: one and all\n—-",
    ]
  ) await assertPublic(text);
});

Deno.test("another tool's keys switch off no file, and no command that is stored", async () => {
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

Deno.test("in the config, a key that holds a web address stops nothing and switches nothing off", async () => {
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

Deno.test("other unknown keys at the top switch nothing off", async () => {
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
  assertMatch(
    loadLayers('{"editors": {"nsfw": true, "nsfw": true}}').problems.join(),
    /is switched off/,
  );
  assertMatch(
    loadLayers(`{${twice}}`).problems.join(),
    /error: editors: .*Editing from chat is switched off/,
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

Deno.test("in the config, a typo of a check switches its command off", async () => {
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

Deno.test("a command made in chat is told that its category is switched off", async () => {
  const bot = await storingBot({ categories: { Staff: { role: "Mods" } } });
  assertMatch(
    await bot.ask(`!command add a ${source("category: Staff")}`),
    /mistake in the config/,
  );
});

Deno.test("the edit that fixes a command names the settings that went, and no others", async () => {
  const { db, ask } = await storingBot();
  await ask("!command add door x");
  const text = source("role: Mods\naliases: a, b\ntitle: Hi\nembed: {color: red}");
  db.query("UPDATE commands SET source = ?", text);
  const fixed = source("checks: {roles: [Mods]}\naliases: [a]\nembed: {title: Hi}");
  await answers(await storingBot({}, db), {
    [`!command edit door ${fixed}`]: "Changed !door.\nThese settings are gone: color, aliases: b.",
  });
});

Deno.test("a restriction on any line of a text switches it off, wherever the text is kept", async () => {
  for (
    const text of [
      `Hi\n\nroles: [Mods]\n${SECRET}`,
      `Hi\nroles: Mods\n${SECRET}`,
      `Hi\n  category: Staff\n${SECRET}`,
      `ownerOnly: true\n${SECRET}`,
      `roles : [Mods]\n---\n${SECRET}`,
      `category: Staff\naliases:\n  - gate\n---\n${SECRET}`,
      `Hi\n\n---\nroles: Server Staff\n${SECRET}`,
      `channels: staff room\n---\n${SECRET}`,
      `Rules\n---\n  roles: 運営 チーム\n${SECRET}`,
      `Rules\n---\n  - roles: [Mods]\n${SECRET}`,
      `Hi\nchecks:\n${SECRET}`,
      ...["ownerOnly", "[{roles: [Mods]}]", "{ownerOnly}"].map((value) =>
        `checks: ${value}\n${SECRET}`
      ),
      `\\---\\\ncategory: Staff\\\n\\---\\\n${SECRET}`,
      `&#x20;roles: \\[Mods]\\\n${SECRET}`,
      `Hi\n\n---\ncategory: [Staff]\n${SECRET}`,
      `roles:\n  - Mods\n${SECRET}`,
      `\`\`\`\nchecks: {roles: [Mods]}\n${SECRET}\n\`\`\``,
      `\`\`\`\ncategory: Staff\n${SECRET}\n\`\`\``,
    ]
  ) {
    const file = botWithFiles({ a: text }, { categories });
    const config = botOf({ categories, customCommands: { equalTo: { "!a": text } } });
    for (const { problems } of [file, config]) {
      assertMatch(problems.join("\n"), /error: .*where it does nothing/, text);
    }
    for (const bot of [file, config, await botThatStored(text, { categories })]) {
      await answers(bot, { "!a": "" }, mod);
    }
    const refusal = await (await storingBot({ categories })).ask(`!command add a ${text}`);
    assertMatch(refusal, /^Nothing was changed/, text);
  }
});

Deno.test("private and categories switch off a command of the config, if they mean a restriction", async () => {
  const ask = (keys) =>
    botOf({ categories, customCommands: { equalTo: { a: { response: "A", ...keys } } } }).ask("a");
  for (const keys of [{ private: true }, { categories: ["staff"] }, { categories: "Fun, Staff" }]) {
    assertEquals(await ask(keys), "");
  }
  for (const keys of [{ private: false }, { categories: ["Fun"] }]) {
    assertEquals(await ask(keys), "A");
  }
});

Deno.test("list quotes a broken restriction without the answer on its line", async () => {
  for (const text of ["checks: {roles: [Mods]} 1234", "--- roles: Mods --- 1234"]) {
    const listed = await (await botThatStored(text)).ask("!command list");
    assertMatch(listed, /switched off[^]*Mods/);
    assertNotMatch(listed, /1234/);
  }
});

Deno.test("a check's name in ordinary text gets no report", () => {
  for (
    const text of [
      "roles: red or blue\nchannels: see the list",
      "Rules\n---\nnsfw: no\nspam: no",
      "FAQ\n---\n\nroles: ask a mod",
      "Hi\n\n---\n- roles: ask a mod\n---",
      source("title: Rules", "nsfw: not allowed"),
    ]
  ) assertEquals(botWithFiles({ a: text }).problems, [], text);
});

Deno.test("an answer that is too long is refused without being searched for settings", () => {
  const { problems } = botWithFiles({ a: `checks: {roles: [Mods]}\n${"a: b\n".repeat(40_000)}` });
  assertMatch(problems.join("\n"), /^a.md:1:1: error: Is too long[^\n]*$/);
  const longest = `checks: {roles: [Mods]}\n${"😀".repeat(99_000)}`;
  assertMatch(
    botOf({ customCommands: { equalTo: { a: longest } } }).problems.join(),
    /switched off/,
  );
});

Deno.test("a link to a channel in checks.channels is that channel", async () => {
  const bot = botWithFiles({
    a: source("checks: {channels: [https://discord.com/channels/1/2]}"),
    b: source("checks:\n  channels: https://ptb.discord.com/channels/1/2/3"),
  });
  await answers(bot, { "!a": "Text", "!b": "Text" }, { channelId: "2" });
  await answers(bot, { "!a": /^Sorry/, "!b": /^Sorry/ }, { channelId: "1" });
});

Deno.test("a broken restriction at the top, or in a server's entry, is an error of the config", () => {
  for (
    const [keys, advice] of [
      [`"category": ${STAFF}`, 'Did you mean "categories"?'],
      [`"catagories": ${STAFF}`, 'Did you mean "categories"?'],
      [`"categories": ${STAFF}, "categories": {"Fun": {}}`, "Write it once"],
      [`"categories": ${STAFF}, "categories": null`, "Write it once"],
      ['"Checks": {"roles": ["Mods"]}', 'Did you mean "checks"?'],
      ['"channels": ["bot-spam"]', 'Write "checks": {"channels":["bot-spam"]}'],
      ['"Categories": {"random": {"description": "Chance"}}', 'Did you mean "categories"?'],
      ['"Role": "Mods"', 'Write "checks": {"roles":["Mods"]}'],
      ['"checks": {"roles": ["Mods"]}, "checks": {"guildOnly": true}', "Write it once"],
      ['"checks": {"roles": ["Mods"]}, "checks": null', "Write it once"],
      ['"guilds": {"1": {"checks": {"nsfw": true}}}', 'Write "checks" at the top of the config'],
      ['"guilds": {"1": {"roles": ["Mods"]}, "1": {}}', 'Write "checks": {"roles":["Mods"]}'],
      ['"guilds": {"1": {"nsfw": true}}, "guilds": {}', 'Write "checks": {"nsfw":true}'],
      ['"checks": {"guildOnly": true, "guildOnly": false}', "Write it once"],
      ['"settings": {"checks": {"nsfw": true}}', 'Write "checks" at the top of the config'],
    ]
  ) {
    const { catalog, problems } = loadLayers(`{${keys}, ${COMMANDS}}`);
    const [error, ...more] = problems.filter((line) => line.includes(": error: "));
    assert(!catalog && error.includes(advice) && !more.length, `${keys}: ${problems}`);
  }
  for (const key of ["checks", "categories"]) {
    const { catalog, problems } = loadLayers({ customCommands: { [key]: { dmOnly: true } } });
    assertMatch(`${catalog} ${problems}`, new RegExp(`^undefined .*Write "${key}" at the top`));
  }
});

Deno.test("a stray key at the top gets a warning, and the bot goes on answering", async () => {
  const parked = '{"response": "A", "checks": {"roles": ["Mods"]}}';
  for (
    const keys of [
      '"!roles": "Pick them in #roles"',
      '"!roles": "Mods"',
      '"!categories": "Fun and games"',
      '"!checks": "We check weekly"',
      '"nsfw": false',
      '"permissions": 274877992000',
      `"_old": ${parked}`,
      `"_old": {"door": ${parked}}`,
    ]
  ) {
    const bot = botOf(`{${keys}, ${COMMANDS}}`);
    assertMatch(
      bot.problems.join("\n"),
      /^[^\n]*: warning: [^\n]*Unknown key, ignored[^\n]*$/,
      keys,
    );
    assertNotMatch(bot.problems[0], /"checks"[.?]/);
    await answers(bot, { "!b": "B", "!help": /help/ });
    assert(bot.catalog.slash?.registration.length);
  }
});

slowTest(
  "no answer made of prose, forms, lists and other programs' settings is switched off",
  () => fc.assert(fc.asyncProperty(publicText, assertPublic), { seed: 34, numRuns: 300 }),
);

slowTest(
  "after one slip in a restricted source, no answer is public without a report",
  async () => {
    const slip = fc.constantFrom(...SLIPS).chain((slips) => fc.constantFrom(...slips));
    const chat = await storingBot({ categories });
    const seen = { held: 0, reported: 0 };
    await fc.assert(
      fc.asyncProperty(slip, async (text) => {
        const file = botWithFiles({ door: text }, { categories });
        const confirmation = await chat.ask(`!command add door ${text}`);
        for (const [bot, report] of [[file, file.problems.join()], [chat, confirmation]] as const) {
          if (!/1234|code/.test(await bot.ask("!door", member))) continue;
          assertMatch(report, /settings in (its|this) text|restricts nobody/);
          seen.reported++;
        }
        seen.held += Number(/1234/.test(await file.ask("!door", { operator: true })));
        await chat.ask("!command remove door");
      }),
      { seed: 25, numRuns: 1500 },
    );
    assert(seen.held > 100 && seen.reported > 0, JSON.stringify(seen));
  },
);

Deno.test("the config's own prefix marks a misplaced command, unless it is a letter", () => {
  assert(loadLayers({ prefixes: ["$"], $roles: "Mods" }).catalog);
  assert(!loadLayers({ prefixes: ["c"], channels: ["staff"] }).catalog);
});

Deno.test("a value that goes on for ever is only text", async () => {
  for (const text of [`any: ${"- ".repeat(8000)}x`, `any: roles${" ".repeat(99_000)}x`]) {
    await answers(botWithFiles({ a: text }), { "!a": /^any:/ }, member);
  }
});

Deno.test("the advice for a list of users doesn't put their IDs among the roles", () => {
  const ID = "800000000000000001";
  for (const matter of [`checks: {users: [${ID}]}`, `user_whitelist: [${ID}]`]) {
    assertNotMatch(botWithFiles({ a: source(matter) }).problems.join(), new RegExp(ID));
  }
  const other = botWithFiles({ a: source("checks: {userPermissions: [BAN_MEMBERS]}") });
  assertMatch(other.problems.join(), /Is not a check\. To .*permissions: \[BAN_MEMBERS\]/);
  const { problems } = botWithFiles({ a: source(`checks: {users: [${ID}]}`) });
  assertMatch(problems.join(), /give them a role\. .*checks: \{roles: \[Mods\]\}/);
});
