/**
 * Builds the answer of a text command: picks a response, fills in its placeholders (such as
 * `%{author}`), and works out who the message is allowed to ping. A "slot" is a placeholder without
 * its `%`, and the "asker" is the user who called the command.
 */
import { LIMITS } from "../config/limits.ts";
import type { Command, Option, TextResponse, Value, Values } from "../model/command.ts";
import { EMBED_LIMITS, mapEmbed } from "../model/embed.ts";
import type { Asker, Reply } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import {
  escape,
  EVERYONE,
  idsIn,
  MENTION,
  ROLE,
  USER,
  withBareLinks,
  withoutCode,
} from "../text/markup.ts";
import { fill, type Slots } from "../text/template.ts";
import { MARKS, printValue } from "./values.ts";

/**
 * Returns the IDs of the users whom an answer may ping: the asker, and anyone who was given as an
 * argument where the command expects a user.
 */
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

interface Occasion {
  values: Values;
  asker: Asker;
  say: Say;
  /** A random number, at least 0 and below 1, that picks among the command's responses. */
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
        // Limit what arguments can add to a field. A field that is too long gets split, so a long
        // argument repeated in 25 fields would otherwise turn into hundreds of fields.
        key === "fields" ? { ...how, most: EMBED_LIMITS.value } : how,
      );
      if (part === "data") return withBareLinks(filled);
      for (const id of idsIn(withoutCode(filled), USER)) mentionedInEmbed.add(id);
      // In parts such as the title and the footer, Discord shows a mention as a raw "<@123>". Write
      // the name there instead.
      return part === "markdown"
        ? filled
        : filled.replace(MENTION, (whole, mark: string, id: string) => {
          const name = occasion.asker.directory?.nameOf(mark, id);
          return name ? mark[0] + (part === "title" ? escape(name) : name) : whole;
        });
    });

  // A mention inside an embed doesn't ping. So if the embed mentions a user who was given as an
  // argument, that user is also mentioned in the text above the embed.
  const above = fill(template, slots, how);
  const named = [...new Set(usersIn(occasion.values))]
    .filter((id) => mentionedInEmbed.has(id) && !idsIn(above, USER).includes(id));
  const text = named.length ? `${named.map((id) => `<@${id}>`).join(" ")}\n${above}` : above;

  const written = withoutCode(template);
  const asked = addressees(occasion.asker, occasion.values);
  if (!pings) {
    // With `pings` off, a mention that is written in the response itself pings nobody. Only users
    // whom a placeholder inserted, such as `%{author}`, are pinged.
    const filledIn = idsIn(fill(template.replace(USER, ""), slots, how), USER).concat(named);
    return {
      text,
      embed,
      pings: { users: asked.filter((id) => filledIn.includes(id)), roles: [], everyone: false },
    };
  }
  const users = asked.concat(idsIn(written, USER));
  if (pings === "users") return { text, embed, pings: { users, roles: [], everyone: false } };
  // Discord has a single flag that allows both @everyone and @here. Leave it off if filling in the
  // placeholders added either, or a user could ping everyone through a response that has only
  // @here.
  const everyone = written.search(EVERYONE) >= 0 &&
    template.match(EVERYONE)?.length === text.match(EVERYONE)?.length;
  return { text, embed, pings: { users, roles: idsIn(written, ROLE), everyone } };
}

/** The placeholders that every response can use, in addition to those of its parameters. */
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

/**
 * Picks a response by `roll`, a random number below 1. Each one's chance is in proportion to its
 * weight.
 */
function pick(options: Option[], roll: number): string {
  let left = roll * options.reduce((sum, { weight }) => sum + weight, 0);
  return (options.find(({ weight }) => (left -= weight) < 0) ?? options[options.length - 1]).option;
}
