import community from "../../docs/community.json" with { type: "text" };
import { reference } from "../../lib/snapshots/reference.ts";
import { assertNotMatch, assertStringIncludes } from "../assert.ts";
import { botOf, snapshot } from "../bot.ts";

Deno.test("the reference has restricted commands, and no hidden ones", (t) => {
  const text = reference(botOf(community).catalog);
  assertNotMatch(text, /gnome/);
  return snapshot(t, text);
});

Deno.test("the reference keeps line breaks and <names>, and leaves code and links alone", () => {
  const kept = "`<a>` <https://example.org> <@1> <t:5>\n\n```\n<b>\n- c\nd\n```";
  const { catalog } = botOf({
    helpTopics: { t: { title: "T", lines: ["one <x>", "two", "", kept] } },
  });
  assertStringIncludes(reference(catalog), `## T\n\none \\<x>  \ntwo\n\n${kept}\n`);
});
