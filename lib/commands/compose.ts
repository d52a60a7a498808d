/** Makes a command's answer from its template or its code, with whom it may ping. */
import type { Option, Response, Values } from "../model/command.ts";
import type { Asker, Reply } from "../model/message.ts";
import type { Say } from "../model/sentences.ts";
import { EVERYONE, idsIn, ROLE, USER, withoutCode } from "../text/markup.ts";
import { split } from "../text/pages.ts";
import { fill } from "../text/template.ts";
import { printValue } from "./values.ts";

/** The most users, and the most roles, that `allowed_mentions` takes. */
const PING_LIMIT = 100;

/** The asker, and the users given where a user is expected. */
export function addressees(asker: Asker, values: Values): string[] {
  return [...values].flatMap(([{ type }, given]) => {
    if (type === "user") return given.map(String);
    return type === "mention" || type === "phrase" ? idsIn(given.join(), USER) : [];
  }).concat(asker.id);
}

/** `roll` is a random number from 0 up to 1. */
export function compose(
  { options, fillsAuthor }: Extract<Response, { type: "text" }>,
  { values, asker, say, roll }: { values: Values; asker: Asker; say: Say; roll: number },
): Reply {
  const template = pick(options, roll);
  const slots = new Map(fillsAuthor ? [["a", `<@${asker.id}>`]] : []);
  for (const [parameter, given] of values) {
    slots.set(parameter.slot, given.map((value) => printValue(parameter, value, say)).join(", "));
  }
  const text = fill(template, (slot) => slots.get(slot));
  const written = withoutCode(template);
  const users = addressees(asker, values).concat(idsIn(written, USER));
  // One switch allows both @everyone and @here, so it stays off if the asker's text adds either.
  const everyone = written.search(EVERYONE) >= 0 &&
    template.match(EVERYONE)?.length === text.match(EVERYONE)?.length;
  return { text, pings: { users, roles: idsIn(written, ROLE), everyone } };
}

/** The option that `roll` lands on when each is as wide as its weight. */
function pick(options: Option[], roll: number): string {
  let left = roll * options.reduce((sum, { weight }) => sum + weight, 0);
  return (options.find(({ weight }) => (left -= weight) < 0) ?? options[options.length - 1]).option;
}

/** Fits a reply to Discord. Each page may ping only those whom it mentions outside code. */
export function toPages({ text, reply, pings, components, ...rest }: Reply): Reply[] {
  const [users, roles] = [new Set(pings?.users), new Set(pings?.roles)];
  const allowed = (ids: string[], among: Set<string>): string[] =>
    [...new Set(ids)].filter((id) => among.has(id)).slice(0, PING_LIMIT);
  return split(text.trim()).map((text, page, { length }) => ({
    ...rest,
    text,
    reply: reply && page === 0,
    components: page === length - 1 ? components : undefined,
    pings: pings && {
      users: allowed(idsIn(withoutCode(text), USER), users),
      roles: allowed(idsIn(withoutCode(text), ROLE), roles),
      everyone: pings.everyone && withoutCode(text).search(EVERYONE) >= 0,
    },
  }));
}

export const refusal = (text: string): Reply[] => toPages({ text, reply: true, refusal: true });

export const withoutEmbed = (reply: Reply): Reply[] =>
  reply.embed ? toPages({ ...reply, embed: false }) : [reply];
