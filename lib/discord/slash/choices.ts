/** A command as /run offers it, and back. */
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
 * The choice that a text starts with, and what was typed after it. After a change of channel, or a
 * paste, Discord sends a choice's name in place of its value, and that name may be out of date.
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
  // With no parameter to show, a choice is only a trigger, and the words may belong to a longer one.
  return isNamed || command.layout.length ? { command, rest } : undefined;
}
