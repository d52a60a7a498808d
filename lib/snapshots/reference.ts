/**
 * Renders the bot's whole help as one Markdown document that looks the same in a wiki as in
 * Discord.
 */
import { allSheets } from "../../help.ts";
import { bodyText } from "../help/styles.ts";
import { viewOf } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";
import { atOnce } from "../text/steps.ts";

/**
 * Finds the two things that a wiki renders differently from Discord: `<user>`, which it takes for
 * an HTML tag, and a single line break, where it joins the line to the paragraph or list item
 * above. Escapes and code are matched too, but only so that they are skipped.
 */
const TRAPS = /\\.|```[^]*?```|`[^`\n]*`|(<)(?=[a-z][^<>:@\n]*>)|\n(?<=^(.+)\n)(?=\S)(?!- )/gim;

function portableMarkdown(text: string): string {
  return text.replace(TRAPS, (kept, tag?: string, above?: string) => {
    if (above) return above.startsWith("- ") ? "\n\n" : "  \n";
    return tag ? "\\<" : kept;
  });
}

/**
 * Returns the document. It includes the restricted commands, and says what each of them requires.
 * It is meant to be published, so it has the titles of their answers only with `isPrivate`.
 */
export function reference(catalog: Catalog, { isPrivate = false } = {}): string {
  const config = { ...catalog.config, help: { ...catalog.config.help, verifyChecks: false } };
  const caller = { asker: { id: "", channelId: "" }, spelling: { mention: "" } };
  const view = { ...viewOf({ ...catalog, config }, caller), mayRun: () => isPrivate };
  return allSheets(view).map(({ title, body }, i) => {
    const text = portableMarkdown(atOnce(bodyText(body)).trim());
    return `${i ? "##" : "#"} ${portableMarkdown(title)}\n\n${text}`.trim();
  }).join("\n\n");
}
