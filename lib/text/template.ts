/** Placeholders: `%s`, `%a`, `%u`, `%u0` and `%{name}`. A doubled `%` keeps one as text. */
import { CODE, LINK } from "./markup.ts";
import { spansOf } from "./spans.ts";

/** A parameter's name, in any script. */
export const NAME = String.raw`[\p{L}\p{N}\p{M}\u200c\u200d_-]{1,32}`;
const PLACEHOLDER = new RegExp(String.raw`%(%?)(s|a|u\d*|\{${NAME}(?:\.name)?\})`, "gu");
const LINK_TEXT = String.raw`\[(?:[^[\]]|\[[^[\]]{0,100}\]){1,500}\](?=\(<?(?:https?://|%))`;
const CODE_OR_LINK = new RegExp(String.raw`\\[^]|${CODE.source}|${LINK_TEXT}|${LINK.source}`, "g");

/**
 * Gives the value of a slot, such as "s" or "{name}". Nothing, if the command has no such slot.
 * `literal` is set in code and links, where a backslash would show.
 */
export type Slots = (slot: string, literal: boolean) => string | undefined;

export interface FillOptions {
  /** Only `%{…}` is a placeholder, and `%%` is two percent signs. */
  verbatim?: boolean;
  /** The characters that values may add in all. Past that, they are cut short. */
  most?: number;
  onUnfilled?(slot: string): void;
}

type Tame = (value: string) => string;

/** No escape works in a link's text, so a value's brackets become their full-width twins there. */
const withoutBrackets: Tame = (value) => value.replaceAll("[", "［").replaceAll("]", "］");

/** Discord ends a spoiler at the next two bars, even if they are in code or in a link's text. */
const withoutBars: Tame = (value) => value.replaceAll("|", "\u200b|\u200b");

/** Fills in one pass, so that a value is never itself expanded. Unfilled placeholders stay. */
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
      // Where `%u` is the only user placeholder, the digits in `%u2` are text.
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
      // Discord would end the link before these signs, and would leave out a dot at its end.
      const encoded = encodeURIComponent(value.toWellFormed())
        .replace(/[()*']|\.$/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
      return query >= 0 && at > query ? encoded : encoded.replaceAll("%2F", "/");
    }, true);
  }

  /** A zero-width space beside each backtick keeps a value from ending its code. */
  function fillCode(code: string, tame: Tame = String): string {
    const filled = fillPart(code, (value) =>
      tame(value).replace(/`+/g, (run, at: number) => {
        const harmless = run.length === 1 && at > 0 && at < value.length - 1;
        return harmless ? run : `\u200b${[...run].join("\u200b")}\u200b`;
      }));
    // Only double backticks can hold a single one.
    return code[1] !== "`" && filled.slice(1, -1).includes("`") ? `\`${filled}\`` : filled;
  }

  function fillText(whole: string, tame?: Tame): string {
    const spoilers = whole.includes("||") ? spansOf(whole).filter(({ mark }) => mark === "||") : [];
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

/** The placeholders in a template that none of `slots` fills, each once, less the `%`. */
export function unfilled(template: string, slots: ReadonlySet<string>, verbatim = false): string[] {
  const left = new Set<string>();
  fill(template, (slot) => slots.has(slot) ? "" : undefined, {
    verbatim,
    onUnfilled: (slot) => left.add(slot),
  });
  return [...left];
}
