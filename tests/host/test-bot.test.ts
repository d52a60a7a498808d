import { testBot } from "../../main.ts";
import { assertEquals, assertMatch } from "../assert.ts";

Deno.test("testBot has the hooks, checks and embeds of the real bot, and throws a config's errors", async () => {
  const config = { checks: { roles: ["Mods"] }, prefixes: ["!"] };
  const ask = testBot(config, {
    commands: [{ trigger: "!a", run: () => ({ embed: { title: "A" } }) }],
    hooks: { unknown: ({ text }) => `No ${text}` },
  });
  const mod = { roles: [{ id: "7", name: "Mods" }] };
  assertEquals([await ask("!a", mod), await ask("!b", mod)], [["**A**"], ["No b"]]);
  assertMatch((await ask("!a"))[0], /needs the role Mods/);
  assertMatch(`${await Promise.try(testBot, "{").catch(String)}`, /config:1:2: error/);
});
