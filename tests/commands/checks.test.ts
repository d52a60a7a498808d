import { bits } from "../../lib/model/permissions.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, ASKER, botOn, botWith, loadLayers, snapshot } from "../bot.ts";

const ID = "123456789012345678";
const DM = { guildId: undefined };
const inChannel = (more) => ({ channel: { id: "10", name: "general", nsfw: false, ...more } });
const withRole = (id, name) => ({ roles: [{ id, name }] });

/** Checks, who passes them, and who doesn't. `{}` is someone of whom nothing more is known. */
const CASES = [
  [{ guildOnly: true }, [{}], [DM]],
  [{ dmOnly: true }, [DM], [{}, { operator: true }]],
  [{ ownerOnly: true }, [{ id: "5" }], [{ permissions: -1n }]],
  [{ nsfw: true }, [inChannel({ nsfw: true })], [inChannel({}), DM, {}]],
  [{ channels: [ID, "bots"] }, [inChannel({ id: ID }), inChannel({ name: "bots" }), {
    channelId: ID,
  }], [inChannel({ name: ID }), DM, {}]],
  [{ roles: [ID, "Mods"] }, [withRole(ID, "x"), withRole("1", "Mods")], [
    withRole("1", ID),
    withRole("1", "mods"),
    DM,
    {},
  ]],
  [{ permissions: ["KICK_MEMBERS", "BYPASS_SLOWMODE"] }, [{ permissions: 2n | 1n << 52n }], [
    { permissions: bits("KICK_MEMBERS") },
    DM,
    {},
  ]],
  [{ guildOnly: true, any: [{ ownerOnly: true, nsfw: true }, { roles: ["Mods"] }] }, [
    withRole("1", "Mods"),
    { id: "5", ...inChannel({ nsfw: true }) },
  ], [{ id: "5" }]],
] as const;

Deno.test("each check admits whom it should, and a refusal says why", async (t) => {
  const refusals: string[] = [];
  for (const [checks, admitted, refused] of CASES) {
    const { ask } = botWith({ equalTo: { x: { response: "ok", checks } } }, {
      administrator: ["5"],
    });
    for (const who of admitted) assertEquals(await ask("x", who), "ok");
    for (const who of refused) assertMatch(await ask("x", who), /^Sorry/);
    if (!("dmOnly" in checks)) assertEquals(await ask("x", { operator: true }), "ok");
    refusals.push(await ask("x", refused[0]));
  }
  await snapshot(t, refusals.join("\n"));
});

Deno.test("no alias, prefix, letter case or bad argument gets around a check", async () => {
  const bot = botWith({
    typed: {
      "Cadence ban ": {
        parameters: [{ name: "a" }],
        format: "ok",
        category: "staff",
        aliases: ["b "],
      },
      "Cadence oust ": { alias: "b ", category: "Fun", checks: { guildOnly: false } },
    },
    startsWith: { "Cadence ": "fell through" },
  }, {
    prefixes: ["Cadence ", "!"],
    mentionPrefix: true,
    categories: { Staff: { checks: { roles: ["Mods"] } }, Fun: {} },
  });
  for (
    const text of ["Cadence ban x", "CADENCE BAN x", "!ban x", "<@999> ban x", "b x", "!oust x"]
  ) {
    await answers(bot, {
      [text]: /needs the role Mods/,
      [text.slice(0, -2)]: /needs the role Mods/,
    });
    await answers(bot, { [text]: "ok" }, withRole("1", "Mods"));
  }
});

Deno.test("a slip that would leave a command open stops the bot, or switches the command off", async (t) => {
  const slips = [
    { check: { ownerOnly: true } },
    { ownerOnly: true },
    { checks: { role: ["Mods"] } },
    { checks: { any: [{ administrator: true, nsfw: true }] } },
    { checks: { any: [{}] } },
    { checks: { roles: [] } },
    { checks: { permissions: ["MANAGE_MESAGES"] } },
    { category: "Staf" },
    { catagory: "Staff" },
  ];
  const categories = { Staff: { checks: { ownerOnly: true } } };
  const loaded = [
    ...slips.map((slip) => ({
      administrator: ASKER,
      categories,
      customCommands: { equalTo: { x: { response: "y", ...slip } } },
    })),
    { catagories: categories },
    { categories: { Staff: { ownerOnly: true } } },
  ].map((config) => loadLayers(config));
  for (const { catalog } of loaded) assertEquals(catalog ? await botOn(catalog).ask("x") : "", "");
  await snapshot(t, loaded.flatMap(({ problems }) => problems).join("\n"));
  assertMatch(
    loadLayers({ categories, administrator: false }).problems.join(),
    /warning: .*Nobody passes/,
  );
});

Deno.test("where the server is not trusted, only IDs and checks without a name pass", async () => {
  const stranger = { isTrusted: undefined, permissions: -1n, ...withRole(ID, "Mods") };
  const who = { ...stranger, ...inChannel({ id: ID, nsfw: true }) };
  const UNTRUSTED = /only in servers that the bot trusts.* ID, 1, to "trustedGuilds"/;
  for (
    const [checks, answer] of [
      [{ roles: ["Mods"] }, UNTRUSTED],
      [{ roles: ["@Mods"] }, UNTRUSTED],
      [{ channels: ["general"] }, UNTRUSTED],
      [{ permissions: ["KICK_MEMBERS"] }, UNTRUSTED],
      [{ any: [{ dmOnly: true }, { roles: ["Mods"] }] }, UNTRUSTED],
      [{ roles: ["Crew"] }, /^Sorry, this command needs the role Crew/],
      [{ roles: ["Crew", ID], channels: [ID], guildOnly: true, nsfw: true }, "ok"],
    ] as const
  ) await answers(botWith({ equalTo: { x: { response: "ok", checks } } }), { x: answer }, who);

  const checks = { roles: ["Mods"] };
  const top = botWith({ equalTo: { x: "ok" } }, { checks });
  await answers(top, { x: UNTRUSTED, X: "" }, who);
  const cooling = botWith({
    equalTo: { x: { response: "ok", cooldown: { per: 9, exempt: checks } } },
  });
  await answers(cooling, { x: "ok", X: /^Not so fast/ }, who);
});
