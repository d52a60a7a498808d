/** A message in, replies out: match, check, parse, respond. */
import { help, usage } from "./help.ts";
import { parse } from "./lib/arguments.ts";
import type { Catalog } from "./lib/catalog.ts";
import type { Asker, Message, Option, Reply, Response, Values } from "./lib/command.ts";
import { escape, EVERYONE, idsIn, ROLE, USER } from "./lib/markup.ts";
import { match } from "./lib/match.ts";
import { split } from "./lib/pages.ts";
import { fill } from "./lib/template.ts";

/** All that an answer depends on besides the config and the message. */
export interface World {
  now(): number;
  random(): number;
}

/** The most users, and the most roles, that `allowed_mentions` takes. */
const PING_LIMIT = 100;

export function respond(catalog: Catalog, { text, asker }: Message, world: World): Reply[] {
  const found = match(catalog.index, text.trim());
  if (!found || found.command.disabled || isBanned(catalog, asker, world.now())) return [];
  const { command, rest } = found;
  const { say } = catalog;
  const values = parse(command, rest);
  if ("mistake" in values) {
    const hint = say("usage", { usage: escape(usage(command)) });
    return pages({ text: `${say(values.mistake)} ${hint}`, reply: true });
  }
  const { response } = command;
  if (response.type === "help") return help(catalog, [...values.values()].join()).flatMap(pages);
  return pages({ ...compose(response, values, asker, world), reply: command.reply });
}

function isBanned({ bans }: Catalog, { id }: Asker, now: number): boolean {
  return bans.get(id)?.some(({ start, end }) => start <= now && now <= end) ?? false;
}

function compose(
  { options, fillsAuthor }: Extract<Response, { type: "text" }>,
  values: Values,
  asker: Asker,
  world: World,
): Reply {
  const template = pick(options, world.random());
  const slots = new Map(fillsAuthor ? [["a", `<@${asker.id}>`]] : []);
  const users = [asker.id, ...idsIn(template, USER)];
  for (const [{ slot, type }, value] of values) {
    slots.set(slot, value);
    if (type !== "text") users.push(...idsIn(value, USER));
  }
  const text = fill(template, slots);
  // One switch allows both @everyone and @here, so it stays off if the asker's text adds either.
  const written = template.match(EVERYONE)?.length;
  const everyone = written !== undefined && written === text.match(EVERYONE)?.length;
  return { text, pings: { users, roles: idsIn(template, ROLE), everyone } };
}

/** The option that `roll`, from 0 up to 1, lands on when each is as wide as its weight. */
function pick(options: Option[], roll: number): string {
  let left = roll * options.reduce((sum, { weight }) => sum + weight, 0);
  return (options.find(({ weight }) => (left -= weight) < 0) ?? options[options.length - 1]).option;
}

/** Fits a reply to Discord. Each page may ping only those whom it mentions. */
function pages({ text, reply, pings }: Reply): Reply[] {
  const [users, roles] = [new Set(pings?.users), new Set(pings?.roles)];
  const allowed = (ids: string[], among: Set<string>): string[] =>
    [...new Set(ids)].filter((id) => among.has(id)).slice(0, PING_LIMIT);
  return split(text.trim()).map((text, page) => ({
    text,
    reply: reply && page === 0,
    pings: pings && {
      users: allowed(idsIn(text, USER), users),
      roles: allowed(idsIn(text, ROLE), roles),
      everyone: pings.everyone,
    },
  }));
}
