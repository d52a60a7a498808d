import * as fc from "fast-check";
import { assertEquals, assertMatch } from "../assert.ts";
import { answers, ASKER, botWith, loadLayers, snapshot } from "../bot.ts";

/** The command "x", whose parameters are named a, b, … and printed between bars. */
function taking(...list) {
  const parameters = list.map((parameter, i) => ({ name: "abc"[i], ...parameter }));
  const format = `|${parameters.map(({ name }) => `%{${name}}|`).join("")}`;
  return botWith({ typed: { "x ": { parameters, format } } });
}

Deno.test("quotes of any style group words, and an apostrophe is never an error", () =>
  answers(taking({ type: "word", many: true }), {
    'x “two words” "a b" „c d“ «e f» 「g h」 ‘i j’ ”k l”':
      "|two words, a b, c d, e f, g h, i j, k l|",
    "x O’Neil dogs' 5\" 'tis": "|O’Neil, dogs', 5\", 'tis|",
    "x 'it's fine' “O’Neil’s pub”": "|it's fine, O’Neil’s pub|",
    'x "open “shut it”': '|"open, shut it|',
    "x %{a} $& <@1>,": "|%{a}, $&, <@1>,|",
  }));

Deno.test("any words in quotes are read back whole", () => {
  const words = fc.stringMatching(/^[a-zé'’%<@>1]{1,6}( [a-z'’]{1,6}){0,2}$/);
  const { ask } = taking({ many: true });
  return fc.assert(
    fc.asyncProperty(fc.array(words, { minLength: 1 }), async (values) => {
      for (const gap of ["” “", "”, “"]) {
        assertEquals(await ask(`x “${values.join(gap)}”`), `|${values.join(", ")}|`);
      }
    }),
    { seed: 4 },
  );
});

const TYPES = [
  [{ type: "integer", min: -5, max: 9 }, { "+3": "3", "−5": "-5", "0": "0" }, [
    "10",
    "1.5",
    "0x1",
    "x",
  ]],
  [{ type: "integer" }, { "007": "7" }, ["9007199254740993"]],
  [{ type: "number" }, { ".5": "0.5", "1e3": "1000" }, ["1e999", "NaN", "1,5,5"]],
  [{ type: "boolean" }, { "Yes": "true", "off": "false", "T": "true", "f": "false" }, ["maybe"]],
  [
    { choices: ["Ice", "ice tea"] },
    { "ICE": "Ice", "Ice  Tea": "ice tea", "“ice tea”": "ice tea" },
    ["icy"],
  ],
  [{ type: "user" }, { "<@!1>": "<@1>", "123456789012345679": "<@123456789012345679>" }, [
    "<@&1>",
    "12",
  ]],
  [{ type: "role" }, { "<@&1>": "<@&1>" }, ["<@1>"]],
  [{ type: "channel" }, { "<#1>": "<#1>" }, ["general"]],
] as const;
for (const [parameter, good, bad] of TYPES) {
  Deno.test(`a parameter of ${JSON.stringify(parameter)}`, async () => {
    const { ask } = taking(parameter);
    for (const [typed, value] of Object.entries(good)) {
      assertEquals(await ask(`x ${typed}`), `|${value}|`);
    }
    for (const typed of bad) {
      assertMatch(await ask(`x ${typed}`), /^<a> (must be|is too large).* Usage: x <a>$/);
    }
  });
}

Deno.test("optional, default and repeated values", async () => {
  const usage = "Usage: x [a=2] <b…> [c]";
  await answers(
    taking({ type: "integer", default: 2, max: 9 }, { type: "user", many: true }, {
      type: "text",
      optional: true,
    }),
    {
      "x <@1>": "|2|<@1>||",
      "x 0 <@1><@2> <@3> 5 “as  typed”": "|0|<@1>, <@2>, <@3>|5 “as  typed”|",
      "x 10 <@1>": `<a> must be a whole number, at most 9. ${usage}`,
      "x 1": `<b> is missing. ${usage}`,
    },
  );
  await answers(taking({ type: "boolean", default: false }), {
    "x": "|false|",
    "x maybe": /^<a> must be yes or no/,
    "x no more": /^That is more/,
  });
});

Deno.test("of typed values, only a user can be pinged", async () => {
  const { replies } = taking({ type: "user" }, { type: "role" }, { many: true });
  const [{ pings }] = await replies(`x <@1> <@&2> <@3> @everyone <@${ASKER}>`);
  assertEquals(pings, { users: ["1", ASKER], roles: [], everyone: false });
});

Deno.test("parameters that can't work are errors", async (t) => {
  const lists = [
    [{ name: "a" }, { name: "a" }],
    [{ name: "a b" }],
    [{ name: "a", type: "integr" }],
    [{ name: "a", type: "choice" }],
    [{ name: "a", min: 1 }],
    [{ name: "a", type: "number", min: 2, max: 1 }],
    [{ name: "a", type: "text" }, { name: "b" }],
    [{ name: "a", type: "user", many: true }, { name: "b", type: "user" }],
    [{ name: "a", type: "integer", max: 3, default: 4 }],
  ];
  const typed = Object.fromEntries(
    lists.map((parameters, i) => [`x${i}`, { parameters, format: "y" }]),
  );
  const { problems } = loadLayers({ customCommands: { typed } });
  assertEquals(problems.filter((problem) => problem.includes(": error: ")).length, lists.length);
  await snapshot(t, problems.join("\n"));
});

Deno.test("commas may stand between many values", async () => {
  await answers(taking({ many: true }), {
    "x pizza, tacos , “a b”, 1,000": "|pizza, tacos, a b, 1,000|",
  });
  await answers(taking({ type: "user", many: true }, { type: "text" }), {
    "x <@1>, <@2>,<@3>, hi, all": "|<@1>, <@2>, <@3>|hi, all|",
  });
  await answers(taking({ type: "integer", many: true }), {
    "x 1, 2": "|1, 2|",
    "x 1,2": /must be/,
  });
  await answers(taking({ choices: ["ice", "ice tea"], many: true }), {
    "x ice tea, ice": "|ice tea, ice|",
  });
});

Deno.test("discord.py's quote pairs group words, with escapes and empty words", async () => {
  const bot = taking({ many: true });
  for (
    const [open, close] of `"" ‘’ ‚‛ “” „‟ ⹂⹂ 「」 『』 〝〞 ﹁﹂ ﹃﹄ ＂＂ ｢｣ «» ‹› 《》 〈〉`
      .split(" ")
  ) {
    await answers(bot, {
      [`x ${open}a \\${open}b\\${close} c${close} ${open}${close} d`]:
        `|a ${open}b${close} c, , d|`,
    });
  }
  await answers(bot, {
    'x "a \\"b\\""': '|a "b"|',
    'x a\\"b "C:\\"': '|a"b, C:\\|',
    [`x "${'\\"a'.repeat(60)}`]: /^\|""a/,
  });
});
