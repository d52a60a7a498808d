import { handle } from "../../commands.ts";
import { defineCommand } from "../../lib/compile/program.ts";
import { MessageAsker } from "../../lib/discord/servers/askers.ts";
import { assertEquals, assertMatch, assertNotMatch } from "../assert.ts";
import { answers, botOf, loadWith } from "../bot.ts";
import { slowTest } from "../slow.ts";

const roll = defineCommand({
  trigger: "Cadence roll ",
  description: "Rolls dice.",
  aliases: ["Cadence r "],
  checks: { guildOnly: true },
  parameters: [
    { name: "sides", type: "integer", many: true },
    { name: "mode", choices: ["sum", "max"], default: "sum" },
    { name: "for", type: "user", optional: true },
  ],
  run({ args }) {
    args satisfies { sides: number[]; mode: "sum" | "max"; for: string | undefined };
    // @ts-expect-error: it may be left out.
    args.for satisfies string;
    return Promise.resolve(JSON.stringify(args));
  },
});
const throwing = defineCommand({ trigger: "boom", run: () => JSON.parse("") });
const config = { customCommands: { equalTo: { hi: "Hi" } } };

Deno.test("a command in code gets typed arguments, and is checked like any other", async () => {
  const bot = botOf(config, {}, [roll, defineCommand({ trigger: "hush", run() {} })]);
  await answers(bot, {
    "Cadence roll 6 20": '{"sides":[6,20],"mode":"sum"}',
    "Cadence r 6 MAX <@2>": '{"sides":[6],"mode":"max","for":"2"}',
    "Cadence roll x": /^<sides> must be/,
    "hush": "",
    "Cadence help": /- Cadence roll <sides…> \[mode=sum\] \[for\] - Rolls dice\./,
  });
  await answers(bot, { "Cadence roll 6": /needs a server/ }, { guildId: undefined });
  assertNotMatch(await bot.ask("Cadence help other"), /roll/);
});

Deno.test("what code returns pings no role and not everyone", async () => {
  const { replies } = botOf({}, {}, [{ trigger: "x", run: () => "@everyone <@&1> <@2>" }]);
  assertEquals((await replies("x"))[0].pings, { users: [], roles: [], everyone: false });
});

Deno.test("hooks run around every command, and one that throws gets an apology", async () => {
  const calls: string[] = [];
  const hooks = {
    before: ({ command }) => calls.push(`before ${command.trigger}`),
    error: (error) => calls.push(error.name),
    after: () => calls.push("after"),
  };
  const bot = botOf(config, { hooks }, [throwing, roll]);
  await answers(bot, { hi: "Hi", boom: /^Sorry, something went wrong/, "Cadence roll": /Usage/ });
  assertEquals(calls, ["before hi", "after", "before boom", "SyntaxError", "after"]);
  assertMatch(bot.logged.join(), /^Failed in "boom": SyntaxError/);
});

Deno.test("a hook that throws is logged, and loses no answer", async () => {
  const bot = botOf(config, { hooks: { after: throwing.run, error: throwing.run } }, [throwing]);
  await answers(bot, { hi: "Hi", boom: /^Sorry/ });
  assertEquals(bot.logged.length, 4);
});

Deno.test("mistakes in code are reported like those in the config", () => {
  const { problems } = loadWith([{ ...throwing, cooldown: { per: 0 } }, roll], {
    customCommands: { typed: { "Cadence roll ": "mine" } },
  });
  assertMatch(
    problems.join("\n"),
    /^a.json:4:7: error: .*in code has this.*\n\(code\):1:\d+: error: .*per/,
  );
});

Deno.test("a function among a command's checks is an error, not an open command", () => {
  const never = () => false;
  for (const checks of [never, { guildOnly: never }, { mine: never }, { any: [never] }, [never]]) {
    const { catalog, problems } = loadWith([roll, { ...throwing, checks }], {});
    assertEquals(catalog?.commands.find(({ key }) => key.includes("boom")), undefined);
    assertMatch(problems[0], /^\(code\):2:1: error: .*boom.checks/);
  }
});

Deno.test("a check in code refuses with its reason, and filters help, search and suggestions", async () => {
  const vault = {
    trigger: "Cadence vault",
    aliases: ["Cadence safe"],
    run: () => "Gold",
    check: ({ asker }) => Promise.resolve(asker.id === "5" || "Not you."),
  };
  const hooks = { check: ({ command }) => command.trigger !== "hi" };
  const bot = botOf({ ...config, suggest: true }, { hooks }, [vault]);
  await answers(bot, {
    "Cadence safe": "Not you.",
    hi: "Sorry, you can't use this command.",
    "Cadence valt": "",
    "Cadence help vau": /^Sorry/,
    "Cadence help other": /no text-only/,
  });
  assertNotMatch(await bot.ask("Cadence help"), /vault|safe/);
  await answers(bot, {
    "Cadence safe": "Gold",
    "Cadence help": /vault/,
    "Cadence valt": /^Did you/,
  }, { id: "5" });
});

slowTest("a check that throws, hangs or returns nothing refuses", async () => {
  const checks = [throwing.run, () => new Promise(() => {}), () => {}];
  const bot = botOf(
    {},
    {},
    checks.map((check, i) => Object({ trigger: `x${i}`, run: () => "ran", check })),
  );
  const texts = await Promise.all(["x0", "x1", "x2", "Cadence help"].map((text) => bot.ask(text)));
  assertEquals(texts.slice(0, 3), Array(3).fill("Sorry, you can't use this command."));
  assertNotMatch(texts[3], /x\d/);
  assertMatch(bot.logged.join(), /"x0": SyntaxError.*"x1": its check took over/);
});

Deno.test("the hooks for errors and unknown commands may return the answer", async () => {
  const hooks = {
    error: (error) => ({ text: `Oh, ${error.name}` }),
    unknown: ({ text }) => text === "roll" ? undefined : `No ${text}`,
  };
  const bot = botOf({ ...config, suggest: true, bannedUsers: ["5"] }, { hooks }, [throwing, {
    ...throwing,
    trigger: "Cadence rolls",
  }]);
  await answers(bot, {
    boom: "Oh, SyntaxError",
    "Cadence a b": "No a b",
    "Cadence roll": "Did you mean Cadence rolls?",
    chat: "",
  });
  await answers(bot, { "Cadence a": "" }, { id: "5" });
});

Deno.test("a check and its command get one asker, with its roles", async () => {
  const seen: object[] = [];
  const code = [{
    trigger: "a",
    check: ({ asker }) => seen.push(asker) > 0,
    run: ({ asker }) => void seen.push(asker),
  }];
  const { catalog, world } = botOf({}, {}, code);
  const origin = { channel_id: "2", guild_id: "3", member: { roles: ["4"] } };
  await handle(catalog, { text: "a", asker: new MessageAsker(new Map(), "1", origin) }, world);
  assertEquals([seen[0] === seen[1], Object({ ...seen[0] }).roles.length], [true, 2]);
});
