/** Reads a command's arguments from the text after its trigger. */
import type { Command, Parameter, Values } from "./command.ts";
import { APOSTROPHES } from "./fold.ts";
import { TOKEN, USER } from "./markup.ts";

/** Why the arguments can't be used, as the key of the message that says so. */
export interface Mistake {
  mistake: "missingArgument";
  parameter?: Parameter;
}

/** A value and the text that is left. */
type Taken = [value: string, rest: string];

export function parse({ layout }: Command, text: string): Values | Mistake {
  const values: Values = new Map();
  let rest = text;
  for (const [i, part] of layout.entries()) {
    if (typeof part === "string") {
      const found = part.trim() ? findLiteral(part, rest, 0) : { start: 0, end: 0 };
      if (found?.start !== 0) return { mistake: "missingArgument" };
      rest = rest.slice(found.end).trimStart();
      continue;
    }
    const [value, left] = take(part, rest, layout[i + 1]) ?? [part.default, rest];
    if (value === undefined) return { mistake: "missingArgument", parameter: part };
    values.set(part, value);
    rest = left.trimStart();
  }
  return values;
}

function take({ type }: Parameter, text: string, next?: string | Parameter): Taken | undefined {
  if (!text) return;
  if (type === "mention") return takeMention(text);
  if (type === "text" || next === undefined) return [text, ""];
  const end = typeof next === "string" && next.trim()
    ? findLiteral(next, text, 1)?.start
    : new RegExp(`^(?:${TOKEN.source}|\\S+)`).exec(text)?.[0].length;
  return end ? [text.slice(0, end).trimEnd(), text.slice(end)] : undefined;
}

function takeMention(text: string): Taken | undefined {
  const [found] = text.matchAll(USER);
  if (!found) return;
  const before = text.slice(0, found.index);
  const after = text.slice(found.index + found[0].length);
  return [found[0], (before + (before.endsWith(" ") ? after.replace(/^ /, "") : after)).trim()];
}

/** Finds literal text as phones type it. A spaced " and " is not the one in "rock-and-roll". */
function findLiteral(
  literal: string,
  text: string,
  from: number,
): { start: number; end: number } | undefined {
  const forms = ["NFC", "NFD"].map((form) =>
    literal.trim().normalize(form).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
      .replace(/\s+/g, "\\s+").replace(new RegExp(`[${APOSTROPHES}]`, "g"), `[${APOSTROPHES}]`)
  );
  const before = /^\s/.test(literal) ? "(?<![^\\s>])" : "";
  const after = /\s$/.test(literal) ? "(?![^\\s<])" : "";
  const pattern = new RegExp(`${TOKEN.source}|${before}(${forms.join("|")})${after}`, "giu");
  for (const { index, 1: found } of text.matchAll(pattern)) {
    if (found && index >= from) return { start: index, end: index + found.length };
  }
}
