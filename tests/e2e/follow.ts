/** The answer follows the question: edits and deletions, through the real process. */
import * as fc from "fast-check";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { failure, sleep, until } from "../loopback/discord.ts";
import { online, ROOT, spawn } from "../loopback/process.ts";
import { CHANNEL, dmOf, message, OWNER, USER } from "../loopback/world.ts";

const LONG = ["one ", "two "].map((word) => word.repeat(450).trim());
const config = {
  prefixes: ["!"],
  followEdits: true,
  followDeletes: true,
  slash: true,
  editors: { guildOnly: true },
  customCommands: {
    equalTo: {
      "!long": LONG.join("\n"),
      "!card": { response: "Inside", embed: { title: "Card" } },
      "!link": { response: "https://a.bc", linkPreviews: false },
      "!roll": { random: Array.from({ length: 1000 }, (_, i) => `${i}`), ignoreExtra: true },
      "!mods": { response: "Secret", checks: { roles: ["Mods"] } },
      "!slow": { response: "Once", cooldown: { per: 600 } },
    },
    startsWith: { "!say ": "%s" },
    targeted: { "!warn ": { format: "Careful, %u, says <@7>", embed: { title: "Warning" } } },
  },
};
const fast = { limit: 1000 };
const textsIn = (discord, channel = CHANNEL) => discord.shownIn(channel).map((p) => p.content);
const changes = (discord) => discord.requests.filter(({ route }) => /^(PATCH|DELETE)/.test(route));

function shows(discord, expected, channel = CHANNEL) {
  const now = () => JSON.stringify(textsIn(discord, channel));
  return until(() => now() === JSON.stringify(expected), now);
}

/** Requests leave in order, so after an answer elsewhere, none is due for what came before. */
async function settled(discord) {
  const { length } = discord.shownIn("5");
  discord.say("!say .", { channel: "5" });
  await until(() => discord.shownIn("5").length > length);
}

online("an edit changes the answer in place, with nothing left of the old one", {
  config: { ...config, suggest: true },
  discord: fast,
}, async (discord) => {
  const said = discord.say("!crad");
  await shows(discord, ["Did you mean !card?"]);
  const [post] = discord.posts;
  async function after(text) {
    const { length } = changes(discord);
    discord.edit(said, text);
    await until(() => changes(discord)[length]?.status);
    return [post.content.slice(0, 30), post.embeds.length, post.components.length, post.flags];
  }
  assertEquals(await after("!card"), ["", 1, 0, 0]);
  assertEquals((await after("!help")).slice(1), [0, 1, 0]);
  assertEquals(await after("!link"), ["https://a.bc", 0, 0, 4]);
  assertEquals(await after("!say @everyone <@5>"), ["@everyone <@5>", 0, 0, 0]);
  assertEquals([post.pinged, discord.posts.length], [[], 1]);
  for (
    const [text, expected] of [
      ["!long", LONG],
      ["!mods", ["Sorry, this command needs the role Mods."]],
      ["chat", []],
      ["!slow", ["Once"]],
      ["!say a", ["a"]],
    ]
  ) {
    discord.edit(said, text);
    await shows(discord, expected);
  }
});

online("the same call, a pin, a preview and a late edit change nothing", {
  config,
  discord: fast,
}, async (discord) => {
  const said = discord.say("!roll");
  await settled(discord);
  const before = textsIn(discord);
  discord.gateway.dispatch("MESSAGE_UPDATE", { ...said, embeds: [{ title: "A page" }] });
  discord.edit(said, "!ROLL please");
  discord.gateway.dispatch("MESSAGE_UPDATE", { ...said, pinned: true });
  discord.edit(said, "!say late", 300_000);
  const [timestamp, edited_timestamp] = ["00", "01"].map((m) => `2024-01-01T00:${m}:00Z`);
  discord.gateway.dispatch("MESSAGE_UPDATE", message("!say old", { timestamp, edited_timestamp }));
  await settled(discord);
  assertEquals([textsIn(discord), changes(discord)], [before, []]);
});

online("a pin answers nothing, and an edit after it does", {
  config,
  discord: fast,
}, async (discord) => {
  const [chat, unseen] = [discord.say("chat"), message("!say unseen")];
  unseen.edited_timestamp = unseen.timestamp;
  for (const each of [chat, unseen, unseen]) {
    discord.gateway.dispatch("MESSAGE_UPDATE", { ...each, pinned: true });
  }
  discord.edit({ ...chat, pinned: true }, "!say edited");
  await shows(discord, ["edited"]);
});

online("a message's age is Discord's, whatever the host's clock says", {
  config,
  discord: fast,
}, async (discord) => {
  for (const minutes of [-20, 20]) {
    const timestamp = new Date(Date.now() + minutes * 60_000).toISOString();
    const said = discord.edit(discord.say("chat", { timestamp }), "!say a", 290_000);
    await shows(discord, ["a"]);
    discord.remove(said);
    await shows(discord, []);
  }
});

online("an edit or a deletion may come before the answer, or after it was deleted by hand", {
  config,
  discord: fast,
}, async (discord, bot) => {
  for (const [change, expected] of [["remove", []], ["edit", ["b"]]]) {
    const held = Promise.withResolvers<void>();
    const { length } = discord.attempts();
    discord.fault((normally) => held.promise.then(normally));
    const said = discord.say("!say a");
    await until(() => discord.attempts().length > length);
    if (change === "edit") discord.edit(said, "!say b");
    else discord.remove(said);
    await sleep(50);
    held.resolve();
    await until(() => changes(discord).length > length);
    await shows(discord, expected);
  }
  const said = discord.say("!long");
  await shows(discord, ["b", ...LONG]);
  discord.remove(discord.posts.at(-2).created);
  discord.edit(said, "!say c");
  await shows(discord, ["b", "c"]);
  discord.remove(discord.posts.at(-1).created);
  discord.remove(said);
  await settled(discord);
  assert(!/Failed/.test(bot.output.stderr));
});

online("a purge deletes every answer, however many", { config, discord: fast }, async (discord) => {
  const said: object[] = [];
  for (let i = 0; i < 40; i++) {
    said.push(discord.say(`!say ${i}`));
    await until(() => discord.posts[i]);
  }
  discord.remove(...said);
  await shows(discord, []);
});

online("a refused change can be fixed by an edit, and a change is made once", {
  config,
  discord: fast,
}, async (discord) => {
  const said = discord.say("!command add help One");
  await until(() => /config has/.test(textsIn(discord)[0]));
  discord.edit(said, "!command add a One");
  await until(() => /^Added !a/.test(textsIn(discord)[0]));
  discord.edit(said, "!command add b Two");
  discord.remove(said);
  // The bot didn't see this one being sent.
  discord.edit(message("!command add c Three"), "!command add c Four");
  assertMatch((await discord.ask("!command list")).content, /: !a$/);
  assertEquals(textsIn(discord).length, 2);
});

online("an edit pings nobody again, and keeps a notice that is said only once", {
  config: { ...config, suggest: true },
  discord: fast,
}, async (discord) => {
  const said = discord.say("!warn <@5>");
  await shows(discord, ["<@5>"]);
  for (
    const [text, ...expected] of [
      ["hm"],
      ["!warn <@5>", "<@5>"],
      ["!crad", "Did you mean !card?"],
      ["!lnog", "Did you mean !long?"],
    ]
  ) {
    discord.edit(said, text);
    await shows(discord, expected);
  }
  assertEquals(discord.posts.map(({ notified }) => notified), [["<@5>"], []]);
});

online("a purge under the rate limit frees the queue, and nothing purged is posted", {
  config,
  discord: { limit: 5, window: 2000 },
}, async (discord, bot) => {
  const said = Array.from({ length: 30 }, (_, i) => discord.say(`!say ${i}`));
  await until(() => discord.posts.length === 5);
  discord.remove(...said);
  discord.say("!say next");
  await shows(discord, ["next"]);
  assertEquals([discord.posts.length, discord.count(429)], [6, 0]);
  assert(!/Failed/.test(bot.output.stderr));
});

online("a post whose response was lost is found and deleted", { config }, async (discord) => {
  const said = message("!say a");
  discord.fault((normally) => (normally(), discord.remove(said), failure(502, 0)));
  discord.gateway.dispatch("MESSAGE_CREATE", said);
  await until(() => discord.posts[0]?.deleted);
});

online("a refused add that was a reply can be fixed by an update without that message", {
  config,
}, async (discord) => {
  const said = discord.say("!command add help", {
    type: 19,
    referenced_message: message("Restart."),
  });
  await until(() => /config has/.test(textsIn(discord)[0]));
  discord.edit({ ...said, referenced_message: undefined }, "!command add fix");
  await shows(discord, ["Added !fix. It says: Restart."]);
});

for (const isLost of [true, false]) {
  for (const change of ["deleted", "edited"]) {
    const what = isLost ? "whose response was lost before a 429" : "that only got a 429";
    online(`a post ${what} pings once at most if its question is ${change}`, {
      config,
    }, async (discord) => {
      await settled(discord); // `fetch` repeats a request only on a connection that was used before.
      if (isLost) {
        discord.fault((normally) => (normally(), discord.restLine.cut(), discord.never()));
      }
      const headers = { "retry-after": "0.5", "x-ratelimit-scope": "user" };
      discord.fault(() => new Response("{}", { status: 429, headers }));
      const said = discord.say("!warn <@5>");
      await until(() => discord.count(429));
      if (change === "edited") discord.edit(said, "!warn <@6>");
      else discord.remove(said);
      discord.say("!say end");
      await shows(discord, change === "edited" ? ["<@6>", "end"] : ["end"]);
      const pinged = isLost ? ["<@5>"] : change === "edited" ? ["<@6>"] : [];
      assertEquals(discord.posts.flatMap(({ notified }) => notified), pinged);
    });
  }
}

online("without the two keys, no edit or deletion makes a request", {
  config: { ...config, followEdits: undefined, followDeletes: undefined },
}, async (discord) => {
  discord.remove(discord.edit(discord.say("!say a"), "!say b"));
  discord.edit(discord.say("chat"), "!say c");
  await settled(discord);
  assertEquals([textsIn(discord), changes(discord)], [["a"], []]);
});

online("a user in an embed is pinged above it, and a reply pings as the asker's did", {
  config,
}, async (discord) => {
  const { content, pinged, embeds } = await discord.ask("!warn <@5>");
  assertEquals([content, pinged], ["<@5>", ["<@5>"]]);
  assertEquals(embeds[0].description, "Careful, <@5>, says <@7>");
  const earlier = message("How?", { from: OWNER });
  for (const mentions of [[], [earlier.author]]) {
    const post = await discord.ask("!roll", { type: 19, referenced_message: earlier, mentions });
    assertEquals(post.message_reference.message_id, earlier.id);
    assertEquals(post.allowed_mentions.replied_user, mentions.length > 0);
  }
});

online("who opens their direct messages and writes is answered, and those stay", {
  config: { ...config, help: { dm: true } },
  discord: { closedDms: [USER] },
}, async (discord) => {
  assertEquals((await discord.ask("!help")).channel, CHANNEL);
  discord.options.closedDms = [];
  assertEquals((await discord.ask("!say hi", { dm: true, channel: dmOf(USER) })).content, "hi");
  const said = discord.say("!help");
  await until(() => discord.shownIn(CHANNEL).length === 2);
  discord.remove(said);
  await until(() => discord.shownIn(CHANNEL).length === 1);
  assertEquals(discord.shownIn(dmOf(USER)).length, 2);
});

Deno.test("a message whose answer a flood dropped is let go", async () => {
  const flags = ["--v8-flags=--expose-gc", "--config", `${ROOT}deno.json`];
  const run = await spawn(["run", ...flags, `${ROOT}tests/e2e/programs/flood.ts`]).finish();
  assertEquals(run.stdout, "0\n");
  assertMatch(run.stderr, /Dropped answers/);
});

const step = fc.record({
  action: fc.constantFrom(..."send reply edit edit edit delete purge wait".split(" ")),
  which: fc.nat(),
  kind: fc.constantFrom(..."say say long chat miss add tag tagged paid paid".split(" ")),
  /** What else Discord does with an edit's update. */
  quirk: fc.constantFrom("none", "twice", "older follows", "bare"),
});
const typed = {
  "!tag": { format: "Tag", ignoreExtra: true },
  "!paid": { parameters: [{ name: "n" }], format: "Paid %{n}", cooldown: { per: 600 } },
};

function editWith(quirk, discord, said, text) {
  const update = (event) => discord.gateway.dispatch("MESSAGE_UPDATE", event);
  const older = { ...said };
  if (quirk === "bare") {
    for (const key of ["referenced_message", "flags", "components"]) delete said[key];
  }
  discord.edit(said, text);
  if (quirk === "twice") update(said);
  if (quirk !== "older follows") return;
  // A version that was made just before this one, and then the one before that.
  const edited_timestamp = new Date(Date.parse(said.edited_timestamp) - 1).toJSON();
  update({ ...said, content: "!say stale", edited_timestamp });
  update(older);
}

for (const limits of [fast, { limit: 2, window: 400 }]) {
  online(`after random sends, edits and deletions, at ${limits.limit} posts a window`, {
    config: { ...config, customCommands: { ...config.customCommands, typed } },
    discord: limits,
    waits: true,
  }, async (discord) => {
    let serial = 0;
    const made: string[] = [];
    let pings = 0;
    async function run(steps, channel) {
      type Asked = { said; answer: string[]; mayAct: boolean; acted?: boolean; gone?: boolean };
      const asked: (Asked & { other: string; earlier?: { id: string } })[] = [];
      const expected = () => `${asked.flatMap(({ answer }) => answer).sort()}`;
      const now = () =>
        `${textsIn(discord, channel).map((text) => text.split(" It says")[0]).sort()}`;
      const caughtUp = () => until(() => now() === expected(), () => JSON.stringify(steps));
      for (const { action, which, kind, quirk } of steps) {
        const n = serial++;
        const live = asked.filter(({ gone }) => !gone);
        let one = live[which % live.length];
        const isNew = action === "send" || action === "reply" || !one;
        // Each message has an asker, a user to mention and a message to reply to of its own.
        const other = isNew ? `${5000 + n}` : one.other;
        const [text, answer] = {
          say: [`!say ${n}`, [`${n}`]],
          long: ["!long", LONG],
          chat: [`chat ${n}`, []],
          miss: [`!nothing ${n}`, []],
          add: [`!command add c${n} x`, [`Added !c${n}.`]],
          tag: ["!tag", ["Tag"]],
          tagged: [`!tag <@${other}>`, [`<@${other}>\nTag`]],
          paid: [`!paid ${n}`, [`Paid ${n}`]],
        }[kind];
        if (action === "wait") await caughtUp();
        else if (isNew) {
          const earlier = action === "reply" ? message("How?", { from: other }) : undefined;
          const reply = earlier &&
            { type: 19, referenced_message: earlier, mentions: [earlier.author] };
          const said = discord.say(text, { channel, from: `${9000 + n}`, ...reply });
          asked.push(one = { said, answer, other, earlier, mayAct: kind !== "chat" });
        } else if (action === "edit") editWith(quirk, discord, one.said, text);
        else {
          const some = action === "purge" ? live.slice(-2) : [one];
          discord.remove(...some.map(({ said }) => said));
          for (const it of some) Object.assign(it, { gone: true }, !it.acted && { answer: [] });
        }
        if (!one || one.said.content !== text || one.acted || one.gone) continue;
        one.acted = kind === "add" && one.mayAct;
        one.answer = kind === "add" && !one.acted ? [] : answer;
        if (one.acted) made.push(`c${n}`);
      }
      await caughtUp();
      return () => {
        assertEquals(now(), expected());
        const postsThatTell = (...whom) =>
          discord.posts.filter(({ notified }) => notified.some((id) => whom.includes(id))).length;
        for (const { said, other, earlier } of asked) {
          const count = postsThatTell(`<@${other}>`, earlier?.id);
          assert(count <= 1 && postsThatTell(said.id) <= 1, JSON.stringify(steps));
          pings += count;
        }
      };
    }
    const runs = await fc.sample(fc.array(step, { minLength: 12, maxLength: 18 }), {
      seed: 26,
      numRuns: 24,
    });
    const checks = await Promise.all(runs.map((steps, i) => run(steps, `${100 + i}`)));
    await settled(discord);
    for (const check of checks) check();
    const listed = (await discord.ask("!command list")).content.match(/(?<=!)c\d+/g);
    assertEquals(listed.sort(), made.sort());
    assert(made.length > 5 && pings > 5 && changes(discord).length > 10, `${made} ${pings}`);
  });
}
