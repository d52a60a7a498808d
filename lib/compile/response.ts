/** Compiles the part of a command that its aliases share, and checks its texts. */
import { COMMON_SLOTS } from "../commands/compose.ts";
import { fitEmbed } from "../commands/embeds.ts";
import { MARKS } from "../commands/values.ts";
import type { Definition, Kind } from "../config/definitions.ts";
import type { Report } from "../config/problems.ts";
import {
  type CodeCheck,
  type Command,
  type Parameter,
  parametersOf,
  type Path,
  type Run,
  type TextResponse,
} from "../model/command.ts";
import { type Embed, EMBED_LIMITS, mapEmbed, textsOf } from "../model/embed.ts";
import { withoutCode } from "../text/markup.ts";
import { unfilled } from "../text/template.ts";
import { LAYOUTS } from "./layouts.ts";
import { checkEmoji } from "./warnings.ts";

export type Entry = Definition & {
  path: Path;
  run?: Run;
  check?: CodeCheck;
  /** Whether it is an item of `aliases`. */
  listed?: boolean;
  subcommand?: string;
};

export function compileBody(
  kind: Kind | "markdown",
  trigger: string,
  entry: Entry,
  report: Report,
): Pick<Command, "layout" | "response" | "reply"> {
  // A disabled command may be unfinished.
  const here: Report = (level, path, text) =>
    entry.disabled || report(level, [...entry.path, ...path], text);
  let layout = LAYOUTS[kind === "markdown" ? "typed" : kind](entry, here);
  const { replyOnly: reply = false, run, random, embed } = entry;
  if (run) return { layout, response: { type: "code", run }, reply };

  const key = kind === "equalTo" ? "response" : "format";
  const fixed = entry.response ?? entry.format ?? "";
  const { color: _, url, ...shown } = embed ?? {};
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
    verbatim: kind === "markdown",
    embed,
  };

  const checkSlots = slotChecker(response, parametersOf({ layout }), here);
  const inEmbed = embed && embed.description === undefined;
  for (const [i, { option }] of options.entries()) {
    const path = random ? ["random", i] : kind === "markdown" ? [] : [key];
    checkSlots(option, path);
    if (!inEmbed) checkEmoji(option, path, here);
    if (embed) checkEmbedSize({ description: option, ...embed }, here);
  }
  if (url && !embed?.title) {
    here("warning", ["embed", "url"], 'Only a title shows this link. Add a "title".');
  }
  const texts = options.map(({ option }) => option);
  mapEmbed(embed ?? {}, (text, _, path) => {
    checkSlots(text, ["embed", ...path]);
    texts.push(text);
    return text;
  });

  // As in CadenceBot, "good bot" needs nothing after it if no response would print that.
  if (/\S$/.test(trigger) && !texts.some((text) => text.includes("%s"))) {
    layout = layout.map((part) =>
      typeof part !== "string" && part.slot === "s" ? { ...part, default: "" } : part
    );
  }
  return { layout, response, reply };
}

function slotChecker(
  { fillsAuthor, verbatim }: TextResponse,
  parameters: Parameter[],
  report: Report,
): (text: string, path: Path) => void {
  return (text, path) => {
    if (!text.includes("%")) return;
    const slots = new Set([...COMMON_SLOTS, ...fillsAuthor ? ["a"] : []]);
    for (const { slot, name, type } of parameters) {
      slots.add(slot);
      if (MARKS[type]) slots.add(`{${name}.name}`);
    }
    for (const slot of unfilled(verbatim ? withoutCode(text) : text, slots, verbatim)) {
      const or = verbatim ? "put it in backticks" : `write %%${slot}`;
      report(
        "warning",
        path,
        `Nothing fills %${slot} in this command, so it prints as it is. Remove it, or ${or} if you mean that.`,
      );
    }
  };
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
