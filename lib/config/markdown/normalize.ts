/** Mends the slips that make front matter no YAML, line by line, so that lines keep their numbers. */

const ENTRY = /^( *(?:- +)?)(?:([\w.-]+):(?: +|$))?(.*)$/;
/** A colon in a plain value, or a first sign that YAML keeps for itself. */
const NEEDS_QUOTES = /^(?!["'[{|>&*#]).*:(?: |$)|^(?:[!@%`]|\*\*|\[[^\]"']*\] *[^\s#,\]])/;
/** What may stand after a key whose value starts on the next line. */
const NO_VALUE = /^(?:&\S+ *)?(?:#.*)?$/;
const QUOTED_OR_PREFIXED = /"(?:[^"\\]|\\.)*"|[[,] *'[^']*'|([[,] *)([!@%][^,\]"]*)/g;

export function repairYaml(text: string): string {
  /** The indent of the last key that has a value. Deeper lines go on with that value. */
  let valueAt = Infinity;
  return text.split("\n").map((typed) => {
    if (typed.search(/[^ ]/) > valueAt) return typed;
    const line = typed.replace(
      /^[\t\u00a0]+|^ +\u00a0[ \u00a0]*/,
      (indent) => indent.replaceAll("\t", "  ").replaceAll("\u00a0", " "),
    );
    if (!line.trim() || line.search(/\S/) > valueAt) return line;
    const spaced = line.replace(/^( *(?:-|(?:-[ \u00a0]+)?[\w.-]+:))[\t\u00a0]/, "$1 ")
      .replace(/^( *- +[\w.-]+:)\u00a0/, "$1 ")
      .replace(/^([\w.-]+:)(?=\S)/, "$1 ");
    const [, lead, key, value] = ENTRY.exec(spaced.trimEnd()) ?? ["", "", "", ""];
    const indent = key ? lead.length : lead.indexOf("-");
    valueAt = indent < 0 || NO_VALUE.test(value) ? Infinity : indent;
    // A value in brackets or quotes that starts on its own line goes on at that indent.
    if (indent < 0 && /^[[{"']/.test(value) && !/^["'].*["'] *:/.test(value)) {
      valueAt = lead.length - 1;
    }
    if (indent < 0) return spaced;
    const start = key ? `${lead}${key}: ` : lead;
    // Once the value is in quotes, "#5" can stay in it, and only "# " starts a comment.
    if (NEEDS_QUOTES.test(value.split(" #")[0])) {
      return start + JSON.stringify(value.split(/ #(?: |$)/)[0].trimEnd());
    }
    if (key !== "aliases" || value[0] !== "[") return spaced;
    return start + value.replace(
      QUOTED_OR_PREFIXED,
      (whole, before?: string, item?: string) => item ? before + JSON.stringify(item) : whole,
    );
  }).join("\n");
}
