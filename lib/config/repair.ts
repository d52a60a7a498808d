/** Mends the slips that make front matter no YAML, line by line, so that lines keep their numbers. */

const ENTRY = /^( *(?:- +)?)(?:([\w.-]+):(?: +|$))?(.*)$/;
/** A colon in a plain value, or a first sign that YAML keeps for itself. */
const NEEDS_QUOTES = /^(?!["'[{|>&*#]).*:(?: |$)|^(?:[!@%`]|\*\*|\[[^\]]*\] *[^\s#,\]])/;
const PREFIXED_ITEM = /(?<=[[,] *)[!@%][^,\]"]*/g;

export function repairYaml(text: string): string {
  /** The indent of the key whose `|` or `>` text is being passed. */
  let block: number | undefined;
  return text.split("\n").map((typed) => {
    const line = typed.replace(
      /^[\t\u00a0]+|^ +\u00a0[ \u00a0]*/,
      (indent) => indent.replaceAll("\t", "  ").replaceAll("\u00a0", " "),
    );
    if (block !== undefined && (!line.trim() || line.search(/\S/) > block)) return line;
    const spaced = line.replace(/^( *(?:-|(?:-[ \u00a0]+)?[\w.-]+:))[\t\u00a0]/, "$1 ")
      .replace(/^( *- +[\w.-]+:)\u00a0/, "$1 ");
    const [, lead, key, value] = ENTRY.exec(spaced.trimEnd()) ?? ["", "", "", ""];
    block = /^[|>][-+\d]*$/.test(value) ? lead.length : undefined;
    if (!key && !lead.includes("-")) return spaced;
    const start = key ? `${lead}${key}: ` : lead;
    if (NEEDS_QUOTES.test(value)) return start + JSON.stringify(value);
    return key === "aliases"
      ? start + value.replace(PREFIXED_ITEM, (item) => JSON.stringify(item))
      : spaced;
  }).join("\n");
}
