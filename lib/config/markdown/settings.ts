/** Changes single keys of front matter, and leaves the rest as it was typed where it can. */
import { Document, visit } from "yaml";
import type { CommandFile } from "../read.ts";
import { toValue } from "../tree.ts";
import { readCurlyQuotes } from "./phones.ts";
import { readMarkdown } from "./read.ts";
import { joinSource } from "./source.ts";
import type { Origin } from "./yaml.ts";

function yamlOf(settings: object): string {
  const document = new Document(settings);
  visit(document, {
    Scalar(_, scalar): void {
      // Or the curly quotes would be read as the value's own.
      if (readCurlyQuotes(`${scalar.value}`)) scalar.type = "QUOTE_DOUBLE";
    },
  });
  return Object.keys(settings).length ? document.toString({ lineWidth: 0 }) : "";
}

/**
 * Takes keys out, also from `embed`, and adds `settings`. Front matter with an error stays as it is,
 * so that the error is reported.
 */
export function changeSettings(
  matter: string,
  settings: object,
  { without = [], origin }: { without?: string[]; origin?: Origin } = {},
): string {
  const read = (matter: string): CommandFile =>
    readMarkdown({ file: "", text: joinSource(matter, "") }, "", { origin });
  const { tree, definition } = read(matter);
  if (!definition) return matter;
  const keys = [...without, ...Object.keys(settings)];
  const values = Object(toValue(tree));
  for (const key of keys) for (const from of [values, values.embed]) delete from?.[key];
  const rewritten = yamlOf({ ...values, ...settings });

  // Cutting out lines keeps comments and layout. It will do if it comes to the same.
  const kept = matter.split(/^(?=[\w#])/m).filter((entry) => !keys.includes(entry.split(":")[0]));
  const edited = kept.join("") + yamlOf(settings);
  if (edited === rewritten) return edited;
  const [got, wanted = got] = [edited, rewritten].map((each) => read(each).definition);
  return got && JSON.stringify(got) === JSON.stringify(wanted) ? edited : rewritten;
}
