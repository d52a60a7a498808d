/**
 * Compiles the part of a command that its aliases share: its parameters and its response. It also
 * warns about mistakes in the response, such as a placeholder that nothing fills.
 */
import { COMMON_SLOTS } from "../../commands/compose.ts";
import { fitEmbed, timeOf } from "../../commands/embeds.ts";
import { MARKS } from "../../commands/values.ts";
import type { Definition, Kind } from "../../config/definitions.ts";
import { UNKNOWN_COLOR_WARNING } from "../../config/embed.ts";
import type { Report } from "../../config/problems.ts";
import {
  type CodeCheck,
  type Command,
  type Parameter,
  parametersOf,
  type Path,
  type Run,
  type TextResponse,
} from "../../model/command.ts";
import { type Embed, EMBED_LIMITS, mapEmbed, textsOf, UNKNOWN_COLOR } from "../../model/embed.ts";
import { linesBefore, withoutCode } from "../../text/markup.ts";
import { unfilled } from "../../text/template.ts";
import { checkEmoji, checkHabits } from "./habits.ts";
import { LAYOUTS } from "./layouts.ts";

export type Entry = Definition & {
  path: Path;
  run?: Run;
  check?: CodeCheck;
  /** For a Markdown file whose body is the response, the line on which that body starts. */
  line?: number;
  /** For a Markdown file, the folders that it is in. It gets the checks of those categories. */
  folders?: string[];
  /** Whether this entry was made from a name in another command's `aliases` list. */
  inAliases?: boolean;
  subcommand?: string;
  switchedOff?: Command["switchedOff"];
  /** Set for a built-in command that only reads data, and so has no side effects. */
  onlyReads?: boolean;
  /**
   * If set, this built-in command is left out when a command of the config already answers to the
   * same text.
   */
  yieldsToConfig?: boolean;
};

const PICTURE_LINK = /^\s*https?:\/\/[^\s?]+\.(?:png|jpe?g|gif|webp|avif)(?:\?\S*)?\s*$/i;
const VIDEO_LINK =
  /^[^?#]*\.(?:mp4|webm|mov|mkv)(?:[?#]|$)|^https?:\/\/(?:www\.|m\.)?(?:youtube\.com|youtu\.be|vimeo\.com)\//i;

export function compileBody(
  kind: Kind | "markdown",
  trigger: string,
  entry: Entry,
  report: Report,
): Pick<Command, "layout" | "response" | "reply"> {
  const here: Report = (level, path, text, linesAbove = 0) => {
    // Report nothing about a disabled command, since its owner may not have finished writing it.
    if (entry.disabled) return;
    // An empty path means the body of a Markdown file. That is not a key whose line can be looked
    // up, so the line is counted from the start of the body.
    const line = entry.line && !path.length ? entry.line + linesAbove : undefined;
    report(level, [...entry.path, ...path], text, line);
  };
  let layout = LAYOUTS[kind === "markdown" ? "typed" : kind](entry, here);
  const { replyOnly: reply = false, run, random } = entry;
  const embed = entry.embed && withKnownColor(entry.embed, here);
  if (run) return { layout, response: { type: "code", run, onlyReads: entry.onlyReads }, reply };

  const key = kind === "equalTo" ? "response" : "format";
  const fixed = entry.response ?? entry.format ?? "";
  const { color: _, url, timestamp, ...shown } = embed ?? {};
  if (
    !random && !fixed.trim() &&
    !Object.values(shown).some((part) => part && Object(part).length !== 0)
  ) {
    const remedy = kind === "markdown"
      ? "Write it below any front matter."
      : `Give it a "${key}", a "random" list or an "alias".`;
    here("error", [], `Has no response. ${remedy}`);
  }
  const options = (random ?? [fixed]).map((option) =>
    typeof option === "string" ? { option, weight: 1 } : option
  );
  const fillsAuthor = kind === "multitargeted" || kind === "typed";
  const response: TextResponse = {
    type: "text",
    random: !!random,
    options,
    fillsAuthor,
    verbatim: kind === "markdown" || undefined,
    embed,
  };

  const checkSlots = slotChecker(kind, response, parametersOf({ layout }), here);
  const inEmbed = embed && embed.description === undefined;
  const checked = new Set<string>();
  for (const [i, { option }] of options.entries()) {
    if (checked.has(option)) continue;
    checked.add(option);
    const path = random ? ["random", i] : entry.line ? [] : [key];
    checkSlots(option, path);
    if (!inEmbed) checkEmoji(option, path, here);
    else if (PICTURE_LINK.test(option)) {
      here(
        "warning",
        path,
        'An embed shows no picture for a link in its text. Make it the "image".',
      );
    }
  }
  if (embed) {
    const longest = [...checked].reduce((a, b) => b.length > a.length ? b : a);
    checkEmbedSize({ description: longest, ...embed }, here);
  }
  for (const [i, { value }] of embed?.fields?.entries() ?? []) {
    if (value.length <= EMBED_LIMITS.value) continue;
    const text =
      `Goes on in a next field. For one, shorten it to ${EMBED_LIMITS.value} characters.`;
    here("warning", ["embed", "fields", i, "value"], text);
  }
  for (const key of ["image", "thumbnail"] as const) {
    if (!VIDEO_LINK.test(embed?.[key]?.url ?? "")) continue;
    const text = "An embed shows no video. Use a picture, or put the link in a text with no embed.";
    here("warning", ["embed", key], text);
  }
  if (url && !embed?.title) {
    here("warning", ["embed", "url"], 'Only a title shows this link. Add a "title".');
  }
  if (embed && timestamp !== undefined && !timeOf(embed) && !timestamp.includes("%{")) {
    const text = 'Is not a date, and is left out. Write it like "2030-01-31T18:00Z".';
    here("warning", ["embed", "timestamp"], text);
  }
  const texts = [...checked];
  mapEmbed(embed ?? {}, (text, _, path) => {
    if (!texts.includes(text)) checkSlots(text, ["embed", ...path]);
    texts.push(text);
    return text;
  });

  // Make the text after the trigger optional if the trigger doesn't end in a space and no response
  // prints that text with %s. "good bot" then answers on its own, as in the original CadenceBot.
  if (/\S$/.test(trigger) && !texts.some((text) => text.includes("%s"))) {
    layout = layout.map((part) =>
      typeof part !== "string" && part.slot === "s" ? { ...part, default: "" } : part
    );
  }
  return { layout, response, reply };
}

function withKnownColor(embed: NonNullable<Entry["embed"]>, report: Report): Embed {
  const { color } = embed;
  if (color === UNKNOWN_COLOR) report("warning", ["embed", "color"], UNKNOWN_COLOR_WARNING);
  return { ...embed, color: color === UNKNOWN_COLOR ? undefined : color };
}

function slotChecker(
  kind: Kind | "markdown",
  { fillsAuthor, verbatim }: TextResponse,
  parameters: Parameter[],
  report: Report,
): (text: string, path: Path) => void {
  const slots = new Set([...COMMON_SLOTS, ...fillsAuthor ? ["a"] : []]);
  for (const { slot, name, type } of parameters) {
    slots.add(slot);
    if (MARKS[type]) slots.add(`{${name}.name}`);
  }
  return (text, path) => {
    if (!/[%{$[]|<!--/.test(text)) return;
    const warn = (text: string, line: number): void => report("warning", path, text, line);
    const habits = checkHabits(text, { kind, parameters, slots }, warn);
    const read = verbatim ? withoutCode(text) : text;
    for (const slot of unfilled(read, slots, verbatim).slice(0, 20)) {
      if (habits.has(`%${slot}`)) continue;
      const or = verbatim ? "put it in backticks" : `write %%${slot}`;
      warn(
        `Nothing fills %${slot} in this command, so it prints as it is. ${
          remedyFor(slot, kind)
        }, or ${or} if you mean that.`,
        linesBefore(read, read.indexOf(`%${slot}`)),
      );
    }
  };
}

function remedyFor(slot: string, kind: Kind | "markdown"): string {
  if (slot === "a") return "Write %{author}";
  const [, name] = /^\{([^.]*)\}$/.exec(slot) ?? [];
  const takesParameters = kind === "typed" || kind === "markdown";
  return name && takesParameters ? `Add "${name}" to its "parameters"` : "Remove it";
}

function checkEmbedSize(embed: Embed, report: Report): void {
  const { description, total } = EMBED_LIMITS;
  if (textsOf(embed).join("").length <= description) return;
  const { length } = fitEmbed(embed);
  if (length < 2) return;
  report(
    "warning",
    ["embed"],
    `Is sent as ${length} messages. For one, shorten it to ${description} characters of description and ${total} in all.`,
  );
}
