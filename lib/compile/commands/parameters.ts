/** Compiles the `parameters` list of a `typed` or Markdown command, and reports mistakes in it. */
import { inRange, readValue } from "../../commands/values.ts";
import type { Definition } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Parameter } from "../../model/command.ts";
import { describeParameter } from "../../model/phrases.ts";
import { createSay } from "../../model/sentences.ts";
import { fold } from "../../text/fold.ts";
import { insert } from "../../text/trie.ts";

const say = createSay();

export function compileParameters({ parameters = [] }: Definition, report: Report): Parameter[] {
  const names = new Set<string>();
  return parameters.map((written, i): Parameter => {
    const { name, type = written.choices ? "choice" : "word", choices, min, max, many } = written;
    const error = (key: string, text: string): void =>
      report("error", ["parameters", i, key], text);
    const parameter: Parameter = { ...written, type, slot: `{${name}}` };

    for (const choice of choices ?? []) {
      insert(parameter.choiceIndex ??= { label: "" }, fold(choice), choice);
    }

    if (names.has(name)) error("name", "Another parameter has this name. Rename one.");
    names.add(name);
    if ((type === "choice") !== (choices !== undefined)) {
      error("type", 'The type "choice" and a "choices" list go together. Give both or neither.');
    }
    if ((min ?? max) !== undefined && type !== "integer" && type !== "number") {
      error(
        "type",
        'Only "integer" and "number" have a min or max. Use one, or remove the limits.',
      );
    }
    if ((min ?? -Infinity) > (max ?? Infinity)) error("min", "Is above max. Swap the two.");
    const next = parameters[i + 1];
    const alike = next?.type === type || type === "number" && next?.type === "integer";
    if (next && (type === "text" || many && (type === "word" || alike && !choices))) {
      error("type", `Leaves nothing for "${next.name}". Move this parameter to the end.`);
    }
    if (written.default === undefined) return parameter;
    const value = readValue(parameter, `${written.default}`, say);
    if (value === undefined || !inRange(parameter, value)) {
      error("default", `Use ${describeParameter(parameter, say)}.`);
    }
    return { ...parameter, default: value, optional: true };
  });
}
