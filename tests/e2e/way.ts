/** No command is lost or misread on its way from the gateway's frame to the answer. */
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { failure, until } from "../loopback/discord.ts";
import { EDITABLE } from "../loopback/editing.ts";
import { online } from "../loopback/process.ts";
import { BOT_ROLE, GUILD, message, OWNER, USER } from "../loopback/world.ts";

const owner = { from: OWNER };

/** The answers to some messages. Answers keep their order, so a last one shows that none is due. */
async function answersTo(discord, texts, more = {}) {
  const { length } = discord.posts;
  for (const text of texts) discord.say(text, more);
  discord.say("the end");
  await until(() => discord.posts.length > length && discord.posts.at(-1).content === "End");
  return discord.posts.slice(length, -1).map(({ content }) => content);
}

const configWith = (more = {}, equalTo = {}) => ({
  ...EDITABLE,
  suggest: false,
  customCommands: { equalTo: { "the end": "End", ...equalTo }, startsWith: { "!say ": "%s" } },
  ...more,
});

async function byRun(discord, options) {
  const { shown } = discord.interactions.slash("run", options);
  return (await until(() => shown[0])).content;
}

online("a server tag hides no stored command, server's prefix or role of the bot", {
  config: configWith({ mentionPrefix: true, guilds: { [GUILD]: { prefixes: ["?"] } } }),
}, async (discord) => {
  const calls = ["?tea", "?tea <@5>", "?say hi", `<@&${BOT_ROLE}> say hi`];
  assertEquals(await answersTo(discord, ["?command add tea Green"], owner), [
    "Added ?tea. It says: Green",
  ]);
  for (const more of [{}, { type: 19, referenced_message: message("chat") }]) {
    assertEquals(await answersTo(discord, calls, more), ["Green", "<@5>\nGreen", "hi", "hi"]);
  }
});

online("a link's preview with text of its own hides no command", {
  config: configWith(),
}, async (discord) => {
  const embeds = [{ components: [{ type: 17, components: [{ type: 10, content: "A page" }] }] }];
  assertEquals(await answersTo(discord, ["!say https://a.bc"], { embeds }), ["https://a.bc"]);
});

online("a stored command answers though a longer prefix starts like it", {
  config: configWith({ prefixes: ["!", "!t"] }),
}, async (discord) => {
  await answersTo(discord, ["!command add test hi"], owner);
  assertEquals(await answersTo(discord, ["!test", "!ttest"]), ["hi", "hi"]);
});

online("a choice's label runs what its value would", {
  config: configWith({ guilds: { [GUILD]: { prefixes: ["?"] } } }),
}, async (discord) => {
  const source = "---\ndescription: Greets someone\nparameters: [{name: who}]\n---\nHello %{who}!";
  await answersTo(discord, [`?command add greet ${source}`], owner);
  const typing = discord.interactions.type("run", { command: "greet" });
  const [choice] = await until(() => typing.choices);
  assertEquals(choice, { name: "?greet <who> - Greets someone", value: "?greet <who>" });
  for (const command of [choice.value, choice.name]) {
    assertEquals(await byRun(discord, { command, arguments: "Sam" }), "Hello Sam!");
  }
});

for (const tea of [{ response: "Mine" }, { disabled: true }]) {
  online(`the config wins a stored name however it is called: ${Object.keys(tea)}`, {
    config: configWith(),
  }, async (discord, bot) => {
    await answersTo(discord, ["!command add tea ---\naliases: [chai]\n---\nStored"], owner);
    bot.write("config.json", configWith({}, { "!tea": tea }));
    await bot.logged(/Reloaded/);
    assertEquals(
      await answersTo(discord, ["!tea", "!tea?", "!tea please", "!chai"]),
      tea.response ? ["Mine"] : [],
    );
    for (const options of [{ command: "!tea" }, { command: "tea", arguments: "please" }]) {
      assertNotMatch(await byRun(discord, options), /Stored/);
    }
  });
}

online("a stored command for the owner passes the application's owner", {
  config: configWith({ enableDynamicBans: false }),
}, async (discord) => {
  const texts = ["!command add a ---\nchecks: {ownerOnly: true}\n---\nYes", "!a"];
  assertEquals(await answersTo(discord, texts, owner), ["Added !a.", "Yes"]);
  assertMatch((await answersTo(discord, ["!a"], { from: USER }))[0], /administrator/);
});

online("a reply whose reference Discord refuses goes without it, that once", {
  config: configWith(),
}, async (discord) => {
  discord.fault(() => failure(400, 50035, "Cannot reply to a system message"));
  assertEquals((await answersTo(discord, ["!say", "!say"])).length, 2);
  assertEquals(discord.posts.map((post) => "message_reference" in post), [false, true, false]);
});

online("a number with a leading zero is no mention", {
  config: configWith({}, { "!bond": "<@007> <@&007> <@0> <@7>" }),
}, async (discord) => {
  const { users, roles } = (await discord.ask("!bond")).allowed_mentions;
  assertEquals([users, roles], [["7"], []]);
});

online("an exception in the handler is logged with its frames, and without chat", {
  config: configWith(),
}, async (discord, bot) => {
  const member = { roles: [], user: { id: "1" }, permissions: "my secret\n    at home" };
  discord.gateway.dispatch("INTERACTION_CREATE", { id: "1", guild_id: GUILD, member });
  await answersTo(discord, ["!say my secret"], { attachments: [null] });
  await bot.logged(/(?:(?:Failed|Ignored)[^]*){2}/);
  assertMatch(bot.output.stderr, /SyntaxError at .*askers\.ts:\d+/);
  assertMatch(bot.output.stderr, /TypeError at .*payload\.ts:\d+/);
  assertNotMatch(bot.output.stderr, /secret|at home/);
});

online("a private answer to a press doesn't replace the message that all can see", {
  entry: "tests/e2e/programs/failing.ts",
}, async (discord) => {
  const help = await discord.ask("Cadence help");
  const press = discord.interactions.press(help, "other");
  const { content, ephemeral } = await until(() => press.shown[0]);
  assertEquals([content, ephemeral, press.callback], ["Psst", true, 4]);
});
