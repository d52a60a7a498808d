import { answers, botWith } from "../bot.ts";

const bang = (tables) => botWith(tables, { prefixes: ["!"], mentionPrefix: true });

Deno.test("Turkish capitals, full width and unseen marks are heard", () =>
  answers(
    bang({
      equalTo: { "!iletişim": "a", "!İzin": "b", "!ping": "pong" },
      typed: {
        "!roll": { parameters: [{ name: "n", type: "integer" }], format: "%{n}" },
        "!to": { parameters: [{ name: "c", choices: ["izmir", "İstanbul"] }], format: "%{c}" },
      },
    }),
    {
      "!İletişim": "a",
      "!izin": "b",
      "!to İZMİR": "izmir",
      "!to istanbul": "İstanbul",
      "！ping": "pong",
      "！ｐｉｎｇ": "pong",
      "!roll ３": "3",
      "!roll －１２": "-12",
      "!roll ٤٢": "42",
      "\u200f!ping": "pong",
      "\u200f<@999> \u200eping\u200f": "pong",
    },
  ));

Deno.test("a skin tone is part of its emoji, and one that has its own trigger wins", () =>
  answers(
    bang({
      equalTo: { "!👍": "any", "!👍🏿": "dark" },
      startsWith: { "!👋": "[%s]", "!👩": "[%s]" },
    }),
    {
      "!👍🏽": "any",
      "!👍": "any",
      "!👍🏿": "dark",
      "!👋🏽 all": "[all]",
      "!👩‍💻 all": "",
    },
  ));

Deno.test("an item of aliases ends at a word's end if its command does", () =>
  answers(
    bang({
      startsWith: {
        "!say ": { format: "%s", aliases: ["!s", "!>"] },
        "!to": { format: "%s", aliases: ["!u"] },
      },
    }),
    {
      "!stats": "",
      "!s hi": "hi",
      "!>hi": "hi",
      "!up": "p",
    },
  ));
