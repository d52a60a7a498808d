/** The whole help as one Markdown document, which reads alike in a wiki and in Discord. */
import { allSheets } from "../../help.ts";
import { bodyText } from "../help/styles.ts";
import { viewOf } from "../help/view.ts";
import type { Catalog } from "../model/catalog.ts";

/** Outside code, a wiki takes `<user>` for HTML, and joins a line to the line or list above it. */
const TRAPS = /\\.|```[^]*?```|`[^`\n]*`|(<)(?=[a-z][^<>:@\n]*>)|\n(?<=^(.+)\n)(?=\S)(?!- )/gim;

function portableMarkdown(text: string): string {
  return text.replace(TRAPS, (kept, tag?: string, above?: string) => {
    if (above) return above.startsWith("- ") ? "\n\n" : "  \n";
    return tag ? "\\<" : kept;
  });
}

/** Restricted commands are in it, each with what it needs. */
export function reference(catalog: Catalog): string {
  const config = { ...catalog.config, help: { ...catalog.config.help, verifyChecks: false } };
  const caller = { asker: { id: "", channelId: "" }, spelling: { mention: "" } };
  return allSheets(viewOf({ ...catalog, config }, caller)).map(({ title, body }, i) =>
    `${i ? "##" : "#"} ${portableMarkdown(title)}\n\n${portableMarkdown(bodyText(body).trim())}`
      .trim()
  ).join("\n\n");
}
