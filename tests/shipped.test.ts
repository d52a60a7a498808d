/** Snapshots of config.json, whatever it holds. After an edit: `deno test -u`, and read the diff. */
import bytes from "../config.json" with { type: "bytes" };
import { help } from "../help.ts";
import { viewOf } from "../lib/help/view.ts";
import { reference } from "../lib/host/reference.ts";
import { decode } from "../lib/text/decode.ts";
import { ASKER, botOf, snapshot } from "./bot.ts";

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

Deno.test("the Text-only section of the default config", (t) => {
  const { catalog } = botOf(config);
  const section = catalog.topics.values().find(({ page }) => !page);
  return snapshot(t, section ? wholeHelp(catalog, section.name) : "(none)");
});

Deno.test("the default config's whole help", (t) => snapshot(t, reference(botOf(config).catalog)));

Deno.test("the default config's responses", (t) => {
  const lines = botOf(config).catalog.commands.flatMap(({ trigger, response }) =>
    response.type === "text"
      ? response.options.map(({ option, weight }) => `${trigger.trim()} (${weight}): ${option}`)
      : []
  );
  return snapshot(t, lines.join("\n"));
});

Deno.test("the default config's registration", (t) =>
  snapshot(t, JSON.stringify(botOf(config).catalog.slash?.registration ?? [], null, 2)));

Deno.test("the default config's warnings", (t) =>
  snapshot(t, botOf(config).problems.join("\n") || "(none)"));
