/** Snapshots of config.json, whatever it holds. After an edit: `deno test -u`, and read the diff. */
import bytes from "../config.json" with { type: "bytes" };
import { help } from "../help.ts";
import { viewOf } from "../lib/help/view.ts";
import { reference } from "../lib/host/reference.ts";
import { decode } from "../lib/text/decode.ts";
import { ASKER, botOf } from "./bot.ts";
import { matchSnapshots } from "./snapshots.ts";

const config = decode(bytes).text;
const asker = { id: ASKER, channelId: "10", operator: true };
const spelling = { mention: "" };

/** Every page, also where chat would send one at a time. */
function wholeHelp(catalog, subject) {
  const textsOf = (page?) =>
    help(viewOf(catalog, { asker, spelling, page }), subject)
      .map(({ text, embed }) => embed?.description ?? text);
  const replies = textsOf();
  for (let page = 2; replies.length === page - 1; page++) {
    const [next] = textsOf(page);
    if (next !== replies[page - 2]) replies.push(next);
  }
  return replies.join("\n");
}

Deno.test("config.json gives the help and the answers of its snapshots", (t) => {
  const { catalog, problems } = botOf(config);
  const section = catalog.topics.values().find(({ page }) => !page);
  const responses = catalog.commands.flatMap(({ trigger, response }) => {
    if (response.type !== "text") return [];
    const { options, embed } = response;
    const lines = options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`);
    return embed ? [...lines, `${trigger.trim()}: ${JSON.stringify(embed)}`] : lines;
  });
  const registered = catalog.slash?.registration.map((command) => JSON.stringify(command)) ?? [];
  return matchSnapshots(t, {
    "the Text-only section of the default config": section
      ? wholeHelp(catalog, section.name)
      : "(none)",
    "the default config's whole help": reference(catalog),
    "the default config's responses": responses.join("\n"),
    "the default config's registration": registered.join("\n"),
    "the default config's warnings": problems.join("\n") || "(none)",
  }, "deno test -u");
});
