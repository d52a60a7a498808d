import { assertEquals, assertMatch } from "../assert.ts";
import { answers, botOf, loadLayers } from "../bot.ts";

function cooling(cooldown, more = {}) {
  const clock = { now: 0 };
  const x = {
    parameters: [{ name: "a", type: "integer" }],
    format: "ok",
    aliases: ["y"],
    cooldown,
    ...more,
  };
  const config = { prefixes: ["!", "?"], customCommands: { typed: { "!x": x } } };
  return { clock, ...botOf(config, { now: () => clock.now }) };
}

Deno.test("the first refusal says when to retry, and further ones are silent", async () => {
  const bot = cooling({ rate: 2, per: 90 });
  await answers(bot, { "!x 1": "ok", "!x 2": "ok" });
  bot.clock.now = 500;
  await answers(bot, { "y 1": "Not so fast. Try again in 1 min 30 s.", "?x 1": "", "!X 1": "" });
  bot.clock.now = 90_000;
  await answers(bot, { "!x 1": "ok", "y 2": "ok", "!x 3": /^Not so fast/ });
});

Deno.test("a refused or malformed call spends no use", async () => {
  const bot = cooling({ per: 60, bucket: "global" }, { checks: { guildOnly: true } });
  await answers(bot, { "!x 1": /^Sorry/ }, { guildId: undefined });
  await answers(bot, { "!x one": /Usage/, "!x 1": "ok" });
});

const at = (id, categoryId) => ({ channelId: id, channel: { id, categoryId } });
const FIRST = { id: "1", guildId: "1", ...at("10", "100"), roles: [{ id: "7" }, { id: "1" }] };
const OTHERS = {
  thread: { channelId: "11" },
  user: { id: "2" },
  channel: at("12", "100"),
  category: at("13", "101"),
  role: { id: "2", roles: [{ id: "8" }, { id: "7" }] },
  guild: { guildId: "2", ...at("20", "200"), roles: [{ id: "2" }] },
  dm: { guildId: undefined, channelId: "30", channel: undefined, roles: undefined },
};
/** The differences that give a fresh count. */
const SEPARATE = {
  global: [],
  user: ["user", "role"],
  member: ["user", "role", "guild", "dm"],
  channel: ["channel", "category", "guild", "dm"],
  category: ["category", "guild", "dm"],
  guild: ["guild", "dm"],
  role: ["role", "guild", "dm"],
};
for (const [bucket, separate] of Object.entries(SEPARATE)) {
  Deno.test(`the ${bucket} bucket`, async () => {
    const answered: string[] = [];
    for (const [name, difference] of Object.entries(OTHERS)) {
      const { ask } = cooling({ per: 60, bucket });
      await ask("!x 1", { ...FIRST, id: "3" });
      if (await ask("!x 1", { ...FIRST, id: "3", ...difference }) === "ok") answered.push(name);
    }
    assertEquals(answered, separate);
  });
}

Deno.test("expired entries are dropped", async () => {
  const { ask, clock, world } = cooling({ per: 60 });
  for (let id = 0; id < 50; id++) await ask("!x 1", { id: `${id}` });
  clock.now = 61_000;
  await ask("!x 1");
  assertEquals(world.cooldowns.windows.size, 1);
});

Deno.test("an alias can't have a cooldown of its own", () => {
  const equalTo = { a: "x", b: { alias: "a", cooldown: { per: 1 } } };
  assertMatch(
    loadLayers({ customCommands: { equalTo } }).problems[0],
    /error: .*shares its target's/,
  );
});
