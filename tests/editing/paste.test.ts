import { assertEquals, assertMatch } from "../assert.ts";
import { answers } from "../bot.ts";
import { botThatStored, source, storingBot } from "./bot.ts";

const file = (name, contentType?) => ({
  name,
  contentType,
  size: 1,
  url: `https://a.bc/${name}?ex=1`,
});

Deno.test("a builder's JSON is saved as the Markdown that says the same", async () => {
  const embed = {
    title: "Rules: #1",
    description: "---\nBe **kind**",
    url: "https://a.bc",
    color: 0x8000,
    author: { name: "yes", icon_url: "https://a.bc/a.png" },
    fields: [{ name: "007", value: "a\nb", inline: true }],
    footer: { text: "*" },
    image: { url: "https://a.bc/b.png" },
    timestamp: "2030-01-31T18:00:00.000Z",
  };
  const { description: _, ...undescribed } = embed;
  const CASES = [
    [{ content: null, embeds: [embed], attachments: [] }, "", embed],
    [{ content: "Above", embed }, "Above", embed],
    [{ content: "Above", embeds: [undescribed] }, "Above", { ...embed, description: "\u200b" }],
    [{ embeds: [{ id: 5, description: "Only", fields: [] }] }, "", { description: "Only" }],
    [{ content: "---\nPlain", embeds: null, tts: false }, "---\nPlain", undefined],
  ];
  for (const [json, text, expected] of CASES) {
    const { ask, replies } = await storingBot();
    assertMatch(await ask(`!command add a ${JSON.stringify(json, null, 2)}`), /^Added !a.*$/);
    const [reply] = JSON.parse(JSON.stringify(await replies("!a")));
    assertEquals([reply.text, reply.embed], [text, expected]);
  }
});

Deno.test("JSON keeps a command's checks, and what can't be kept of it is named", async () =>
  answers(await storingBot(), {
    [`!command add a ${source("embed:\n  title: Old\nfooter: Old\nchecks: {guildOnly: true}")}`]:
      /^Added/,
    '!command edit a {"content": null, "embeds": [{"title": "Rules", "color": 5814783}]}':
      "Changed !a.\nThese settings are gone: footer.",
    "!command show a":
      /```\n---\nchecks: \{guildOnly: true\}\ntitle: Rules\ncolor: "#58b9ff"\n---\n\n```$/,
    '!command add b {"username": "X", "embeds": [{"title": "A", "video": {"url": "x"}}, {"title": "B"}]}':
      "Added !b.\nNot kept: username, embeds[1], video.",
    '!command add c {"embeds": [{"title": "cut off': /can't read it/,
    '!command add c `{"embeds": []}`': /^Added !c.*$/,
    '!command add d {"data": {"content": 1}}': /^Added !d.*\nI don't recognize that JSON/,
    '!command add f {"content": {"a": 1}}': /can't read it/,
    [`!command add g ${source("title: Mine", '{"type": "rich", "description": "Bare"}')}`]:
      "Added !g. It says: Bare",
    "!g": "**Mine**\nBare",
    "!d": '{"data": {"content": 1}}',
    "!command add e ---": /^Nothing was changed/,
  }));

Deno.test("a picture needs no text, replaces the one before, and leaves the rest", async () => {
  const bot = await storingBot();
  const send = async (order, ...attachments) =>
    (await bot.replies(`!command ${order}`, {}, { attachments }))[0].text;
  assertMatch(await send("add a", file("a.PNG")), /^Added !a.\nThe picture/);
  await send("edit a Words");
  await send("edit a", file("b", "image/webp"));
  assertEquals(await bot.ask("!a"), "Words\nhttps://a.bc/b");
  assertEquals(
    await send("edit a", file("message.txt", "text/plain")),
    "<text> is missing.\nNot kept: message.txt.",
  );
  assertMatch(
    await send(`edit a ${source("image: https://a.bc/c")}`, file("d.png")),
    /Not kept: d.png/,
  );
});

Deno.test("a picture goes into front matter of any layout", async () => {
  const old = "https://a.bc/old";
  for (
    const matter of [
      `{title: T, image: "${old}"}`,
      "  title: T",
      `embed:\n  title: T\n  image: ${old}`,
      `# Mine\nimage:\n  url: ${old}\ntitle: T`,
    ]
  ) {
    const bot = await storingBot();
    await bot.ask(`!command add a ${source(matter)}`);
    const [{ text }] = await bot.replies("!command edit a", {}, { attachments: [file("b.png")] });
    assertMatch(text, /^Changed !a.\nThe picture[^\n]*$/);
    assertEquals(await bot.ask("!a"), "**T**\nText\nhttps://a.bc/b.png");
    assertEquals((await bot.ask("!command show a")).includes("# Mine"), matter.includes("# Mine"));
  }
});

Deno.test("a picture neither hides an error in front matter, nor is lost behind its end", async () => {
  const bot = await storingBot();
  const send = async (matter) =>
    (await bot.replies(`!command add a ${source(matter)}`, {}, { attachments: [file("b.png")] }))[
      0
    ];
  for (const matter of ["{checks: {roles: [Mods]}", "checks: {roles: [Mods]}\nhidden", "Words"]) {
    assertMatch((await send(matter)).text, /^Nothing was changed/);
  }
  await send("title: T\n...");
  assertEquals(await bot.ask("!a"), "**T**\nText\nhttps://a.bc/b.png");
});

Deno.test("a picture or JSON gets no front matter past the limit on anchors", async () => {
  const random = `random: [&a "${"x".repeat(500)}"${", *a".repeat(170)}]`;
  for (const matter of [random, `{${random}}`]) {
    const bot = await storingBot();
    assertMatch(await bot.ask(`!command add a ${source(matter, '{"content": "Hi"}')}`), /Anchors/);
    const picture = { attachments: [file("b.png")] };
    assertMatch(
      (await bot.replies(`!command add a ${source(matter)}`, {}, picture))[0].text,
      /Anchors/,
    );
  }
});

// A pattern that can match these in many ways would never end.
Deno.test("a picture goes in after many blank lines, or beside a long key", async () => {
  for (const matter of [`${"\n".repeat(99)}title: T`, `title: T\nimage${"_a".repeat(99)}-: x`]) {
    const bot = await botThatStored(source(matter));
    await bot.replies("!command edit a", {}, { attachments: [file("b.png")] });
    assertEquals(await bot.ask("!a"), "**T**\nText\nhttps://a.bc/b.png");
  }
});

Deno.test("with no text, a reply saves the message that it answers, and never as settings", async () => {
  const bot = await storingBot();
  const reply = async (order, text, attachments?) =>
    (await bot.replies(`!command ${order}`, {}, { repliesTo: { id: "5", text, attachments } }))[0]
      .text;
  assertEquals(await reply("add fix", "Restart it."), "Added !fix. It says: Restart it.");
  for (
    const text of [source("hidden: true\naliases: x"), '{"content": "Hi"}', "—-\ntitle: A\n—-\nB"]
  ) {
    assertEquals([await reply("edit fix", text), await bot.ask("!fix")], ["Changed !fix.", text]);
  }
  assertEquals(await reply("edit fix", "See", [file("a.png")]), "Changed !fix.\nNot kept: a.png.");
  assertEquals(await reply("add own Mine", "Theirs"), "Added !own. It says: Mine");
  assertEquals(
    await reply("add none", ""),
    "I found no text to keep in the message that you replied to. Write the text after the name.",
  );
});

Deno.test("a builder's spacer, flags and code block are no obstacle, and an error names its key", async () => {
  const bot = await storingBot();
  const fields = [{ name: " ", value: " " }, { name: "A", value: "B" }];
  const json = JSON.stringify({ flags: 0, embeds: [{ title: "T", fields, flags: 0 }] });
  await answers(bot, {
    [`!command add a \`\`\`json\n${json}\n\`\`\``]: "Added !a.",
    '!command add b {"embeds": [{"title": "T", "image": {"url": "a.png"}}]}':
      /^Nothing was changed.*\n- image.url: Expected a whole web address/,
  });
  const names = (await bot.replies("!a"))[0].embed?.fields?.map(({ name }) => name);
  assertEquals(names, ["\u200b", "A"]);
});
