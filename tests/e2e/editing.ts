/** Commands made in chat, through the real process. */
import { existsSync } from "node:fs";
import { plainText } from "../../lib/text/plain.ts";
import { assert, assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { until } from "../loopback/discord.ts";
import {
  atTerminal,
  EDITABLE,
  ELSEWHERE,
  inFolder,
  runIn,
  twoServers,
} from "../loopback/editing.ts";
import { commandOf, online, ROOT } from "../loopback/process.ts";
import { GUILD, message, OWNER, USER } from "../loopback/world.ts";

const editable = { config: EDITABLE, discord: { guilds: twoServers(), limit: 50 } };
const talk = (discord) => async (text, more = {}) =>
  (await discord.ask(text, { from: OWNER, ...more })).content;

online(
  "an editor's command works at once, in that server only, and is in help and /run",
  editable,
  async (discord) => {
    const said = talk(discord);
    assertMatch(await said("!command add faq Text", { from: USER }), /needs the permission MANAGE/);
    assertMatch(await said("!command add faq Text", { dm: true }), /needs a server/);
    assertEquals(
      await said(
        '!command add "the faq" ---\naliases: [q]\npings: true\n---\n@everyone <@&5> <@6> kettles',
      ),
      "Added !the faq. It says: @everyone @role @user kettles\n" +
        "A command made in chat can't ping a role or everyone. The mention is shown, but pings nobody.",
    );
    const { content, pinged } = await discord.ask("!Q?");
    assertEquals([content, pinged], ["@everyone <@&5> <@6> kettles", ["<@6>"]]);
    for (const text of ["!help other", "!help kettle", "!teh faq"]) {
      assertMatch(
        await said(text, { from: USER }),
        /!the faq/,
      );
    }

    const typing = discord.interactions.type("run", { command: "kettles" });
    const [{ value }] = await until(() => typing.choices);
    const { shown } = discord.interactions.slash("run", { command: value });
    assertEquals((await until(() => shown[0])).content, content);

    const there = { guild_id: ELSEWHERE, channel: "5" };
    discord.say("!the faq", there);
    assertNotMatch(await said("!help other", there), /faq/);
  },
);

online("a mistake gets its remedy, and changes nothing", editable, async (discord) => {
  const said = talk(discord);
  await said("!command add a ---\naliases: [b]\n---\nOne");
  const MISTAKES = {
    "add A Two": /has !A already/,
    "add b Two": /!b is an alias of !a/,
    "add rules Two": /config has !rules/,
    "add help Two": /config has !help/,
    'add "say more" Two': /config has !say more/,
    "edit a ---\naliases: [rules]\n---\nTwo": /config has !rules/,
    "edit a ---\ncolor: 12.5\n---\nTwo":
      /^Nothing was changed.*\n- line 2: color: Expected a colour/,
    "edit c Two": /no command !c/,
    "remove rules": /!rules comes from the bot's config/,
    "undo c": /no change to !c/,
    [`add ${"x".repeat(51)} Two`]: /up to 50/,
    'add "a\nb" Two': /one line/,
    "edit a": /<text> is missing/,
  };
  for (const [order, answer] of Object.entries(MISTAKES)) {
    assertMatch(await said(`!command ${order}`), answer);
  }
  assertEquals([await said("!a"), await said("!command undo !a")], [
    "One",
    "Took back the last change to !a. It is removed, and redo brings it back.",
  ]);
  assertMatch(await said("!command show a"), /was removed/);
});

online(
  "show gives the source to the letter, and says when the config has taken the name",
  editable,
  async (discord, bot) => {
    const said = talk(discord);
    const [plain, fenced] = [
      "'); DROP TABLE commands; -- `a` %s",
      "```py\nprint('\\n', a_b)\n```\n- <@1> https://a.b/c_d",
    ];
    await said(`!command add "'; --" ${plain}`);
    await said(`!command add b ${fenced}`);
    assertEquals(await said("!'; --"), plain);
    assertMatch(
      await said(`!command show "'; --"`),
      new RegExp(`last changed by <@${OWNER}> \\(${OWNER}\\) at \\d{4}-`),
    );
    assert((await said(`!command show "'; --"`)).endsWith(`:\n\`\`\`\n${plain}\n\`\`\``));
    assertEquals(plainText((await said("!command show b")).replace(/.*\n/, ""), () => ""), fenced);

    bot.write("config.json", { ...EDITABLE, customCommands: { equalTo: { "!b": "Mine" } } });
    await bot.logged(/Reloaded/);
    assertEquals(await said("!b"), "Mine");
    assertMatch(await said("!command show b"), /^The config has this name now/);
  },
);

online("a server's commands pass the top-level checks, and have cooldowns of their own", {
  config: { ...EDITABLE, editors: { guildOnly: true }, checks: { any: [{ ownerOnly: true }] } },
  discord: { guilds: twoServers() },
}, async (discord) => {
  const said = talk(discord);
  for (const guild_id of [GUILD, ELSEWHERE]) {
    await said(`!command add a ---\ncooldown: {per: 60}\n---\n${guild_id}`, { guild_id });
    assertEquals(await said("!a", { guild_id }), guild_id);
  }
  await said("!command remove a", { guild_id: ELSEWHERE });
  assertMatch(
    await said("!a") + await said("!a", { from: USER }),
    /^Not so fast.*Sorry.*administrator/,
  );
});

online(
  "an event that comes twice makes one change, and two edits at once leave both versions",
  editable,
  async (discord) => {
    const said = talk(discord);
    await said("!command add a One");
    for (const text of ["Two", "Three"]) discord.say(`!command edit a ${text}`, { from: OWNER });
    await until(() => discord.posts.length === 3);
    assertEquals(await said("!a"), "Three");
    discord.gateway.dispatch("MESSAGE_CREATE", discord.say("!command undo a", { from: OWNER }));
    await until(() => discord.posts.length === 5);
    assertEquals(await said("!a"), "Two");

    const events = ["remove b", "add b One"].map((order) =>
      message(`!command ${order}`, { from: OWNER })
    );
    for (const event of [...events, ...events]) discord.gateway.dispatch("MESSAGE_CREATE", event);
    discord.say("!rules");
    await until(() => discord.posts.at(-1).content === "Be kind.");
    assertEquals(await said("!b"), "One");
  },
);

online(
  "an attached picture is the image, and any other file is named",
  editable,
  async (discord) => {
    const folder = "https://cdn.discordapp.com/attachments/1/2";
    const attachments = [["notes.pdf", "application/pdf"], ["map.png", "image/png"]].map((
      [filename, content_type],
    ) => ({
      id: "3",
      filename,
      content_type,
      size: 9,
      url: `${folder}/${filename}?ex=6&is=5&hm=2&`,
    }));
    assertMatch(
      await talk(discord)("!command add map Here it is:", { attachments }),
      /^Added !map.*\nThe picture lasts as long as your message.*\nNot kept: notes.pdf.$/,
    );
    assertEquals((await discord.ask("!map")).embeds, [{
      description: "Here it is:",
      image: { url: `${folder}/map.png` },
    }]);
  },
);

inFolder("at a terminal, a pasted text of several lines is one message", async (home) => {
  const bot = atTerminal(home, "chat", { "config.json": EDITABLE });
  const keyboard = bot.child.stdin.getWriter();
  async function press(keys, shown) {
    await keyboard.write(new TextEncoder().encode(keys));
    await until(() => bot.output.stdout.includes(shown), () => bot.output.stdout);
  }
  await press("", "you> ");
  await press("!command add a ---\raliases: [b]\r---\rOne\r\rTwo\r", "Added !a.");
  await press("\x1b[200~!command add c Three\r", "Three⏎");
  await press("Four\x1b[201~\r", "Added !c.");
  await press("!b\r", "One\r\n\r\nTwo");
  await press("!c\r", "Three\r\nFour");
  await press("\x04", "\x1b[?2004l");
  assertEquals((await bot.exited).code, 0);
  await keyboard.close().catch(() => {});
});

inFolder("an escape code in an answer is shown at a terminal, and kept in a pipe", async (home) => {
  await runIn(home, ['!command add a {"content": "A\\u001b[2J\\tB"}']);
  assertEquals((await runIn(home, ["!a"])).stdout, "A\x1b[2J\tB\n");
  const config = { ...EDITABLE, description: "A\x1b[2J\tB" };
  for (const task of ["chat", "reference"]) {
    const bot = atTerminal(home, task, { "config.json": config });
    await until(() => bot.output.stdout);
    const keyboard = bot.child.stdin.getWriter();
    await keyboard.write(new TextEncoder().encode("!a\r")).catch(() => {});
    await until(() => bot.output.stdout.includes("A\\u001b[2J\tB"), () => bot.output.stdout);
    keyboard.releaseLock();
    await bot.finish("\x04");
  }
});

inFolder("an export of one command counts one file", async (home) => {
  await runIn(home, ["!command add hi Hello"]);
  const { stdout } = await runIn(home, [], { args: [...commandOf("export"), "terminal"] });
  assertEquals(stdout, "Wrote 1 file to data/export/terminal.\n");
});

inFolder("an export loads as a folder, whatever the names", async (home) => {
  const names = [
    "../x",
    "CON",
    "nul.txt",
    "a/b",
    "a%2Fb",
    "README",
    ".dot",
    "x.bak",
    "Case",
    "q?",
    "😀".repeat(50),
  ];
  await runIn(home, [
    ...names.map((name, i) => `!command add ${name} Text ${i} \`%s\``),
    "!command add cASE Other",
  ]);
  const exporting = { args: [...commandOf("export"), "terminal"] };
  assertEquals(
    (await runIn(home, [], exporting)).stdout,
    "Wrote 11 files to data/export/terminal.\n",
  );
  const files = Array.from(Deno.readDirSync(`${home}/data/export/terminal`), ({ name }) => name);
  assertEquals(files.filter((name) => /^(con|nul)\.|[?\\]/i.test(name)), []);
  const config = { prefixes: ["!"], commandFolders: ["data/export/terminal"] };
  const { stdout, stderr } = await runIn(home, names.map((name) => `!${name}`), { config });
  assertEquals([stdout, stderr], [names.map((_, i) => `Text ${i} \`%s\`\n`).join(""), ""]);

  assertMatch(
    (await runIn(home, [], exporting)).stdout,
    /earlier export is now data\/export\/terminal.1/,
  );
  assertEquals((await runIn(home, [], { args: [...commandOf("export"), "../x"] })).code, 2);
  assertMatch(
    (await runIn(home, [], { args: [...commandOf("export"), "5"] })).stderr,
    /^data\/bot.sqlite has no commands/,
  );
});

inFolder(
  "nothing is written before the first change, and under deno task it is in the user's folder",
  async (home) => {
    assertEquals(
      (await runIn(home, ["!command add a One"], { config: { prefixes: ["!"] } })).stdout,
      "",
    );
    await runIn(home, ["!help", "!a", "!command show a"]);
    assert(!existsSync(`${home}/data`));
    const args = ["task", "-q", "--config", `${ROOT}deno.json`, "chat"];
    assertEquals(
      (await runIn(`${home}/my bot`, ["!command add a One"], { args })).stdout,
      "Added !a. It says: One\n",
    );
    assert(existsSync(`${home}/my bot/data/bot.sqlite`));
  },
);

online("add keeps the text of a forwarded message, or says that there is none", {
  config: { ...EDITABLE, followEdits: true },
}, async (discord) => {
  function replyingTo(content) {
    const forward = message("", {
      message_reference: { type: 1, message_id: "5" },
      message_snapshots: [{ message: { type: 0, content, attachments: [], embeds: [] } }],
    });
    const message_reference = { message_id: forward.id };
    return { from: OWNER, type: 19, message_reference, referenced_message: forward };
  }
  const add = async (text) => (await discord.ask("!command add plug", replyingTo(text))).content;
  assertMatch(await add(""), /^I found no text to keep/);
  assertEquals(await add("Behind the desk."), "Added !plug. It says: Behind the desk.");

  // Discord may leave the message that was replied to out of an edit.
  const said = discord.say("!command add plug", replyingTo("By the door."));
  const answer = await until(() => discord.posts.find(({ content }) => /already/.test(content)));
  discord.edit({ ...said, referenced_message: undefined }, "!command add socket");
  await until(() => answer.content === "Added !socket. It says: By the door.");
});
