/**
 * Sets or removes single keys in a Markdown command's YAML front matter. Where possible, the other
 * lines stay as their author typed them.
 */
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
      // Put straight quotes around a value that starts with a curly-quoted text. Otherwise its
      // curly quotes could be taken for YAML quoting, and dropped, when the value is read back.
      if (readCurlyQuotes(`${scalar.value}`)) scalar.type = "QUOTE_DOUBLE";
    },
  });
  return Object.keys(settings).length ? document.toString({ lineWidth: 0 }) : "";
}

/**
 * Returns the front matter with `settings` added and the keys in `without` removed. Old values of
 * all these keys are removed from `embed` as well as from the top level. Front matter that has an
 * error is returned unchanged, so that the error is still reported when the command is read.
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

  // `rewritten` has lost the author's comments and layout. So also try cutting out only the lines
  // of the changed keys, and prefer that version if it defines the same command.
  const kept = matter.split(/^(?=[\w#])/m).filter((entry) => !keys.includes(entry.split(":")[0]));
  const edited = kept.join("") + yamlOf(settings);
  if (edited === rewritten) return edited;
  const [got, wanted = got] = [edited, rewritten].map((each) => read(each).definition);
  return got && JSON.stringify(got) === JSON.stringify(wanted) ? edited : rewritten;
}
