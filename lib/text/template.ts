/**
 * Fills in the placeholders of a response or message: `%s`, `%a`, `%u`, `%u0` and `%{name}`.
 * Doubling the percent sign escapes a placeholder, so `%%s` gives the text "%s". A "slot" is a
 * placeholder without its `%`.
 */
import { CODE, LINK, withBareLinks } from "./markup.ts";
import { spansOf } from "./spans.ts";

/** A pattern for a parameter's name, which may use the letters and digits of any language. */
export const NAME = String.raw`[\p{L}\p{N}\p{M}\u200c\u200d_-]{1,32}`;
const PLACEHOLDER = new RegExp(String.raw`%(%?)(s|a|u\d*|\{${NAME}(?:\.name)?\})`, "gu");
const LINK_TEXT = String.raw`\[(?:[^[\]]|\[[^[\]]{0,100}\]){1,500}\](?=\(<?(?:https?://|%))`;
const CODE_OR_LINK = new RegExp(String.raw`\\[^]|${CODE.source}|${LINK_TEXT}|${LINK.source}`, "g");

/**
 * Returns the value for a slot such as "s" or "{name}", or undefined if there is no such slot.
 * `literal` is true if the placeholder is in code or a link. The value must then not be
 * Markdown-escaped, because Discord would show the backslashes.
 */
export type Slots = (slot: string, literal: boolean) => string | undefined;

interface FillOptions {
  /** If set, only `%{…}` is a placeholder, and `%%` is not an escape but two percent signs. */
  verbatim?: boolean;
  /**
   * The most characters that all the values together may add. Beyond that, values are truncated.
   */
  most?: number;
  onUnfilled?(slot: string): void;
}

type Tame = (value: string) => string;

/**
 * Replaces square brackets with full-width lookalikes, for a value in the text of a [text](url)
 * link. A real bracket could end that text early, and backslash escapes don't work there.
 */
const withoutBrackets: Tame = (value) => value.replaceAll("[", "［").replaceAll("]", "］");

/**
 * Surrounds each "|" with zero-width spaces, so that a value can't end the ||spoiler|| it is in.
 * Discord ends a spoiler at the next "||", even one inside code or a link's text.
 */
const withoutBars: Tame = (value) => value.replaceAll("|", "\u200b|\u200b");

/**
 * Replaces the placeholders in a template with their values. It makes a single pass, so a value
 * that itself contains "%s" is not expanded again. A placeholder without a value is left as it is.
 */
export function fill(
  template: string,
  slots: Slots,
  { verbatim, onUnfilled, most = Infinity }: FillOptions = {},
): string {
  if (!template.includes("%")) return template;
  let room = most;

  function fillPart(
    part: string,
    encode?: (value: string, at: number) => string,
    link = false,
  ): string {
    return part.replace(PLACEHOLDER, (whole, escaped: string, written: string, at: number) => {
      if (verbatim && written[0] !== "{") return whole;
      const next = part.slice(at + whole.length, at + whole.length + 2);
      if (link && written === "a" && /^[\da-f]/i.test(next)) return whole; // As in "Caf%c3%a9".
      // If the command has a slot "u" but no slot "u2", read `%u2` as `%u` followed by the text
      // "2".
      const slot = [written, written[0]].find((slot) => slots(slot, false) !== undefined);
      if (!slot && written[0] !== "{" && /^\p{L}/u.test(next)) return whole; // As in "%appdata%".
      if (escaped && !verbatim) return `%${written}`;
      if (slot) {
        const full = slots(slot, encode !== undefined)!;
        const given = full.length <= room ? full : `${full.slice(0, room).toWellFormed()}…`;
        room -= Math.min(full.length, room);
        const value = encode ? encode(given, at) : given;
        return escaped + value + written.slice(slot.length);
      }
      onUnfilled?.(written);
      return whole;
    });
  }

  function fillLink(link: string): string {
    const query = link.search(/[?#]/);
    return fillPart(link, (value, at) => {
      // `encodeURIComponent` leaves ( ) * ' and "." alone, so encode them here. Discord would end
      // the link before any of the first four, and would leave a final dot out of the link.
      const encoded = encodeURIComponent(withBareLinks(value).toWellFormed())
        .replace(/[()*']|\.$/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
      return query >= 0 && at > query ? encoded : encoded.replaceAll("%2F", "/");
    }, true);
  }

  /**
   * Fills the placeholders in inline code or a code block. Backticks in a value could end the code
   * early, so they get zero-width spaces around them, except for a single one in mid-value.
   */
  function fillCode(code: string, tame: Tame = String): string {
    const filled = fillPart(code, (value) =>
      tame(value).replace(/`+/g, (run, at: number) => {
        const harmless = run.length === 1 && at > 0 && at < value.length - 1;
        return harmless ? run : `\u200b${[...run].join("\u200b")}\u200b`;
      }));
    // If a value put a backtick into `inline code`, switch to double backticks, which can hold it.
    return code[1] !== "`" && filled.slice(1, -1).includes("`") ? `\`${filled}\`` : filled;
  }

  function fillText(whole: string, tame?: Tame): string {
    const spoilers = whole.includes("||")
      ? [...spansOf(whole)].filter(({ mark }) => mark === "||")
      : [];
    let text = "";
    let at = 0;
    for (const { 0: part, index } of whole.matchAll(CODE_OR_LINK)) {
      if (part[0] === "\\") continue;
      text += fillPart(whole.slice(at, index), tame);
      const isSpoilerLink = part[0] === "[" && part.includes("||");
      const inPart = isSpoilerLink || spoilers.some(({ start, end }) =>
          start < index && index < end
        )
        ? (value: string): string => withoutBars(tame?.(value) ?? value)
        : tame;
      const inLabel: Tame = (value) => withoutBrackets(inPart?.(value) ?? value);
      if (part[0] === "[") text += `[${fillText(part.slice(1, -1), inLabel)}]`;
      else text += part[0] === "`" ? fillCode(part, inPart) : fillLink(part);
      at = index + part.length;
    }
    return text + fillPart(whole.slice(at), tame);
  }

  return fillText(template);
}

/** Lists the template's placeholders that are not in `slots`, each once and without its `%`. */
export function unfilled(template: string, slots: ReadonlySet<string>, verbatim = false): string[] {
  const left = new Set<string>();
  fill(template, (slot) => slots.has(slot) ? "" : undefined, {
    verbatim,
    onUnfilled: (slot) => left.add(slot),
  });
  return [...left];
}
