/** The answer follows the question, in a channel that lives in memory. */
import { pause } from "../../../lib/commands/waiting.ts";
import { Chat } from "../../../lib/discord/chat/answer.ts";
import { Trust } from "../../../lib/discord/servers/trust.ts";
import { skim } from "../../../lib/discord/chat/skim.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { botOf } from "../../bot.ts";
import { message } from "../../loopback/world.ts";

const PAGES = Array.from({ length: 12 }, (_, i) => `${i} `.repeat(600).trim());
const config = {
  prefixes: ["!"],
  ignoreExtra: true,
  suggest: true,
  followEdits: true,
  followDeletes: true,
  customCommands: {
    equalTo: {
      "!rules": "Be kind.",
      "!faq": "Ask.",
      "!dice": { random: PAGES.map((_, i) => `${i}`) },
      "!daily": { random: PAGES.map((_, i) => `${i}`), cooldown: { per: 86400 } },
      "!long": PAGES.join("\n"),
    },
    startsWith: {
      "!echo ": "%s",
      "!weather ": { format: "Rain in %s", cooldown: { per: 9 } },
      "!time ": { format: "Noon in %s", cooldown: { per: 9 } },
    },
    targeted: { "!warn ": { format: "Careful, %u", followDeletes: false } },
  },
};

function start(overrides = {}, code = [], settings = {}) {
  const { catalog, world } = botOf({ ...config, ...settings }, overrides, code);
  const posts = Array<ReturnType<typeof JSON.parse>>();
  const limit = {
    left: Infinity,
    lifted: Promise.withResolvers<void>(),
    undeletable: -1,
    refused: "",
  };
  const rest = {
    routes: { channels: { messages: () => "", message: (_, id) => id } },
    async post(_, { body, signal }) {
      if (limit.left-- <= 0) await limit.lifted.promise;
      if (signal.aborted) throw { cause: { withheld: true } };
      return { id: `${posts.push({ ...body, first: body }) - 1}` };
    },
    patch(id, { body }) {
      if (body.content === limit.refused) return Promise.reject({ cause: { withheld: true } });
      return Promise.resolve(Object.assign(posts[id], body));
    },
    delete(id) {
      if (id === `${limit.undeletable}`) return Promise.reject({ cause: { withheld: true } });
      return Promise.resolve(posts[id].deleted = true);
    },
  };
  const [live, guilds] = [{ catalog, origin: "" }, new Map()];
  const chat = new Chat(live, Object({ ...world, bot: { rest } }), guilds, new Trust(live, guilds));
  /** Each event waits until all that it can set off has happened. */
  async function on(type, event) {
    await chat.on(`MESSAGE_${type}`, event);
    await pause();
    return event;
  }
  let edits = 0;
  return {
    posts,
    limit,
    on,
    shown: () => posts.filter(({ deleted }) => !deleted).map(({ content }) => content),
    say: (text, more = {}) => on("CREATE", message(text, more)),
    edit: (said, content) =>
      on("UPDATE", { ...said, content, edited_timestamp: new Date(Date.now() + ++edits).toJSON() }),
    remove: (...all) => on("DELETE_BULK", { ...all[0], ids: all.map(({ id }) => id) }),
    lift: () => (limit.lifted.resolve(), chat.outbox.drained()),
  };
}

/** Whom a body notifies: the users whom it may mention, and the message that it replies to. */
const told = ({ allowed_mentions: { users, replied_user }, message_reference: to }) => [
  ...users,
  ...to && replied_user ? [to.message_id] : [],
];

Deno.test("a reply that is fixed gets its answer anew, with its one ping", async () => {
  const { say, edit, posts, shown } = start();
  const earlier = message("How?", { from: "5" });
  const reply = { type: 19, referenced_message: earlier, mentions: [earlier.author] };
  const said = await say("!rulez", reply);
  for (const text of ["!rules", "!faq", "!fag", "!rules"]) await edit(said, text);
  assertEquals(shown(), ["Be kind."]);
  assertEquals(posts.map(({ first }) => told(first)), [[said.id], [earlier.id], [], []]);
  assertEquals(posts.at(-1).message_reference.message_id, earlier.id);
});

Deno.test("the first mention is posted anew, and an edit in place keeps it", async () => {
  const { say, edit, posts, shown } = start();
  const said = await say("!rulez <@5>");
  await edit(said, "!rules <@5>");
  await edit(said, "!faq <@5>");
  assertEquals([shown(), posts.length], [["<@5>\nAsk."], 2]);
  assertEquals([told(posts[1].first), told(posts[1])], [["5"], ["5"]]);
});

Deno.test("a message spends one use, and an edit during a cooldown keeps the notice", async () => {
  let now = 0;
  const { say, edit, shown } = start({ now: () => now });
  await edit(await say("!weather londn"), "!weather london");
  const second = await say("!weather rom");
  await edit(second, "!weather rome");
  assertMatch(shown().join(), /^Rain in london,Not so fast/);
  now += 10_000;
  await edit(second, "!weather  rome");
  assertEquals(shown(), ["Rain in london", "Rain in rome"]);
});

Deno.test("a purge frees the queue, and nothing purged is posted", async () => {
  const { say, remove, limit, lift, posts } = start();
  limit.left = 0;
  const all: object[] = [];
  for (let i = 0; i < 25; i++) all.push(await say(`!echo ${i}`));
  await remove(...all);
  await say("!rules");
  await lift();
  assertEquals(posts.map(({ content }) => content), ["Be kind."]);
});

Deno.test("a waiting message keeps its one place, however often it is edited", async () => {
  const { say, edit, limit, lift, shown } = start();
  limit.left = 0;
  const [first, second] = [await say("!faq"), await say("!echo a"), await say("!echo b")];
  for (let i = 0; i <= 30; i++) {
    await edit(first, `!echo first ${i}`);
    await edit(second, `!echo ${i}`);
  }
  await say("!rules");
  await lift();
  assertEquals(shown(), ["first 30", "30", "b", "Be kind."]);
});

Deno.test("a deletion stops the pages, and each is deleted on its own", async () => {
  const { say, remove, limit, lift, posts, shown } = start();
  Object.assign(limit, { left: 5, undeletable: 1 });
  await remove(await say("!long"));
  await lift();
  assertEquals([posts.length, shown()], [5, [PAGES[1]]]);
});

Deno.test("an edit stops the older answer's pages, and takes over the rest", async () => {
  const { say, edit, limit, lift, posts, shown } = start();
  limit.left = 5;
  await edit(await say("!long"), "!faq");
  await lift();
  assertEquals([posts.length, shown()], [5, ["Ask."]]);
});

Deno.test("the answer stays if a webhook has posted the same text there since", async () => {
  const { say, remove, shown } = start();
  const proxied = await say("!rules");
  await say("!rules", { webhook_id: "3" });
  await remove(proxied, await say("!rules"));
  const other = await say("!faq");
  await say("!faq", { webhook_id: "3", channel: "4" });
  await say("!faq", { webhook_id: "999", author: { id: "999", bot: true } });
  await remove(other);
  assertEquals(shown(), ["Be kind."]);
});

Deno.test("followDeletes: false keeps a command's answers, which edits still change", async () => {
  const { say, edit, remove, shown } = start();
  await remove(await edit(await say("!warn <@4>"), "!warn <@5>"));
  await remove(await edit(await say("!warn <@6>"), "!faq"));
  assertEquals(shown(), ["Careful, <@5>"]);
  const { problems } = botOf({
    customCommands: { equalTo: { a: { response: "A", followDeletes: true } } },
  });
  assertMatch(problems.join(), /warning: .*Set it at the top/);
});

Deno.test("an answer that a flood dropped is never sent, and an edit asks again", async () => {
  const { say, edit, remove, limit, lift, shown } = start();
  limit.left = 0;
  for (let i = 0; i < 25; i++) await say("!faq");
  const [kept, deleted] = [await say("!echo kept"), await say("!echo deleted")];
  await lift();
  await remove(deleted);
  assertEquals(shown().length, 25);
  await edit(kept, "!echo  kept");
  assertEquals(shown().slice(25), ["kept"]);
});

Deno.test("code, and a program's answer to a miss, run once for a message", async () => {
  let runs = 0;
  class Hooks {
    #word = "Unknown";
    unknown({ text }) {
      return text === "what" ? `${this.#word} ${++runs}` : undefined;
    }
  }
  const code = Object([{ trigger: "!count", run: () => `${++runs}` }]);
  const { say, edit, remove, shown } = start({ hooks: new Hooks() }, code);
  await remove(await edit(await edit(await say("!xyzzy"), "!count"), "!what"));
  await remove(await edit(await say("!what"), "!count"));
  for (const text of ["!count", "!what"]) await edit(message("unseen"), text);
  assertEquals(shown(), ["1", "Unknown 2"]);
});

Deno.test("a program's hooks hold for an edit, also one that throws", async () => {
  const calls: string[] = [];
  const hooks = {
    check: ({ command }) => command.trigger !== "!faq" || "No.",
    before: () => calls.push("before") === 1 && JSON.parse(""),
    error: () => "Oops.",
    after: () => calls.push("after"),
  };
  const { say, edit, shown } = start({ hooks });
  await say("!faq");
  const said = await edit(await say("!weather a"), "!WEATHER a");
  assertEquals([shown(), calls], [["No.", "Oops."], ["before", "after"]]);
  await edit(said, "!weather b");
  assertEquals(shown(), ["No.", "Rain in b"]);
});

Deno.test("a reply to oneself or to a bot pings nobody, and leaves the one ping", async () => {
  for (const earlier of [message("Mine"), message("Beep", { author: { id: "6", bot: true } })]) {
    const { say, edit, posts } = start();
    const reply = { type: 19, referenced_message: earlier, mentions: [earlier.author] };
    await edit(await say("!rules", reply), "!rules <@5>");
    assertEquals(posts.map(({ first }) => told(first)), [[], ["5"]]);
  }
});

Deno.test("with commands in code, the skim passes a miss, which an edit may make a call", () => {
  const frame = JSON.stringify({ t: "MESSAGE_CREATE", s: 7, d: message("!xyzzy") });
  const code = [{ trigger: "!count", run: () => "" }];
  assertEquals(skim(frame, botOf(config).catalog), 7);
  assertEquals(skim(frame, botOf(config, {}, code).catalog), undefined);
});

Deno.test("with pings off, the user who is named above an embed is pinged", async () => {
  const warn = { format: "Careful, %u", embed: { title: "Warning" }, pings: false };
  const [reply] = await botOf({ customCommands: { targeted: { "warn ": warn } } }).replies(
    "warn <@5>",
  );
  assert(reply.embed);
  assertEquals([reply.text, reply.pings?.users], ["<@5>", ["5"]]);
});

Deno.test("a deletion after five minutes leaves the answer", async () => {
  const { on, remove, shown } = start();
  for (const [text, age] of [["old", 300_000], ["new", 200_000]] as const) {
    const timestamp = new Date(Date.now() - age).toJSON();
    const edited_timestamp = new Date(Date.parse(timestamp) + age).toJSON();
    await remove(await on("UPDATE", message(`!echo ${text}`, { timestamp, edited_timestamp })));
  }
  assertEquals(shown(), ["old"]);
});

Deno.test("an answer that still replies to the same message is edited in place", async () => {
  const { say, edit, posts, shown } = start();
  await edit(await say("!rules", { type: 19, referenced_message: message("How?") }), "!faq");
  assertEquals([shown(), posts.length], [["Ask."], 1]);
});

Deno.test("a message remembers every command of which it has spent a use", async () => {
  const { say, edit, shown } = start();
  await edit(await edit(await say("!weather oslo"), "!time oslo"), "!weather rome");
  assertEquals(shown(), ["Rain in rome"]);
});

Deno.test("an update without referenced_message pings as one with it does", async () => {
  const earlier = message("How?", { from: "5" });
  const reply = {
    type: 19,
    message_reference: { message_id: earlier.id },
    mentions: [earlier.author],
  };
  for (const wasSeen of [true, false]) {
    const { say, edit, posts } = start();
    const whole = { ...reply, referenced_message: earlier };
    const said = wasSeen ? await say("!rulez", whole) : message("rules", whole);
    await edit({ ...said, referenced_message: undefined }, "!rules");
    assertEquals(told(posts.at(-1).first), [earlier.id]);
  }
});

Deno.test("an update that arrives after a newer one, or after the deletion, is ignored", async () => {
  const { say, on, remove, shown } = start();
  const [second] = new Date(Date.now() + 9000).toJSON().split(".");
  const version = (said, content, fraction) => {
    const edited_timestamp = `${second}.${fraction}+00:00`;
    return on("UPDATE", { ...said, content, edited_timestamp });
  };
  const said = await say("!echo a");
  await version(said, "!echo a", "300000");
  await version(said, "!echo b", "200000");
  assertEquals(shown(), ["a"]);
  await version(said, "!echo c", "400900");
  await version(said, "!echo d", "400100"); // The same millisecond.
  assertEquals(shown(), ["d"]);
  const chat = message("chat");
  await remove(chat);
  await version(chat, "!echo late", "000000");
  await on("CREATE", { ...chat, content: "!echo later" });
  assertEquals(shown(), ["d"]);
});

Deno.test("a message keeps its random draw, whatever it is edited to in between", async () => {
  const { say, edit, shown } = start();
  const said = await say("!daily");
  const first = shown();
  for (const between of ["!faq", "chat", "!fag", "!weather a"]) {
    await edit(await edit(said, between), "!daily");
    assertEquals(shown(), first);
  }
});

Deno.test("one command's draw doesn't decide another's", async () => {
  const rolls = [0.99, 0];
  const { say, edit, shown } = start({ random: () => rolls.shift() });
  const said = await say("!dice");
  await edit(said, "!daily");
  assertEquals(shown(), ["0"]);
  await edit(said, "!dice");
  assertEquals(shown(), ["11"]);
});

Deno.test("if an answer can't be changed, none of the older answer stays", async () => {
  const { say, edit, limit, shown } = start();
  limit.refused = "Ask.";
  await edit(await say("!long"), "!faq");
  assertEquals(shown(), []);
});

Deno.test("a replied-to message that has been deleted is forgotten", async () => {
  const code = Object([{
    trigger: "!quote",
    run: ({ message }) => message.repliesTo.text ?? "Gone",
  }]);
  const { say, edit, shown } = start({}, code);
  const earlier = message("Secret");
  const reply = { type: 19, message_reference: { message_id: earlier.id } };
  const said = await say("!quoet", { ...reply, referenced_message: earlier });
  await edit({ ...said, referenced_message: null }, "!quote");
  assertEquals(shown(), ["Gone"]);
});

Deno.test("an edit that arrives after its message's deletion gets no new answer", async () => {
  for (const followDeletes of [true, false]) {
    const { say, edit, remove, shown } = start({}, [], { followDeletes });
    const said = await say("!rules");
    await remove(said);
    await edit(said, "!warn <@5>");
    assertEquals(shown(), followDeletes ? [] : ["Be kind."]);
  }
});
