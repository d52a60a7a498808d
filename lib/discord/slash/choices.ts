/**
 * Turns a command into an autocomplete choice for /run, the slash command that runs other commands
 * by name, and turns the text that Discord sends back into the command again.
 */
import { usage } from "../../../help.ts";
import { spellingIn } from "../../commands/match.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { Command } from "../../model/command.ts";
import { plainLine } from "../../model/phrases.ts";
import { fold } from "../../text/fold.ts";
import { clip, MOST, shorten } from "../../text/shorten.ts";

export interface Choice {
  name: string;
  value: string;
}

type Offer = Pick<Catalog, "index" | "say">;

/** The choice's value is the command's usage. Its name adds the description, if there is room. */
export function choiceOf(
  { index, say }: Offer,
  guildId: string | undefined,
  command: Command,
): Choice {
  const value = shorten(usage(command, spellingIn(index, guildId)), MOST.text);
  const about = command.description
    ? ` - ${plainLine(command.description.slice(0, 500), say)}`
    : "";
  return { name: value.length > MOST.text - 5 ? value : clip(value + about, MOST.text), value };
}

/**
 * Finds the command whose choice `typed` starts with, and the text that follows the choice. Discord
 * normally sends a choice's value. But if the user has switched channels or pasted the command, it
 * sends the displayed name ("usage - description"), whose description may be outdated.
 */
export function readChoice(
  offer: Offer,
  guildId: string | undefined,
  typed: string,
): { command: Command; rest: string } | undefined {
  const start = fold(typed.slice(0, MOST.text));
  const [best] = offer.index.layers.flatMap(({ enabled }) => enabled)
    .filter(({ key }) => start.includes(key.slice(0, 20)))
    .map((command) => ({ command, ...choiceOf(offer, guildId, command) }))
    .filter(({ value }) => `${typed} `.startsWith(`${value} `))
    .sort((a, b) => b.value.length - a.value.length);
  if (!best) return;
  const { command, name, value } = best;
  const isNamed = name !== value && typed.startsWith(name);
  const rest = typed.slice((isNamed ? name : value).length).trim();
  if (!rest || !isNamed && rest.startsWith("- ")) return { command, rest: "" };
  // If the command takes no arguments, the choice's value is just its trigger, and the extra words
  // may be part of a longer trigger ("!opening" in "!opening hours"). Return undefined then, so
  // that the caller matches the whole text as it would in chat.
  return isNamed || command.layout.length ? { command, rest } : undefined;
}
