/** Makes a command's answer from its template, with whom it may ping. */
import { LIMITS } from "../config/limits.ts";
import type { Command, Option, TextResponse, Value, Values } from "../model/command.ts";
import { EMBED_LIMITS, mapEmbed } from "../model/embed.ts";
import type { Asker, Reply } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { escape, EVERYONE, idsIn, MENTION, ROLE, USER, withoutCode } from "../text/markup.ts";
import { fill, type Slots } from "../text/template.ts";
import { MARKS, printValue } from "./values.ts";

/** The asker, and the users given where a user is expected. */
export const addressees = (
  asker: Asker,
  values: Values,
): string[] => [...usersIn(values), asker.id];

function usersIn(values: Values): string[] {
  return [...values].flatMap(([{ type }, given]) => {
    if (type === "user") return given.map(String);
    return type === "mention" || type === "phrase" ? idsIn(given.join(), USER) : [];
  });
}

export interface Occasion {
  values: Values;
  asker: Asker;
  say: Say;
  /** A random number from 0 up to 1. */
  roll: number;
}

export function compose(
  { options, fillsAuthor, verbatim, embed: unfilled }: TextResponse,
  { pings = true }: Pick<Command, "pings">,
  occasion: Occasion,
): Reply {
  const slots = slotsOf(occasion, fillsAuthor);
  const how = { verbatim, most: LIMITS.filled };
  const response = pick(options, occasion.roll);
  const inside = unfilled && unfilled.description === undefined;
  const template = inside ? "" : response;
  const mentionedInEmbed = new Set<string>();
  const embed = unfilled &&
    mapEmbed(inside ? { ...unfilled, description: response } : unfilled, (text, part, [key]) => {
      const filled = fill(
        text,
        (slot, literal) => slots(slot, literal || part === "plain" || part === "data"),
        // A long value in each of 25 fields would otherwise be split into hundreds of them.
        key === "fields" ? { ...how, most: EMBED_LIMITS.value } : how,
      );
      for (const id of idsIn(withoutCode(filled), USER)) mentionedInEmbed.add(id);
      // Discord would show a mention there as its ID.
      return part === "markdown"
        ? filled
        : filled.replace(MENTION, (whole, mark: string, id: string) => {
          const name = occasion.asker.directory?.nameOf(mark, id);
          return name ? mark[0] + (part === "title" ? escape(name) : name) : whole;
        });
    });

  // Discord pings nobody from inside an embed, so users given as arguments are named above it.
  const above = fill(template, slots, how);
  const named = [...new Set(usersIn(occasion.values))]
    .filter((id) => mentionedInEmbed.has(id) && !idsIn(above, USER).includes(id));
  const text = named.length ? `${named.map((id) => `<@${id}>`).join(" ")}\n${above}` : above;

  const written = withoutCode(template);
  const asked = addressees(occasion.asker, occasion.values);
  if (!pings) {
    // Only users whom a placeholder filled in are pinged, and none that the response spells out.
    const filledIn = idsIn(fill(template.replace(USER, ""), slots, how), USER).concat(named);
    return {
      text,
      embed,
      pings: { users: asked.filter((id) => filledIn.includes(id)), roles: [], everyone: false },
    };
  }
  const users = asked.concat(idsIn(written, USER));
  if (pings === "users") return { text, embed, pings: { users, roles: [], everyone: false } };
  // One switch allows both @everyone and @here, so it stays off if the asker's text adds either.
  const everyone = written.search(EVERYONE) >= 0 &&
    template.match(EVERYONE)?.length === text.match(EVERYONE)?.length;
  return { text, embed, pings: { users, roles: idsIn(written, ROLE), everyone } };
}

/** What every response can fill, besides its parameters. */
export const COMMON_SLOTS = [
  "{author}",
  "{author.name}",
  "{server}",
  "{channel}",
  "{channel.name}",
];

function slotsOf({ values, asker, say }: Occasion, fillsAuthor: boolean): Slots {
  const { id, channelId, directory } = asker;
  const nameOf = (mark: string, id: Value): string => directory?.nameOf(mark, `${id}`) ?? `${id}`;
  const texts = new Map([["{author}", `<@${id}>`], ["{channel}", `<#${channelId}>`]]);
  if (fillsAuthor) texts.set("a", `<@${id}>`);
  const names = new Map([
    ["{author.name}", () => nameOf("@", id)],
    ["{channel.name}", () => asker.guildId ? nameOf("#", channelId) : say("noServer")],
    ["{server}", () => directory?.server ?? asker.guildId ?? say("noServer")],
  ]);
  for (const [parameter, given] of values) {
    texts.set(parameter.slot, given.map((value) => printValue(parameter, value, say)).join(", "));
    const mark = MARKS[parameter.type];
    if (mark) {
      names.set(`{${parameter.name}.name}`, () => given.map((id) => nameOf(mark, id)).join(", "));
    }
  }
  return (slot, literal) => {
    const name = texts.has(slot) ? undefined : names.get(slot)?.();
    if (name === undefined) return texts.get(slot);
    const inert = name.replace(/(?<=<)@|@(?=everyone|here)/g, "@\u200b");
    return literal ? inert : escape(inert);
  };
}

/** The option that `roll` lands on when each is as wide as its weight. */
function pick(options: Option[], roll: number): string {
  let left = roll * options.reduce((sum, { weight }) => sum + weight, 0);
  return (options.find(({ weight }) => (left -= weight) < 0) ?? options[options.length - 1]).option;
}
